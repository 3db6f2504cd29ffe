"""Loads the library, and takes its prototypes and structs from the header that came with it.

No declaration is written a second time here, so none can differ from the library's.
"""

from __future__ import annotations

import ctypes
import functools
import re
import sys
from pathlib import Path
from typing import Any

_SCALARS: dict[str, Any] = {
    "void": None,
    "bool": ctypes.c_bool,
    "double": ctypes.c_double,
    "int": ctypes.c_int,
    "int64_t": ctypes.c_int64,
    "ptrdiff_t": ctypes.c_ssize_t,
    "size_t": ctypes.c_size_t,
    "uint32_t": ctypes.c_uint32,
    "uint64_t": ctypes.c_uint64,
    "unsigned": ctypes.c_uint,
}


def _find(name: str) -> Path:
    # An editable install has the sources in one folder, and what was built in another.
    for folder in sys.modules[__name__.split(".")[0]].__path__:
        if Path(folder, name).exists():
            return Path(folder, name)
    raise ImportError(f"gfelim lacks its {name}: this is its source, which pip must install first")


def _load() -> ctypes.CDLL:
    try:
        return ctypes.CDLL(str(_find("libgfelim.so")))
    except OSError as error:
        raise ImportError(
            f"gfelim's library does not load: {error}. It needs the system's GMP, zlib and OpenMP "
            "(on Debian and Ubuntu: apt-get install libgmp10 zlib1g libgomp1), and a C library as "
            "recent as the one that it was built with."
        ) from None


_LIBRARY = _load()
_HEADER = re.sub(r"/\*.*?\*/", "", _find("gfelim.h").read_text("utf-8"), flags=re.DOTALL)


def _search(pattern: str) -> re.Match[str]:
    found = re.search(pattern, _HEADER)
    if not found:
        raise LookupError(f"gfelim.h has nothing like {pattern}")
    return found


def _declared(declaration: str) -> tuple[str, Any]:
    """The name and the type in a declaration such as `const char *order`."""
    *words, name = (word for word in re.findall(r"\w+|[*\[]", declaration) if word != "const")
    if words == ["char", "*"]:
        return name, ctypes.c_char_p
    if len(words) > 1:
        return name, ctypes.c_void_p
    if words[0] in _SCALARS:
        return name, _SCALARS[words[0]]
    return name, ctypes.c_int if f"enum {words[0]} " in _HEADER else struct(words[0])


@functools.cache
def struct(name: str) -> Any:
    fields = []
    for line in _search(rf"struct {name} {{([^}}]*);")[1].split(";"):
        first, *others = line.split(",")
        member, kind = _declared(first)
        fields += [(member, kind), *((other.strip(" \n*"), kind) for other in others)]
    return type(name, (ctypes.Structure,), {"_fields_": fields})


@functools.cache
def function(name: str) -> Any:
    """gfe_NAME, which releases the GIL while it runs. Its parameters' names are in `parameters`."""
    head, parameters = _search(rf"GFE_API ([^;(]*\bgfe_{name})\(([^)]*)\)").groups()
    declared = [_declared(each) for each in parameters.split(",") if each != "void"]
    found: Any = _LIBRARY[f"gfe_{name}"]
    found.restype = _declared(head)[1]
    found.argtypes = [kind for _, kind in declared]
    found.parameters = [parameter for parameter, _ in declared]
    return found


@functools.cache
def constant(name: str) -> int:
    return int(_search(rf"\bGFE_{name} =\s*(-?\d+)")[1])


def get(name: str, *arguments: object) -> Any:
    """Calls a function that cannot fail and takes no time."""
    return function(name)(*arguments)
