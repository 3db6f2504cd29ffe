"""Submodules, syzygies, Hilbert series and resolutions.

Vectors are lists of polynomials, or the rows of a SymPy matrix. A polynomial is a vector of length
1. The other arguments are as in `gfelim.ideals`.
"""

from __future__ import annotations

import ctypes
import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, Literal, Union

from ._convert.numbers import Number, to_integer, to_number
from ._convert.systems import load, load_modules, vectors_of
from ._native.context import Context, Settings, options
from ._native.library import constant, get
from .basis import P
from .errors import InputError
from .ideals import Ideal, Variables

if TYPE_CHECKING:
    from typing_extensions import TypeAlias, Unpack

Vectors: TypeAlias = Union[Iterable[list[P]], Iterable[P], str, "os.PathLike[str]"]


def module_gb(
    generators: Vectors[P],
    variables: Variables = None,
    field: int | None = None,
    *,
    order: str = "grevlex",
    module_order: Literal["top", "pot"] = "top",
    **settings: Unpack[Settings],
) -> list[list[P]]:
    """The reduced basis of a submodule: term over position, or position over term."""
    wanted = options("module", order=order, module_order=module_order)
    with Context(settings) as context:
        ring, (loaded,) = load_modules(context, [generators], variables, field)
        return vectors_of(context, ring, context.make("module", "module_gb", loaded, wanted))


def cofactors(
    vectors: Vectors[P],
    generators: Vectors[P],
    variables: Variables = None,
    field: int | None = None,
    *,
    order: str = "grevlex",
    module_order: Literal["top", "pot"] = "top",
    **settings: Unpack[Settings],
) -> tuple[list[list[P]], list[list[P]]]:
    """The matrices C and R with `vectors` = C `generators` + R, where R has the normal forms."""
    wanted = options("module", order=order, module_order=module_order)
    with Context(settings) as context:
        ring, (loaded, given) = load_modules(context, [generators, vectors], variables, field)
        factors = context.new("module")
        rest = context.make("module", "module_reduce", ctypes.byref(factors), loaded, given, wanted)
        return vectors_of(context, ring, factors), vectors_of(context, ring, rest)


def syzygies(
    generators: Vectors[P],
    variables: Variables = None,
    field: int | None = None,
    **settings: Unpack[Settings],
) -> list[list[P]]:
    """Generators of the rows whose product with `generators` is zero; minimal if homogeneous."""
    with Context(settings) as context:
        ring, (loaded,) = load_modules(context, [generators], variables, field)
        return vectors_of(context, ring, context.make("module", "syzygies", loaded, None))


@dataclass(frozen=True)
class HilbertSeries:
    """Coefficients start at t^0."""

    numerator: list[int]
    """Over (1 - t)^variables."""
    reduced: list[int]
    """The numerator over (1 - t)^dimension."""
    polynomial: list[Number]
    """Hilbert's; it has no coefficients past dimension 1024."""
    dimension: int
    degree: int


def hilbert(
    ideal: Ideal[P],
    variables: Variables = None,
    field: int | None = None,
    **settings: Unpack[Settings],
) -> HilbertSeries:
    """The Hilbert series of the quotient by a homogeneous ideal."""
    with Context(settings) as context:
        _, (loaded,) = load(context, [ideal], variables, field)
        found = context.make("series", "hilbert", loaded)

        def coefficients(name: str) -> list[Any]:
            part = constant(f"SERIES_{name}")
            powers = range(get("series_size", found, part))
            return [to_number(get("series_coefficient", found, part, i).decode()) for i in powers]

        return HilbertSeries(
            numerator=coefficients("NUMERATOR"),
            reduced=coefficients("REDUCED"),
            polynomial=coefficients("POLYNOMIAL"),
            dimension=get("series_dimension", found),
            degree=to_integer(get("series_degree", found)),
        )


@dataclass(frozen=True)
class Resolution(Generic[P]):
    totals: list[int]
    """The ranks of the modules."""
    betti: list[list[int]]
    """betti[row][i] counts the generators of degree i + row of module i."""
    maps: list[list[list[P]]] | None
    """maps[i] has a row for each generator of module i + 1: its image in module i."""


def resolution(
    ideal: Ideal[P],
    variables: Variables = None,
    field: int | None = None,
    *,
    length: int | None = None,
    residue_field: bool = False,
    maps: bool = False,
    **settings: Unpack[Settings],
) -> Resolution[P]:
    """The minimal graded free resolution of the quotient by a homogeneous ideal, up to `length`.

    With `residue_field` it is that of the field, over the quotient.
    """
    if length is not None and length < 0:
        raise InputError("length is negative")
    modules = 0 if length is None else length + 1
    wanted = options("resolution", modules=modules, residue_field=residue_field, maps=maps)
    with Context(settings) as context:
        ring, (loaded,) = load(context, [ideal], variables, field)
        found = context.make("resolution", "resolve", loaded, wanted)
        indices = range(get("resolution_size", found))
        rows = range(get("resolution_rows", found))
        images = (vectors_of(context, ring, get("resolution_map", found, i)) for i in indices[1:])
        return Resolution(
            totals=[get("resolution_rank", found, i) for i in indices],
            betti=[[get("resolution_betti", found, i, row) for i in indices] for row in rows],
            maps=list(images) if maps else None,
        )
