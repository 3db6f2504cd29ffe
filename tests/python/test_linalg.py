"""The installed package's linear algebra, against SymPy's."""

import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

import gfelim
import numpy as np
import scipy.sparse
import sympy
from sympy.polys.matrices import DomainMatrix

ROWS = [[1, 2, 3], [4, 5, 6]]
KERNEL = [[1, 5, 1]]  # over F_7


def oracle(rows: list[list[int]], p: int) -> DomainMatrix:
    domain = sympy.GF(p, symmetric=False) if p else sympy.QQ
    return DomainMatrix.from_list(rows, sympy.ZZ).convert_to(domain)


def rows_of(matrix: DomainMatrix) -> list[list[object]]:
    return matrix.to_Matrix().tolist()


class LinearAlgebra(unittest.TestCase):
    def test_results_agree_with_sympy(self) -> None:
        random = np.random.default_rng(1)
        for p in (2, 101, 2**31 - 1, 2**61 - 1, 0):
            wide = (random.integers(-9, 9, (7, 4)) @ random.integers(-9, 9, (4, 9))).tolist()
            square = (2 * random.integers(-9, 9, (6, 6)) + np.eye(6, dtype=int)).tolist()
            echelon, pivots = oracle(wide, p).rref()
            self.assertEqual(gfelim.rank(wide, p, verify=True), len(pivots))
            self.assertEqual(gfelim.column_profile(wide, p), list(pivots))
            self.assertEqual(
                gfelim.row_profile(wide, p), list(oracle(wide, p).transpose().rref()[1])
            )
            self.assertEqual(gfelim.rref(wide, p), rows_of(echelon)[: len(pivots)])
            self.assertEqual(gfelim.kernel(wide, p), rows_of(oracle(wide, p).nullspace().rref()[0]))
            self.assertEqual(gfelim.det(square, p), int(oracle(square, p).det()))
            self.assertEqual(gfelim.inverse(square, p), rows_of(oracle(square, p).inv()))
            vector = gfelim.matmul(square, [1, 0, 1, 1, 0, 1], p)
            self.assertEqual(gfelim.linsolve(square, vector, p), [1, 0, 1, 1, 0, 1])

    def test_arrays_of_any_type_and_layout(self) -> None:
        array = np.array(ROWS)
        unaligned = np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1).reshape(2, 3)
        for given in (
            *(array.astype(kind) for kind in ("i1", "u2", ">i4", "u8", "f2", "f8", object)),
            array - 70,
            array.astype("u8") + np.uint64(7 * 2**61),
            array.astype(object) + 7**6000,
            np.asfortranarray(array),
            np.array([[6, 5, 4], [0, 0, 0], [3, 2, 1]])[::-2, ::-1],
            unaligned,
        ):
            before = given.copy()
            found = gfelim.kernel(given, 7)
            self.assertEqual((found.dtype, found.tolist()), (np.int64, KERNEL))
            self.assertEqual(gfelim.rank(given, 7), 2)
            self.assertTrue((given == before).all())
        self.assertEqual(gfelim.rank(np.broadcast_to(array[0], (5, 3)), 7), 1)
        self.assertEqual(gfelim.rank(np.eye(3, dtype=bool), 2), 3)
        self.assertEqual(gfelim.kernel(np.zeros((0, 2)), 7).tolist(), [[1, 0], [0, 1]])
        self.assertEqual(gfelim.kernel(np.eye(2), 7).shape, (0, 2))
        self.assertEqual(gfelim.linsolve(array, np.array([1, 4]), 7).tolist(), [1, 0, 0])

    def test_a_result_is_of_the_kind_of_its_input(self) -> None:
        for kind, result in (
            (scipy.sparse.coo_array, scipy.sparse.csr_array),
            (scipy.sparse.csc_matrix, scipy.sparse.csr_matrix),
            (scipy.sparse.lil_matrix, scipy.sparse.csr_matrix),
        ):
            found = gfelim.kernel(kind(np.array(ROWS, float)), 7)
            self.assertEqual((type(found), found.toarray().tolist()), (result, KERNEL))
        self.assertEqual(gfelim.rank(scipy.sparse.identity(10**5), 3), 10**5)
        self.assertEqual(gfelim.kernel(sympy.Matrix(ROWS), 7), sympy.Matrix(KERNEL))
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "é").write_text("1 2 3\n4 5 6\n")
            self.assertEqual(gfelim.kernel(Path(folder, "é"), 7), KERNEL)

    def test_fractions_and_extension_fields(self) -> None:
        hilbert = [[Fraction(1, i + j + 1) for j in range(4)] for i in range(4)]
        self.assertEqual(gfelim.det(hilbert, 0), Fraction(1, 6048000))
        self.assertEqual(gfelim.det(hilbert, 101), pow(6048000, -1, 101))
        self.assertEqual(gfelim.inverse(sympy.Matrix(hilbert), 0), sympy.Matrix(hilbert).inv())
        self.assertEqual(gfelim.det([[-(10**5000)]], 0), -(10**5000))
        found = gfelim.inverse(scipy.sparse.csr_array([[2, 0], [0, -1]]), 0)
        self.assertEqual(found.tolist(), [[Fraction(1, 2), 0], [0, -1]])
        self.assertEqual(gfelim.kernel(np.eye(2), 0).shape, (0, 2))
        self.assertEqual(gfelim.matmul([[2]], [[2]], 4), [[3]])  # a^2 = a + 1

    def test_mistakes_are_named(self) -> None:
        for matrix, field, error, message in (
            ([[1, 2], [3]], 7, gfelim.InputError, "row 1 has 1 entries"),
            ([[0.5]], 7, gfelim.InputError, "0.5 is not exact"),
            (np.array([[np.nan]]), 7, gfelim.InputError, "nan is not exact"),
            (np.array([[2.0**24]], "f4"), 7, gfelim.InputError, "is not exact"),
            (np.ma.masked_equal([[1]], 1), 7, gfelim.InputError, "masked"),
            (np.ones((1, 1, 1)), 7, gfelim.InputError, "2 dimensions, not 3"),
            (np.ones((1, 1), complex), 7, TypeError, "complex128"),
            ([[Fraction(1, 7)]], 7, gfelim.InputError, "zero in F_7"),
            ([[4]], 4, gfelim.InputError, "element"),
            ([[2**70]], 4, gfelim.InputError, "element"),
            ([[1, 1], [1, 1]], 7, gfelim.InputError, "singular"),
            ([["1"]], 7, TypeError, "no integer"),
            ([1, 2], 7, TypeError, "a list of rows"),
            ([[1]], 6, gfelim.InputError, "not a prime"),
            ([[1]], 2**64 + 7, gfelim.InputError, "too large"),
            ([[1]], 7.0, TypeError, "must be an integer"),
            ("nowhere", 7, gfelim.InputError, "No such file"),
        ):
            with self.subTest(message), self.assertRaisesRegex(error, message):
                gfelim.inverse(matrix, field)
