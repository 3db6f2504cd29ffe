"""Matrices from and to lists, NumPy, SciPy and SymPy."""

from __future__ import annotations

import array
import ctypes
import os
import sys
from collections.abc import Iterable
from typing import Any

from .._native.context import Context, Handle
from .._native.library import constant, get
from ..errors import InputError
from .numbers import EXACT_FLOATS, Number, exact, is_instance, to_number, to_text

_INT64 = constant("INT64")


def _is_sparse(value: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(value))


def _is_array(value: object) -> bool:
    return hasattr(value, "__array__") and not is_instance(value, "sympy", "MatrixBase")


def is_vector(value: Any) -> bool:
    if hasattr(value, "shape"):
        return len(value.shape) == 1
    return isinstance(value, (list, tuple)) and bool(value) and not isinstance(value[0], Iterable)


def _pointer(values: Any) -> Any:
    """To a NumPy array, which it keeps alive."""
    return values.ctypes.data_as(Handle)


def _buffer(values: array.array[int]) -> Any:
    return (ctypes.c_int64 * len(values)).from_buffer(values)


def _machine_integers(rows: list[list[Any]]) -> array.array[int] | None:
    try:
        return array.array("q", [entry for row in rows for entry in row])
    except (TypeError, OverflowError):
        return None


def _type_of(values: Any) -> int:
    return constant(values.dtype.name.upper())


def _integers(values: Any) -> Any:
    """The array as aligned machine integers; without a copy if it is that already."""
    import numpy as np

    if values.dtype.kind == "f":
        limit = min(EXACT_FLOATS, 2 ** (np.finfo(values.dtype).nmant + 1))
        inexact = (np.trunc(values) != values) | (np.abs(values) >= limit)
        if inexact.any():
            raise InputError(f"{values[inexact][0]} is not exact: give integers or Fractions")
        return values.astype(np.int64)
    if values.dtype.kind == "b":
        return values.astype(np.uint8)
    if values.dtype.kind not in "iu":
        raise TypeError(f"a matrix of {values.dtype} has no integers or fractions")
    return np.require(values, values.dtype.newbyteorder("="), "A")


class Matrices:
    """Converts the matrices of one field."""

    def __init__(self, context: Context, size: int) -> None:
        self.context = context
        self.field = context.field(size)
        self.size: int = get("field_size", self.field)

    def load(self, value: Any, *, column: bool = False) -> Handle:
        """With `column`, the value is a vector."""
        if isinstance(value, (str, os.PathLike)):
            return self.context.make("matrix", "matrix_read", value, self.field)
        if hasattr(value, "shape") and len(value.shape) != 2 - column:
            raise InputError(f"a matrix has 2 dimensions, not {len(value.shape)}")
        if is_instance(value, "numpy.ma", "MaskedArray") and value.mask.any():
            raise InputError("the matrix has masked entries")
        if _is_sparse(value):
            return self._load_sparse(value.reshape(-1, 1) if column else value)
        if _is_array(value):
            import numpy as np

            return self._load_array(np.asarray(value)[:, None] if column else np.asarray(value))
        if hasattr(value, "tolist"):
            return self._load_rows(value.tolist(), value.shape[1])
        if not isinstance(value, Iterable) or (is_vector(value) and not column):
            raise TypeError("a matrix is a list of rows, an array, a sparse matrix or a path")
        rows = [[entry] for entry in value] if column else [list(row) for row in value]
        return self._load_rows(rows, len(rows[0]) if rows else 0)

    def _load_array(self, values: Any) -> Handle:
        if values.dtype.kind == "O":
            return self._load_rows(values.tolist(), values.shape[1])
        values = _integers(values)
        layout = (*values.shape, _pointer(values), _type_of(values), *values.strides)
        return self.context.make("matrix", "matrix_from_array", self.field, *layout)

    def _load_sparse(self, value: Any) -> Handle:
        import numpy as np

        # Entries in one place add up as SciPy adds them, which is not the sum in F_(p^k).
        rows = value.tocsr(copy=True)
        rows.check_format()
        rows.sum_duplicates()
        offsets, columns = (np.ascontiguousarray(a, np.int64) for a in (rows.indptr, rows.indices))
        values = np.ascontiguousarray(_integers(rows.data))
        layout = (_pointer(offsets), _pointer(columns), _INT64, _pointer(values), _type_of(values))
        return self.context.make("matrix", "matrix_from_csr", self.field, *rows.shape, *layout)

    def _load_rows(self, rows: list[list[Any]], width: int) -> Handle:
        for number, row in enumerate(rows):
            if len(row) != width:
                raise InputError(f"row {number} has {len(row)} entries, but row 0 has {width}")
        values = _machine_integers(rows)
        if values is None:
            entries = [exact(entry) for row in rows for entry in row]
            if not self.size:
                return self._load_rationals(entries, len(rows), width)
            values = array.array("q", map(self._element, entries))
        layout = (len(rows), width, _buffer(values), _INT64, 8 * width, 8)
        return self.context.make("matrix", "matrix_from_array", self.field, *layout)

    def _load_rationals(self, entries: list[Number], height: int, width: int) -> Handle:
        rows = (entries[i * width : (i + 1) * width] for i in range(height))
        text = ",\n".join(f"[{', '.join(map(to_text, row))}]" for row in rows)
        return self.context.parse("matrix", f"[{text}]", self.field)

    def _element(self, value: Number) -> int:
        if get("field_degree", self.field) > 1:
            if value.denominator != 1 or not 0 <= value < self.size:
                raise InputError(f"an element of F_{self.size} is an integer below {self.size}")
            return value.numerator
        if value.denominator % self.size == 0:
            raise InputError(f"the denominator of {to_text(value)} is zero in F_{self.size}")
        return value.numerator * pow(value.denominator, -1, self.size) % self.size

    def rows(self, matrix: Handle) -> list[list[Any]]:
        height, width = get("matrix_rows", matrix), get("matrix_cols", matrix)
        if not self.size and height and width:
            return [list(map(to_number, row)) for row in self.context.json("matrix", matrix)]
        values = array.array("q", [0]) * (height * width)
        if values:
            self.context.call("matrix_to_array", _buffer(values), _INT64, 8 * width, 8, matrix)
        return [values[i * width : (i + 1) * width].tolist() for i in range(height)]

    def store(self, matrix: Handle, model: Any, *, column: bool = False) -> Any:
        """The matrix as a value of the model's kind."""
        shape = get("matrix_rows", matrix), get("matrix_cols", matrix)
        if _is_sparse(model) and self.size and not column:
            return self._store_sparse(matrix, shape, model)
        if _is_sparse(model) or _is_array(model):
            values = self._store_array(matrix, shape)
            return values[:, 0] if column else values
        rows = self.rows(matrix)
        if is_instance(model, "sympy", "MatrixBase"):
            return type(model)(*shape, [entry for row in rows for entry in row])
        return [row[0] for row in rows] if column else rows

    def _store_array(self, matrix: Handle, shape: tuple[int, int]) -> Any:
        import numpy as np

        if not self.size:
            return np.array(self.rows(matrix), object).reshape(shape)
        values = np.empty(shape, np.int64)
        self.context.call("matrix_to_array", _pointer(values), _INT64, *values.strides, matrix)
        return values

    def _store_sparse(self, matrix: Handle, shape: tuple[int, int], model: Any) -> Any:
        import numpy as np

        sparse = sys.modules["scipy.sparse"]
        kind = sparse.csr_matrix if isinstance(model, sparse.spmatrix) else sparse.csr_array
        offsets, columns, values = sparse_rows(self.context, matrix)
        return kind(tuple(np.asarray(a) for a in (values, columns, offsets)), shape=shape)


def sparse_rows(context: Context, matrix: Handle | int) -> list[array.array[int]]:
    """The offsets, columns and values of a matrix over a finite field."""
    count = get("matrix_nonzeros", matrix)
    parts = [
        array.array("q", [0]) * size for size in (get("matrix_rows", matrix) + 1, count, count)
    ]
    offsets, columns, values = map(_buffer, parts)
    context.call("matrix_to_csr", offsets, columns, _INT64, values, _INT64, matrix)
    return parts
