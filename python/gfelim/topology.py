"""Homology, the ranking of a network's weak points, and covers.

A complex is a list of faces that generate it, an array with a face in each row, a networkx graph, a
GUDHI simplex tree, or a file's path. Any hashable value is a vertex; those of a file are strings.
"""

from __future__ import annotations

import ctypes
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from ._convert import complexes
from ._convert.matrices import Matrices, sparse_rows
from ._convert.numbers import to_integer
from ._native.context import Context, Handle, Settings, handles, options
from ._native.library import get, struct
from .errors import InputError
from .linalg import Matrix

if TYPE_CHECKING:
    from typing_extensions import TypeAlias, Unpack

Complex: TypeAlias = Any
Simplex: TypeAlias = tuple[Hashable, ...]
Chain: TypeAlias = dict[Simplex, int]


@dataclass(frozen=True)
class Homology:
    """Each list has an entry for each dimension, from 0."""

    betti: list[int]
    faces: list[int]
    euler: int | None
    """None if `max_dim` cut dimensions off."""
    cycles: list[list[Chain]] | None
    """A basis of the classes, over the prime field. The order of a face's vertices orients it."""
    cocycles: list[list[Chain]] | None


def _by_dimension(name: str, found: Handle) -> list[int]:
    return [get(name, found, dimension) for dimension in range(get("homology_size", found))]


def _chains(space: complexes.Complex, found: Handle, name: str) -> list[list[Chain]]:
    def of_dimension(dimension: int) -> list[Chain]:
        offsets, columns, values = sparse_rows(space.context, get(name, found, dimension))
        faces = {
            column: space.simplex(get("homology_face", found, dimension, column), dimension + 1)
            for column in set(columns)
        }
        return [
            {faces[columns[i]]: values[i] for i in range(start, end)}
            for start, end in zip(offsets, offsets[1:])
        ]

    return [of_dimension(dimension) for dimension in range(get("homology_size", found))]


def homology(
    complex: Complex,
    field: int = 2,
    *,
    reduced: bool = False,
    relative: Complex | None = None,
    max_dim: int | None = None,
    nerve: bool = False,
    flag: bool = False,
    cycles: bool = False,
    cocycles: bool = False,
    **settings: Unpack[Settings],
) -> Homology:
    """The homology over a field, or that relative to a subcomplex.

    `nerve` takes the faces as a family of sets, whose indices are the vertices. `flag` takes the
    cliques of the edges. No face is built that `max_dim` does not need.
    """
    if max_dim is not None and max_dim < 0:
        raise InputError("max_dim is negative")
    with Context(settings) as context:
        space = complexes.Complex(context, complex)
        space.derive(nerve, flag, None if max_dim is None else max_dim + 1)
        wanted = options(
            "betti",
            reduced=reduced,
            cycles=cycles,
            cocycles=cocycles,
            dimensions=0 if max_dim is None else max_dim + 1,
            subcomplex=None if relative is None else space.subcomplex(relative),
        )
        found = context.make("homology", "betti", space.handle, context.field(field), wanted)
        return Homology(
            betti=_by_dimension("homology_betti", found),
            faces=_by_dimension("homology_faces", found),
            euler=None if get("homology_is_cut", found) else get("homology_euler", found),
            cycles=_chains(space, found, "homology_cycles") if cycles else None,
            cocycles=_chains(space, found, "homology_cocycles") if cocycles else None,
        )


def betti(
    complex: Complex,
    field: int = 2,
    *,
    reduced: bool = False,
    relative: Complex | None = None,
    max_dim: int | None = None,
    nerve: bool = False,
    flag: bool = False,
    **settings: Unpack[Settings],
) -> list[int]:
    """The Betti numbers of `homology`, from dimension 0 to the complex's."""
    return homology(
        complex,
        field,
        reduced=reduced,
        relative=relative,
        max_dim=max_dim,
        nerve=nerve,
        flag=flag,
        **settings,
    ).betti


def chain_betti(
    boundaries: Iterable[Matrix],
    field: int = 2,
    *,
    by_columns: bool = False,
    **settings: Unpack[Settings],
) -> list[int]:
    """The Betti numbers of a chain complex, from its boundary maps of dimension 1 and up.

    Each row of a matrix, or with `by_columns` each column, is the boundary of a cell.
    """
    with Context(settings) as context:
        matrices = Matrices(context, field)
        loaded = handles([matrices.load(boundary) for boundary in boundaries])
        wanted = options("betti", by_columns=by_columns)
        found = context.make("homology", "chain_betti", loaded, len(loaded), wanted)
        return _by_dimension("homology_betti", found)


@dataclass(frozen=True)
class Ranking:
    histogram: dict[int, int]
    """How many sets have each rank that occurs."""
    top: list[tuple[int, tuple[Simplex, ...]]]
    """The highest ranks, each with its set of simplices."""


def ranking(
    complex: Complex,
    *,
    simplex_dim: int = 0,
    order: int = 1,
    degree: int = 0,
    top: int = 10,
    field: int = 2,
    nerve: bool = False,
    flag: bool = False,
    **settings: Unpack[Settings],
) -> Ranking:
    """Ranks every set of `order` simplices by the change in a Betti number when they are removed.

    By default that is each vertex, by the components that its removal adds.
    """
    if order < 1:
        raise InputError("order must be at least 1")
    with Context(settings) as context:
        sizes = {"simplex_dim": simplex_dim, "order": order, "degree": degree, "top": top}
        wanted = options("ranking", field=context.field(field), **sizes)
        space = complexes.Complex(context, complex)
        space.derive(nerve, flag, max(simplex_dim, degree + 2 if degree else 1))
        found = context.make("ranking", "rank_removals", space.handle, wanted)
        ranks = range(get("ranking_max", found), get("ranking_min", found) - 1, -1)

        def members(index: int) -> tuple[Simplex, ...]:
            starts = (get("ranking_top_simplex", found, index, member) for member in range(order))
            return tuple(space.simplex(start, simplex_dim + 1) for start in starts)

        return Ranking(
            histogram={rank: n for rank in ranks if (n := get("ranking_count", found, rank))},
            top=[
                (get("ranking_top_rank", found, index), members(index))
                for index in range(get("ranking_top_count", found))
            ],
        )


@dataclass(frozen=True)
class Covers:
    """A list that was not asked for is None, and so is a count on a network too wide for it."""

    minimum: int
    cover: tuple[Hashable, ...]
    """One minimum cover; after an outage, one that observes the most vertices."""
    minimum_count: int | None
    minimal_count: int | None
    minimum_covers: list[tuple[Hashable, ...]] | None
    minimal_covers: list[tuple[Hashable, ...]] | None
    ranks: dict[Hashable, int | None] | None
    """How much the minimum grows if a vertex is required; None if it is forbidden."""
    observed: int | None
    """How many vertices `cover` observes after the outage."""


def _count(name: str, found: Handle) -> int | None:
    digits = get(name, found)
    return None if digits is None else to_integer(digits)


def cover(
    network: Complex,
    *,
    model: Literal["edges", "buses"] = "edges",
    require: Iterable[Hashable] = (),
    forbid: Iterable[Hashable] = (),
    zones: Iterable[Iterable[Hashable]] = (),
    outage: Sequence[Hashable] = (),
    list_minimum: bool = False,
    list_minimal: bool = False,
    ranks: bool = False,
    counts: bool = True,
    limit: int = 10**6,
    effort: int = 1,
    **settings: Unpack[Settings],
) -> Covers:
    """The fewest vertices that meet every edge or, for "buses", are on or next to every vertex.

    Each of the zones gets one too. A list of more than `limit` covers is refused, and `effort`
    multiplies the work that is tried on a wide network.
    """
    with Context(settings) as context:
        space = complexes.Complex(context, network, as_network=True)
        lists = [space.vertex_list(zone) for zone in zones]
        wanted = options(
            "cover",
            model=model,
            required=space.vertex_list(require),
            forbidden=space.vertex_list(forbid),
            zones=ctypes.cast((struct("gfe_vertex_list") * len(lists))(*lists), Handle),
            zone_count=len(lists),
            outage=space.vertex_list(outage),
            limit=limit,
            effort=effort,
            list=list_minimum,
            generators=list_minimal,
            ranks=ranks,
            skip_counts=not counts,
        )
        found = context.make("covers", "cover", space.handle, wanted)
        numbered = list(enumerate(space.vertices))
        growth = {v: get("covers_rank", found, i) for i, v in numbered if ranks}
        return Covers(
            minimum=get("covers_minimum", found),
            cover=tuple(v for i, v in numbered if get("covers_has_unit", found, i)),
            minimum_count=_count("covers_minimum_count", found),
            minimal_count=_count("covers_minimal_count", found),
            minimum_covers=space.sets(get("covers_list", found)) if list_minimum else None,
            minimal_covers=space.sets(get("covers_generators", found)) if list_minimal else None,
            ranks={v: None if r < 0 else r for v, r in growth.items()} if ranks else None,
            observed=get("covers_observed", found) if len(outage) else None,
        )


def stanley_reisner(
    complex: Complex, *, limit: int = 10**6, **settings: Unpack[Settings]
) -> list[Simplex]:
    """The minimal non-faces, which generate the Stanley-Reisner ideal."""
    with Context(settings) as context:
        space = complexes.Complex(context, complex)
        return space.sets(context.make("sets", "stanley_reisner", space.handle, limit))
