"""Finds the ring of a call's polynomials, and loads them."""

from __future__ import annotations

import ctypes
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .._native.context import Context, Handle, strings
from .._native.library import get
from ..errors import InputError
from .numbers import is_instance
from .rings import Ring, field_of, is_sympy, sympy_ring, variable_list


class Polynomials:
    """Those that came from the library, in its text."""

    ring: Ring
    _texts: list[str]


def is_file(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def names_of(ideal: Handle | int) -> list[str]:
    count = get("ideal_variable_count", ideal)
    return [get("ideal_variable", ideal, index).decode() for index in range(count)]


def _ring_of_file(ideal: Handle | int, variables: Any) -> Ring:
    if variables is not None:
        raise TypeError("a file names its own variables")
    return Ring(tuple(names_of(ideal)), get("field_size", get("ideal_field", ideal)))


def _size_of(context: Context, field: Any) -> int:
    """Checked, and as Python's own integer."""
    return int(get("field_size", context.field(field)))


def _ring_of_lists(context: Context, systems: Sequence[Any], variables: Any, size: Any) -> Ring:
    known = next((system.ring for system in systems if isinstance(system, Polynomials)), None)
    if known and variables is None and size in (None, known.size):
        return known
    polynomials = [f for system in systems if not is_file(system) for f in system]
    if size is None:
        size = known.size if known else field_of(polynomials)
    if variables is None and known:
        variables = known.variables
    size = _size_of(context, size)
    listed = None if variables is None else variable_list(variables)
    if any(map(is_sympy, polynomials + (listed or []))):
        return sympy_ring(polynomials, listed, size, get("field_degree", context.field(size)) > 1)
    if listed is None:
        raise TypeError("polynomials in strings need their variables, the largest first")
    return Ring(tuple(listed), size)


def _listed(system: Any) -> Any:
    if isinstance(system, str) and system != "-" and not os.path.lexists(system):
        raise InputError(f"there is no file {system[:200]!r}; polynomials go in a list")
    if is_file(system) or isinstance(system, Polynomials):
        return system
    if is_instance(system, "sympy", "GroebnerBasis"):
        return list(system.polys)  # it would yield expressions, which have lost their ring
    if is_instance(system, "sympy", "MatrixBase"):
        return list(system)
    if not isinstance(system, Iterable) or isinstance(system, (Mapping, bytes)):
        raise TypeError(f"give a list of polynomials or a path, not a {type(system).__name__}")
    return list(system)


def load_ring(context: Context, ring: Ring) -> Handle:
    """Its zero ideal."""
    if not ring.names:
        raise InputError("there are no variables")
    text = f"{','.join(ring.names)}\n{ring.size}\n0"
    zero = context.parse("ideal", text, context.field(ring.size))
    if tuple(names_of(zero)) != ring.names:
        raise InputError(f"these are not all names of variables: {ring.names}")
    return zero


def load_texts(context: Context, model: Handle | int, texts: Sequence[str]) -> Handle:
    return context.make("ideal", "ideal_from_strings", model, strings(texts), len(texts))


def _load_in(context: Context, ring: Ring, model: Handle | int, system: Any, field: Any) -> Handle:
    if is_file(system):
        return context.make("ideal", "ideal_read", system, field)
    if isinstance(system, Polynomials) and system.ring.size not in (0, ring.size):
        raise InputError(f"a basis over the field {system.ring.size} is not over {ring.size}")
    if isinstance(system, Polynomials) and system.ring == ring:
        return load_texts(context, model, system._texts)
    return load_texts(context, model, [ring.write(polynomial) for polynomial in system])


def load(
    context: Context, systems: Sequence[Any], variables: Any, size: int | None
) -> tuple[Ring, list[Handle]]:
    """An ideal for each system. If the first is a file, the ring is its."""
    systems = [_listed(system) for system in systems]
    if not systems:
        raise InputError("there are no ideals")
    field = None if size is None else context.field(size)
    if is_file(systems[0]):
        model = context.make("ideal", "ideal_read", systems.pop(0), field)
        ring, loaded = _ring_of_file(model, variables), [model]
    else:
        ring, loaded = _ring_of_lists(context, systems, variables, size), []
        model = load_ring(context, ring)
    return ring, loaded + [_load_in(context, ring, model, system, field) for system in systems]


def _ring_of_map(context: Context, sides: list[tuple[Any, Any]], size: int) -> Ring:
    parts = [side for pair in sides for side in pair if is_sympy(side)]
    if not parts:
        return Ring((), size)
    if any(isinstance(side, str) for pair in sides for side in pair):
        raise TypeError("a map is in strings or in SymPy's expressions, not both")
    return sympy_ring(parts, None, size, get("field_degree", context.field(size)) > 1)


def _sides(equation: Any) -> tuple[Any, Any]:
    if is_instance(equation, "sympy", "Equality"):
        return equation.lhs, equation.rhs
    if isinstance(equation, str) and "=" in equation:
        left, _, right = equation.partition("=")
        return left, right
    raise TypeError(f"{equation!r} is no equation")


def load_map(context: Context, equations: Any, size: int | None) -> tuple[Ring, Handle, list[str]]:
    """The ideal of its graph, and the variables in it that are no coordinates."""
    count = ctypes.c_size_t()
    if is_file(equations):
        field = None if size is None else context.field(size)
        graph = context.make("ideal", "map_read", ctypes.byref(count), equations, field)
        return _ring_of_file(graph, None), graph, names_of(graph)[: count.value]
    sides = list(equations.items() if isinstance(equations, Mapping) else map(_sides, equations))
    if not sides:
        raise InputError("the map has no equations")
    size = field_of(right for _, right in sides) if size is None else _size_of(context, size)
    ring = _ring_of_map(context, sides, size)
    lines = []
    for left, right in sides:
        parts = right.as_numer_denom() if is_instance(right, "sympy", "Expr") else [right]
        fraction = "/".join(f"({ring.write(part)})" for part in parts)
        lines.append(f"{ring.name_of(left).strip()} = {fraction}")
        if not re.match(r"\w+ = ", lines[-1]):
            raise InputError(f"{left} is no name of a coordinate")
    text = ",\n".join(lines).encode()
    source = ("the map", text, len(text), context.field(size))
    graph = context.make("ideal", "map_parse", ctypes.byref(count), *source)
    return ring, graph, names_of(graph)[: count.value]


def _flattened(vectors: Any) -> tuple[Any, int]:
    if is_instance(vectors, "sympy", "MatrixBase"):
        return list(vectors), vectors.cols
    vectors = _listed(vectors)
    if not any(isinstance(vector, (list, tuple)) for vector in vectors):
        return vectors, 1
    lengths = {len(vector) if isinstance(vector, (list, tuple)) else 0 for vector in vectors}
    if len(lengths) > 1:
        raise InputError("the vectors must have one length")
    return [entry for vector in vectors for entry in vector], lengths.pop()


def load_modules(
    context: Context, modules: Sequence[Any], variables: Any, size: int | None
) -> tuple[Ring, list[Handle]]:
    """As `load`. A polynomial is a vector of length 1."""
    loaded = []
    if is_file(modules[0]):
        field = None if size is None else context.field(size)
        loaded.append(context.make("module", "module_read", modules[0], field))
    flat = [_flattened(vectors) for vectors in modules[len(loaded) :]]
    if loaded:
        model = get("module_entries", loaded[0])
        ring = _ring_of_file(model, variables)
        ideals = [_load_in(context, ring, model, entries, field) for entries, _ in flat]
    else:
        ring, ideals = load(context, [entries for entries, _ in flat], variables, size)
    for ideal, (_, length) in zip(ideals, flat):
        loaded.append(context.make("module", "module_from_ideal", ideal, length))
    return ring, loaded


def polynomials_of(context: Context, ring: Ring, ideal: Handle) -> list[Any]:
    return [ring.read(text) for text in context.json("ideal", ideal)]


def vectors_of(context: Context, ring: Ring, module: Handle | int) -> list[list[Any]]:
    return [[ring.read(text) for text in row] for row in context.json("module", module)]
