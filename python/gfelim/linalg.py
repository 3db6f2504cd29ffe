"""Linear algebra.

A matrix is a list of rows, a NumPy array, a SciPy sparse matrix, a SymPy matrix, or a file's path.
A result is of the same kind, and for a file a list of rows. `field` is the field's size, or 0 for
the rationals. The element c0 + c1 a + ... of F_(p^k) is the integer c0 + c1 p + ...
"""

from __future__ import annotations

import ctypes
from typing import TYPE_CHECKING, Any

from ._convert.matrices import Matrices, is_vector
from ._convert.numbers import Number, to_number
from ._native.context import Context, Settings
from ._native.library import get

if TYPE_CHECKING:
    from typing_extensions import TypeAlias, Unpack

# Naming the array types would make their packages a need of every user's type check.
Matrix: TypeAlias = Any


def rank(matrix: Matrix, field: int, **settings: Unpack[Settings]) -> int:
    """The rank."""
    with Context(settings) as context:
        found = ctypes.c_size_t()
        context.call("rank_in_place", ctypes.byref(found), Matrices(context, field).load(matrix))
        return found.value


def det(matrix: Matrix, field: int, **settings: Unpack[Settings]) -> Number:
    """The determinant."""
    with Context(settings) as context:
        loaded = Matrices(context, field).load(matrix)
        if not field:
            return to_number(context.text("det_write", loaded))
        found = ctypes.c_uint64()
        context.call("det", ctypes.byref(found), loaded)
        return found.value


def _profile(name: str, matrix: Matrix, field: int, settings: Settings) -> list[int]:
    with Context(settings) as context:
        loaded = Matrices(context, field).load(matrix)
        count = ctypes.c_size_t()
        indices = (ctypes.c_size_t * min(get("matrix_rows", loaded), get("matrix_cols", loaded)))()
        context.call(name, ctypes.byref(count), indices, loaded)
        return list(indices[: count.value])


def row_profile(matrix: Matrix, field: int, **settings: Unpack[Settings]) -> list[int]:
    """The indices of the rows that are independent of those before them."""
    return _profile("row_profile", matrix, field, settings)


def column_profile(matrix: Matrix, field: int, **settings: Unpack[Settings]) -> list[int]:
    """The indices of the columns that are independent of those before them."""
    return _profile("column_profile", matrix, field, settings)


def _of_one(name: str, matrix: Matrix, field: int, settings: Settings) -> Matrix:
    with Context(settings) as context:
        matrices = Matrices(context, field)
        return matrices.store(context.make("matrix", name, matrices.load(matrix)), matrix)


def rref(matrix: Matrix, field: int, **settings: Unpack[Settings]) -> Matrix:
    """The non-zero rows of the reduced echelon form."""
    return _of_one("rref", matrix, field, settings)


def kernel(matrix: Matrix, field: int, **settings: Unpack[Settings]) -> Matrix:
    """A basis of the x with `matrix` x = 0, as the rows of a reduced echelon form."""
    return _of_one("kernel", matrix, field, settings)


def inverse(matrix: Matrix, field: int, **settings: Unpack[Settings]) -> Matrix:
    """The inverse. A singular matrix raises InputError."""
    return _of_one("inverse", matrix, field, settings)


def _of_two(name: str, a: Matrix, b: Matrix, field: int, settings: Settings) -> Matrix:
    with Context(settings) as context:
        matrices, column = Matrices(context, field), is_vector(b)
        result = context.make("matrix", name, matrices.load(a), matrices.load(b, column=column))
        return matrices.store(result, b, column=column)


def matmul(a: Matrix, b: Matrix, field: int, **settings: Unpack[Settings]) -> Matrix:
    """The product. It is of the kind of `b`, which may be a vector."""
    return _of_two("matrix_mul", a, b, field, settings)


def linsolve(a: Matrix, b: Matrix, field: int, **settings: Unpack[Settings]) -> Matrix:
    """The x with a x = b whose free variables are zero; InputError if there is none.

    It is of the kind of `b`, which may be a vector.
    """
    return _of_two("linsolve", a, b, field, settings)
