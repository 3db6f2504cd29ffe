"""A Groebner basis, as a sequence of polynomials."""

from __future__ import annotations

import contextlib
import ctypes
import functools
import threading
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, overload

from ._convert import systems
from ._convert.numbers import to_integer
from ._convert.rings import Ring
from ._native.context import Context, Handle, options
from ._native.library import get
from .errors import InputError

if TYPE_CHECKING:
    from typing_extensions import TypeVar

    # Strings, SymPy's expressions or its Polys. A file gives strings.
    P = TypeVar("P", default=str)
else:
    from typing import TypeVar

    P = TypeVar("P")


class Basis(systems.Polynomials, Sequence[P]):
    """A reduced Groebner basis: monic, by increasing leading monomial.

    It serves as the ideal of any call, to which it brings its variables and field. It may be
    pickled, and shared by threads.
    """

    def __init__(self, context: Context, basis: Handle, ring: Ring, order: str) -> None:
        """Made by `gb` and the operations on ideals. It takes over the context."""
        self.ring = ring
        self.order = order
        self.truncated: bool = not get("ideal_is_basis", basis)
        """Whether `max_degree` cut it short."""
        self._texts = context.json("ideal", basis)
        self._settings = context.settings
        self._lock = threading.Lock()
        context.keep(basis)
        self._loaded: tuple[Context, Handle] | None = context, basis

    @property
    def variables(self) -> tuple[Any, ...]:
        return self.ring.variables

    @property
    def field(self) -> int:
        return self.ring.size

    def __len__(self) -> int:
        return len(self._texts)

    @overload
    def __getitem__(self, index: int) -> P: ...
    @overload
    def __getitem__(self, index: slice) -> list[P]: ...
    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return [self.ring.read(text) for text in self._texts[index]]
        return self.ring.read(self._texts[index])

    def _identity(self) -> tuple[object, ...]:
        return self.variables, self.field, self.order, self.truncated, *self._texts

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Basis) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        return f"Basis({list(self)}, {self.variables}, field={self.field}, order={self.order!r})"

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_lock": None, "_loaded": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state, _lock=threading.Lock())

    @contextlib.contextmanager
    def _in_library(self) -> Iterator[tuple[Context, Handle]]:
        if self.truncated:
            raise InputError("the basis is truncated")
        with self._lock:
            # After pickling, or an interrupt. The basis of a basis is itself.
            if self._loaded is None or self._loaded[0].spent:
                context = Context(self._settings)
                ideal = systems.load_texts(
                    context, systems.load_ring(context, self.ring), self._texts
                )
                basis = context.make("ideal", "gb", ideal, options("gb", order=self.order))
                context.keep(basis)
                self._loaded = context, basis
            with self._loaded[0].resumed():
                yield self._loaded

    @functools.cached_property
    def _dimension_and_degree(self) -> tuple[int, int]:
        dimension, degree = ctypes.c_int64(), ctypes.c_char_p()
        with self._in_library() as (context, basis):
            context.call("basis_dimension", ctypes.byref(dimension), ctypes.byref(degree), basis)
            return dimension.value, to_integer(degree.value or b"")

    @property
    def dimension(self) -> int:
        """The Krull dimension; -1 for the unit ideal."""
        return self._dimension_and_degree[0]

    @property
    def degree(self) -> int:
        """That of the leading terms. In dimension 0 it counts the zeros, with multiplicity."""
        return self._dimension_and_degree[1]

    def _reduce(self, polynomials: Iterable[P | str | int]) -> list[str]:
        texts = [self.ring.write(polynomial) for polynomial in polynomials]
        with self._in_library() as (context, basis):
            given = systems.load_texts(context, basis, texts)
            return list(context.json("ideal", context.make("ideal", "reduce", basis, given)))

    def reduce(self, polynomial: P | str | int) -> P:
        """The normal form."""
        return self.reduce_all([polynomial])[0]

    def reduce_all(self, polynomials: Iterable[P | str | int]) -> list[P]:
        """The normal forms, which are faster to find together."""
        if isinstance(polynomials, str):
            raise TypeError("give a list of polynomials, not a string")
        return [self.ring.read(text) for text in self._reduce(polynomials)]

    def contains(self, polynomial: P | str | int) -> bool:
        """Whether the ideal does. `in` asks whether the basis does."""
        return self._reduce([polynomial]) == ["0"]
