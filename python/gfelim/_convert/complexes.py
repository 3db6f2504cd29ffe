"""Complexes from lists of faces, arrays, networkx graphs and GUDHI simplex trees."""

from __future__ import annotations

import ctypes
import numbers
import os
import re
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from .._native.context import Context, Handle
from .._native.library import get, struct
from ..errors import InputError
from .numbers import is_instance


def _is_graph(value: object) -> bool:
    return is_instance(value, "networkx", "Graph")


def _is_filtered(face: Any) -> bool:
    """Whether it is a simplex with its value, as GUDHI lists them. A list cannot be a vertex."""
    return len(face) == 2 and isinstance(face[0], list) and isinstance(face[1], numbers.Real)


def _faces(value: Any) -> list[Any]:
    if _is_graph(value):
        return [*((node,) for node in value), *value.edges()]
    if hasattr(value, "get_simplices"):
        return [simplex for simplex, _ in value.get_simplices()]
    if hasattr(value, "tocsr") or isinstance(value, (Mapping, str, os.PathLike)):
        raise TypeError(f"a {type(value).__name__} is no list of faces, graph or simplex tree")
    if hasattr(value, "__array__"):
        rows: list[Any] = value.__array__().tolist()
        value = rows
    faces = list(value)
    for kind in set(map(type, faces)):
        if issubclass(kind, (str, bytes)) or not issubclass(kind, Iterable):
            raise TypeError(f"a face is a collection of vertices, not a {kind.__name__}")
    faces = [face if isinstance(face, (list, tuple)) else tuple(face) for face in faces]
    if all(map(_is_filtered, faces)):
        return [simplex for simplex, _ in faces]
    return faces


def _names(faces: list[Any]) -> dict[Any, str]:
    """A label for each vertex, which any format takes and a message makes sense with."""
    vertices: dict[Any, None] = {vertex: None for face in faces for vertex in face}
    if all(issubclass(kind, numbers.Integral) for kind in set(map(type, vertices))) and (
        min(vertices, default=0) >= 0 and max(vertices, default=0) < 10**18
    ):
        return {vertex: str(int(vertex)) for vertex in vertices}
    sign = re.compile(r"[^A-Za-z0-9.-]+")
    return {vertex: f"{i}:{sign.sub('_', str(vertex))[:40]}" for i, vertex in enumerate(vertices)}


class Complex:
    """A complex in the library, and the caller's vertex for each of its numbers."""

    def __init__(self, context: Context, value: Any, *, as_network: bool = False) -> None:
        """A network's lone nodes are no edges, whereas a complex's are faces."""
        self.context = context
        self._names: dict[Any, str] | None = None
        self._kept: list[int] | None = None
        self._vertices: list[Hashable] | None = None
        self._numbers: dict[Hashable, int] | None = None
        if isinstance(value, (str, os.PathLike)):
            self.handle = context.make("complex", "complex_read", value)
            return
        faces = _faces(value)
        self._names = _names(faces)
        self._kept = [index for index, face in enumerate(faces) if face]
        if as_network and _is_graph(value) and len(value):
            self.handle = self._parse_network(self._names, value.edges())
        else:
            self.handle = self._parse(self._names, faces)

    def _parse(self, names: dict[Any, str], faces: list[Any]) -> Handle:
        name = names.__getitem__
        text = "],\n[".join([",".join(map(name, face)) for face in faces if face])
        return self.context.parse("complex", f"[[{text}]]" if text else "[]")

    def _parse_network(self, names: dict[Any, str], edges: Any) -> Handle:
        """As a MATPOWER case, the one format that lists the nodes apart from the edges."""
        buses = ";\n".join(names.values())
        branches = ";\n".join(f"{names[a]} {names[b]} 0 0 0 0 0 0 0 0 1" for a, b in edges)
        return self.context.parse("complex", f"mpc.bus = [{buses}];\nmpc.branch = [{branches}];")

    def subcomplex(self, value: Any) -> Handle:
        if isinstance(value, (str, os.PathLike)) != (self._names is None):
            raise TypeError("of a complex and its subcomplex, both are files or neither is")
        if self._names is None:
            return self.context.make("complex", "complex_read", value)
        try:
            return self._parse(self._names, _faces(value))
        except KeyError as error:
            raise InputError(
                f"the subcomplex has a vertex {error} that the complex lacks"
            ) from None

    def derive(self, nerve: bool, flag: bool, dimension: int | None) -> None:
        """Passes to the nerve, or to the flag complex as far as `dimension`."""
        if nerve and flag:
            raise InputError("give nerve or flag, not both")
        if flag:
            most = ctypes.c_size_t(-1).value if dimension is None else dimension
            self.handle = self.context.make("complex", "complex_flag", self.handle, most)
        if nerve:
            self.handle = self.context.make("complex", "complex_nerve", self.handle)
            count = get("complex_vertex_count", self.handle)
            indices = range(count) if self._kept is None else self._kept
            self._names = {index: str(number) for number, index in enumerate(indices, 1)}

    @property
    def vertices(self) -> list[Hashable]:
        if self._vertices is None:
            count = get("complex_vertex_count", self.handle)
            labels = [get("complex_label", self.handle, i).decode() for i in range(count)]
            given = {name: vertex for vertex, name in (self._names or {}).items()}
            self._vertices = [given.get(label, label) for label in labels]
        return self._vertices

    def simplex(self, address: int, size: int) -> tuple[Hashable, ...]:
        if not size:
            return ()
        return tuple(map(self.vertices.__getitem__, (ctypes.c_uint32 * size).from_address(address)))

    def sets(self, sets: Handle | int) -> list[tuple[Hashable, ...]]:
        size = ctypes.c_size_t()
        return [
            self.simplex(get("sets_vertices", sets, ctypes.byref(size), index), size.value)
            for index in range(get("sets_count", sets))
        ]

    def vertex_list(self, vertices: Iterable[Hashable]) -> Any:
        """A gfe_vertex_list, which keeps its array alive."""
        if isinstance(vertices, str):
            raise TypeError(f"give a list of vertices, not the string {vertices!r}")
        if self._numbers is None:
            self._numbers = {vertex: number for number, vertex in enumerate(self.vertices)}
        # A file's labels are text, though they may look like numbers.
        try:
            found = [self._numbers[str(v) if self._names is None else v] for v in vertices]
        except KeyError as error:
            raise InputError(f"there is no vertex {error}") from None
        numbers = (ctypes.c_uint32 * len(found))(*found)
        return struct("gfe_vertex_list")(ctypes.cast(numbers, Handle), len(found))
