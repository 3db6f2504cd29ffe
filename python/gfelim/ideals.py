"""Groebner bases, solving, and operations on ideals.

An ideal is a list of strings, of SymPy expressions or of SymPy Polys; a Basis; or a file's path.
Results are of the same kind. `variables`, the largest first, are needed for strings alone. `field`
is the field's size; by default it is the polynomials' own, or else 0, the rationals.
"""

from __future__ import annotations

import ctypes
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, Optional, Union

from ._convert.numbers import Number, to_integer, to_number
from ._convert.rings import Ring, variable_list
from ._convert.systems import load, load_map, names_of, polynomials_of
from ._native.context import Context, Settings, handles, options, strings
from ._native.library import get
from .basis import Basis, P
from .errors import InputError

if TYPE_CHECKING:
    from typing_extensions import TypeAlias, Unpack

Ideal: TypeAlias = Union[Iterable[P], str, "os.PathLike[str]"]
Variables: TypeAlias = Optional[Iterable[Any]]


def gb(
    ideal: Ideal[P],
    variables: Variables = None,
    field: int | None = None,
    *,
    order: str = "grevlex",
    method: Literal["auto", "f4", "fglm"] = "auto",
    max_degree: int = 0,
    leading: bool = False,
    **settings: Unpack[Settings],
) -> Basis[P]:
    """The reduced Groebner basis, or with `leading` that of the ideal of leading terms.

    `order` is "grevlex", "deglex", "lex", "elim:K" or "weights:W1,W2,...". A `max_degree` other
    than 0 leaves out the pairs above it.
    """
    wanted = options("gb", order=order, method=method, max_degree=max_degree, leading=leading)
    with Context(settings) as context:
        ring, (loaded,) = load(context, [ideal], variables, field)
        return Basis(context, context.make("ideal", "gb", loaded, wanted), ring, order)


def reduce(
    polynomials: Iterable[P],
    ideal: Ideal[P],
    variables: Variables = None,
    field: int | None = None,
    *,
    order: str = "grevlex",
    **settings: Unpack[Settings],
) -> list[P]:
    """The normal forms modulo an ideal. To reduce again and again, keep its `gb`."""
    with Context(settings) as context:
        ring, (loaded, given) = load(context, [ideal, polynomials], variables, field)
        basis = context.make("ideal", "gb", loaded, options("gb", order=order))
        return polynomials_of(context, ring, context.make("ideal", "reduce", basis, given))


def divide(
    polynomial: P,
    divisors: Ideal[P],
    variables: Variables = None,
    field: int | None = None,
    *,
    order: str = "grevlex",
    **settings: Unpack[Settings],
) -> tuple[list[P], P]:
    """The quotients and the remainder. Each term goes to the first divisor that can take it."""
    with Context(settings) as context:
        ring, (loaded, given) = load(context, [divisors, [polynomial]], variables, field)
        remainder = context.new("ideal")
        quotients = context.make("ideal", "divide", ctypes.byref(remainder), given, loaded, order)
        return polynomials_of(context, ring, quotients), polynomials_of(context, ring, remainder)[0]


def member(
    polynomials: Iterable[P],
    ideal: Ideal[P],
    variables: Variables = None,
    field: int | None = None,
    *,
    radical: bool = False,
    **settings: Unpack[Settings],
) -> list[bool]:
    """For each polynomial, whether it lies in the ideal or, with `radical`, a power of it does."""
    with Context(settings) as context:
        _, (loaded, given) = load(context, [ideal, polynomials], variables, field)
        found = (ctypes.c_bool * get("ideal_size", given))()
        context.call("ideal_contains", found, loaded, given, radical)
        return list(found)


def solve(
    ideal: Ideal[P],
    variables: Variables = None,
    field: int | None = None,
    **settings: Unpack[Settings],
) -> list[tuple[Number, ...]]:
    """The distinct zeros with coordinates in the field, in increasing order."""
    with Context(settings) as context:
        ring, (loaded,) = load(context, [ideal], variables, field)
        found = context.make("solutions", "solve", loaded, None)
        if not ring.size:
            return [tuple(map(to_number, point)) for point in context.json("solutions", found)]
        return [
            tuple(get("solutions_coordinate", found, point, v) for v in range(len(ring.names)))
            for point in range(get("solutions_listed", found))
        ]


def _need_rationals(ring: Ring) -> None:
    if ring.size:
        raise InputError(f"an ideal over the field {ring.size} has no real or complex zeros")


def real_solutions(
    ideal: Ideal[P],
    variables: Variables = None,
    field: int | None = None,
    *,
    precision: int = 64,
    **settings: Unpack[Settings],
) -> list[tuple[tuple[Number, Number], ...]]:
    """Disjoint boxes around the real zeros of an ideal over the rationals.

    A box has a lower and an upper bound for each variable, at most 2^-precision apart.
    """
    wanted = options("solve", precision=precision)
    with Context(settings) as context:
        ring, (loaded,) = load(context, [ideal], variables, field)
        _need_rationals(ring)
        boxes = context.json("real_solutions", context.make("solutions", "solve", loaded, wanted))
        return [tuple((to_number(low), to_number(high)) for low, high in box) for box in boxes]


def count_solutions(
    ideal: Ideal[P],
    variables: Variables = None,
    field: int | None = None,
    *,
    over: Literal["field", "reals", "complexes"] = "field",
    **settings: Unpack[Settings],
) -> int:
    """The length of `solve`, without its list.

    For an ideal over the rationals, `over` may ask for the distinct real or complex zeros.
    """
    if over not in ("field", "reals", "complexes"):
        raise InputError(f"over is 'field', 'reals' or 'complexes', not {over!r}")
    with Context(settings) as context:
        ring, (loaded,) = load(context, [ideal], variables, field)
        if over != "field":
            _need_rationals(ring)
        found = context.make("solutions", "solve", loaded, options("solve", count_only=True))
        if over == "reals":
            return int(get("solutions_real_count", found))
        if over == "complexes":
            return int(get("solutions_complex_count", found, False))
        return to_integer(get("solutions_count", found))


def eliminate(
    ideal: Ideal[P],
    removed: Iterable[Any],
    variables: Variables = None,
    field: int | None = None,
    *,
    order: str = "grevlex",
    **settings: Unpack[Settings],
) -> Basis[P]:
    """The polynomials of the ideal that are free of the `removed` variables, in the others."""
    wanted = options("operation", order=order)
    with Context(settings) as context:
        ring, (loaded,) = load(context, [ideal], variables, field)
        names = strings([ring.name_of(variable) for variable in variable_list(removed)])
        basis = context.make("ideal", "ideal_eliminate", loaded, names, len(names), wanted)
        return Basis(context, basis, ring.restricted(names_of(basis)), order)


def implicitize(
    equations: Mapping[P, P | int] | Ideal[P],
    field: int | None = None,
    *,
    order: str = "grevlex",
    **settings: Unpack[Settings],
) -> Basis[P]:
    """The equations of the image of a polynomial or rational map.

    That is a dictionary from each coordinate to its value, a list of equations, or a file. All the
    other names are parameters.
    """
    wanted = options("operation", order=order)
    with Context(settings) as context:
        ring, graph, parameters = load_map(context, equations, field)
        names = strings(parameters)
        basis = context.make("ideal", "ideal_eliminate", graph, names, len(names), wanted)
        return Basis(context, basis, ring.restricted(names_of(basis)), order)


def _combine(
    name: str,
    ideals: Iterable[Ideal[P]],
    variables: Variables,
    field: int | None,
    order: str,
    settings: Settings,
) -> Basis[P]:
    wanted = options("operation", order=order)
    with Context(settings) as context:
        ring, loaded = load(context, list(ideals), variables, field)
        basis = context.make("ideal", name, handles(loaded), len(loaded), wanted)
        return Basis(context, basis, ring, order)


def intersect(
    ideals: Iterable[Ideal[P]],
    variables: Variables = None,
    field: int | None = None,
    *,
    order: str = "grevlex",
    **settings: Unpack[Settings],
) -> Basis[P]:
    """The intersection of a list of ideals."""
    return _combine("ideal_intersect", ideals, variables, field, order, settings)


def quotient(
    ideal: Ideal[P],
    by: Ideal[P],
    variables: Variables = None,
    field: int | None = None,
    *,
    order: str = "grevlex",
    **settings: Unpack[Settings],
) -> Basis[P]:
    """The polynomials whose products with the ideal `by` lie in the ideal."""
    return _combine("ideal_quotient", [ideal, by], variables, field, order, settings)


def saturate(
    ideal: Ideal[P],
    by: Ideal[P],
    variables: Variables = None,
    field: int | None = None,
    *,
    order: str = "grevlex",
    **settings: Unpack[Settings],
) -> Basis[P]:
    """The polynomials whose products with some power of the ideal `by` lie in the ideal."""
    return _combine("ideal_saturate", [ideal, by], variables, field, order, settings)
