"""What a release offered, every later build must offer. released.txt lists it, a name a line.

The environment's GFELIM names the program, which has the shared library beside it. With --record,
this adds what is new to the list, for a release.
"""

import ast
import os
import re
import subprocess
import sys
import unittest
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).parents[2]
BUILD = Path(os.environ.get("GFELIM", ROOT / "build/gfelim")).parent
RELEASED = Path(__file__).with_name("released.txt")

Interface = dict[str, list[str]]
Entries = Iterator[tuple[str, list[str]]]


def output(*command: str | Path) -> str:
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def library() -> Entries:
    header = re.sub(r"/\*.*?\*/", "", (ROOT / "include/gfelim.h").read_text(), flags=re.DOTALL)
    header = " ".join(header.split())
    exported = output("nm", "--dynamic", "--defined-only", BUILD / "libgfelim.so").split()
    prototypes = re.findall(r"(GFE_API|typedef) ([\w *]+?) ?\b(gfe_\w+)\(([^)]*)\);", header)
    for kind, result, name, parameters in prototypes:
        if kind == "typedef" or name in exported:
            types = [re.sub(r"(?<=[ *])\w+(?=$|\[)", "", p) for p in parameters.split(", ")]
            yield f"function {name}", [result, *map(str.strip, types)]
    for name, body in re.findall(r"enum (\w+) {(.*?)}", header):
        yield f"enum {name}", [constant.strip() for constant in body.split(",")]
    for name, body in re.findall(r"struct (\w+) {(.*?); }", header):
        yield f"struct {name}", [member.strip() for member in body.split(";")]


def flags(text: str) -> list[str]:
    """Those that take a value end in '='."""
    rows = re.findall(r"(?m)^ +(?=-)(-\w\b)?(?:, )?(--[\w-]+)?( [A-Z0-9]\S*(?= |$))?", text)
    return [flag + "=" * bool(value) for *names, value in rows for flag in names if flag]


def commands() -> Entries:
    listing = output(BUILD / "gfelim", "--help").split("Commands:\n")[1].split("\n\n")[0]
    for name in re.findall(r"(?m)^  (\S+)", listing):
        text = output(BUILD / "gfelim", "help", name)
        yield f"command {name}", flags(text[text.index("\nOptions") :])
    yield "command gfelim-msolve", flags(output(BUILD / "gfelim-msolve", "-h"))


def python() -> Entries:
    """From the source, since a sanitized library does not load into Python."""
    package = ROOT / "python/gfelim"
    public = re.findall(r'(?m)^    "(\w+)",$', (package / "__init__.py").read_text())
    for path in sorted(package.rglob("*.py")):
        for node in ast.parse(path.read_text()).body:
            if getattr(node, "name", None) not in public or _is_private(path, node):
                continue
            if isinstance(node, ast.FunctionDef):
                yield f"def {node.name}", [argument.arg for argument in node.args.args]
                if node.args.kwonlyargs:
                    yield f"keywords {node.name}", [each.arg for each in node.args.kwonlyargs]
            elif isinstance(node, ast.ClassDef):
                names = (
                    getattr(getattr(m, "target", m), "id", getattr(m, "name", "_"))
                    for m in node.body
                )
                yield f"class {node.name}", [name for name in names if name[0] != "_"]


def _is_private(path: Path, node: ast.stmt) -> bool:
    return path.parent.name.startswith("_") and getattr(node, "name", "") != "Settings"


def offered() -> Interface:
    return dict([*library(), *commands(), *python()])


def released() -> Interface:
    lines = RELEASED.read_text().splitlines() if RELEASED.exists() else []
    entries = (line.partition(":") for line in lines)
    return {name: parts.strip().split("; ") if parts else [] for name, _, parts in entries}


def is_kept(name: str, old: list[str], new: list[str]) -> bool:
    kind = name.split()[0]
    if kind == "struct" and old[0] == "size_t size" and len(new) > len(old):
        # A narrower member could fall in the old padding, which old callers leave unset.
        is_wide = re.search(r"\*|^(size_t|u?int64_t|double) ", new[len(old)])
        return new[: len(old)] == old and is_wide is not None
    if kind in ("function", "struct"):
        return new == old
    return new[: len(old)] == old if kind == "def" else set(old) <= set(new)


def broken(old: Interface, new: Interface) -> list[str]:
    return [
        f"{name} was {parts}, and is {new.get(name, 'gone')}"
        for name, parts in old.items()
        if name not in new or not is_kept(name, parts, new[name])
    ]


class Compatibility(unittest.TestCase):
    def test_this_build_offers_all_that_was_released(self) -> None:
        self.assertLessEqual({"function gfe_gb", "command gb", "def gb"}, set(released()))
        faults = broken(released(), offered())
        self.assertFalse(faults, "\n" + "\n".join(faults))

    def test_only_additions_pass(self) -> None:
        for name, old, good, bad in (
            ("function f", ["int", "bool"], ["int", "bool"], ["int", "bool", "int"]),
            ("command c", ["--a="], ["--b", "--a="], ["--a"]),
            ("def f", ["a"], ["a", "b"], ["b", "a"]),
            ("struct s", ["int a"], ["int a"], ["int a", "size_t b"]),
            ("struct s", ["size_t size"], ["size_t size", "void *a"], ["size_t size", "bool a"]),
        ):
            self.assertEqual(broken({name: old}, {name: good, "def new": []}), [])
            self.assertEqual(len(broken({name: old}, {name: bad}) + broken({name: old}, {})), 2)


def record() -> None:
    now = offered()
    if faults := broken(released(), now):
        sys.exit("\n".join(faults))
    lines = (f"{name}: {'; '.join(parts)}".rstrip() for name, parts in sorted(now.items()))
    RELEASED.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    record() if sys.argv[1:] == ["--record"] else unittest.main()
