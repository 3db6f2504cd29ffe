"""The installed package's ideals, against SymPy and identities."""

import pickle
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

import gfelim
import numpy
import sympy
from sympy.abc import a, t, w, x, y, z

SYSTEM = [x**2 + y**2 + z - 1, 2 * x * y - 3, (x - 5 * z) ** 2 - y]
CUBIC = [x * z - y**2, x * w - y * z, y * w - z**2]
CIRCLE = ["x^2+y^2-1", "x*y-3"]


class Ideals(unittest.TestCase):
    def test_bases_agree_with_sympy(self) -> None:
        for field in (101, 0):
            domain = sympy.GF(field) if field else sympy.QQ
            polys = [sympy.Poly(f, x, y, z, domain=domain) for f in SYSTEM]
            for order in ("grevlex", "lex"):
                expected = sympy.groebner(polys, order=order, domain=domain)
                basis = gfelim.gb(polys, order=order)
                self.assertEqual(list(basis), expected.polys[::-1])
                self.assertEqual((basis.variables, basis.field), ((x, y, z), field))
                self.assertEqual((basis.dimension, basis.degree), (0, 8))
                self.assertEqual(basis.reduce(x**5), expected.reduce(x**5)[1])
                found = gfelim.gb(SYSTEM, field=field, order=order)
                self.assertEqual(list(found), expected.exprs[::-1])

    def test_the_forms_of_polynomials(self) -> None:
        expected = gfelim.gb(CIRCLE, "x, y", 101)
        self.assertEqual(list(expected), ["x*y-3", "x^2+y^2-1", "y^3+3*x-y"])
        self.assertEqual(gfelim.gb(expected), expected)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "circle.ms")
            path.write_text("x,y\n7\nx^2+y^2-1,\nx*y-3\n")
            self.assertEqual(gfelim.gb(path, field=101), expected)
            self.assertEqual(gfelim.reduce(["x*y", x**2], str(path)), ["3", "-y^2+1"])
        self.assertEqual(list(gfelim.gb([sympy.Eq(x / 2, y), 0], [y, x], 7)), [y + 3 * x])
        _, u, v = sympy.ring("u,v", sympy.GF(7))
        self.assertEqual(str(gfelim.gb([2 * u - v])[0]), "u + 3*v")
        odd, first, second = sympy.Symbol("p q,\n"), sympy.Dummy("d"), sympy.Dummy("d")
        system = [odd - first, first - second**2]
        found = gfelim.gb(system, [odd, first, second], 7, order="lex")
        self.assertEqual(list(found), [first - second**2, odd - second**2])
        positive = sympy.Symbol("x", positive=True)
        self.assertEqual(list(gfelim.gb([positive - 1], "x", 7)), [positive - 1])
        u = sympy.IndexedBase("u")
        self.assertEqual(gfelim.gb([u[0] ** 2 - x, u[t] - 1, x]).dimension, 0)
        found = gfelim.gb(sympy.groebner([x**2 - y], y, x, modulus=7), field=numpy.int64(7))
        self.assertEqual((found.variables, type(found.field)), ((y, x), int))
        self.assertEqual(gfelim.gb(sympy.groebner([x], modulus=7)).field, 7)
        huge = sympy.Rational(10**5000 + 1, 3)
        self.assertTrue(gfelim.reduce([x], [x - huge]) == [huge])
        self.assertEqual(list(gfelim.gb([], "x", 7)), [])

    def test_an_extension_field_has_its_generator(self) -> None:
        self.assertEqual(list(gfelim.gb([a * x - y], field=4)), [x + (a + 1) * y])
        self.assertEqual(gfelim.solve([x**2 + x + 1], field=4), [(2,), (3,)])
        alpha = sympy.Symbol("alpha")
        self.assertEqual(list(gfelim.gb([alpha * a - 1], [a], 4)), [a + alpha + 1])

    def test_a_basis_is_a_value(self) -> None:
        for basis in (gfelim.gb(CIRCLE, "x,y", 101, order="lex"), gfelim.gb(SYSTEM, field=7)):
            copy = pickle.loads(pickle.dumps(basis))
            self.assertEqual({copy}, {basis})
            self.assertEqual(copy.reduce_all(["x^9", 5]), basis.reduce_all(["x^9", 5]))
            self.assertEqual((copy.contains(basis[-1]), copy.contains("x")), (True, False))
        cut = gfelim.gb(CIRCLE, "x,y", 101, max_degree=2)
        self.assertEqual((len(cut), cut.truncated), (2, True))
        self.assertRaisesRegex(gfelim.InputError, "truncated", cut.reduce, "x")
        self.assertEqual(gfelim.gb(CIRCLE, "x,y", 101, leading=True)[:], ["x*y", "x^2", "y^3"])

    def test_solving(self) -> None:
        points = [(i, j) for i in range(13) for j in range(13) if (i * i + j * j) % 13 == 1]
        self.assertEqual(gfelim.solve([x**2 + y**2 - 1], field=13), points)
        self.assertEqual(gfelim.count_solutions([x**2 + y**2 - 1], field=13), len(points))
        system = [(2 * x - 1) * (x**2 - 2) * (x + 3), y - x**2]
        self.assertEqual(gfelim.solve(system), [(-3, 9), (Fraction(1, 2), Fraction(1, 4))])
        *_, ((low, high), _) = boxes = sorted(gfelim.real_solutions(system, precision=100))
        self.assertEqual(len(boxes), 4)
        self.assertTrue(low**2 < 2 < high**2 and high - low <= Fraction(1, 2**100))
        system = [(x**2 + 1) * (x**2 - 2) * (x - 3) ** 2]
        counts = [gfelim.count_solutions(system, over=o) for o in ("field", "reals", "complexes")]
        self.assertEqual(counts, [1, 3, 5])
        with self.assertRaisesRegex(gfelim.InputError, "no real or complex"):
            gfelim.count_solutions(system, field=7, over="reals")
        self.assertRaisesRegex(gfelim.InputError, "no real", gfelim.real_solutions, system, None, 7)

    def test_implicitization(self) -> None:
        circle = {x: (1 - t**2) / (1 + t**2), y: 2 / (1 / t + t)}
        for equations in (circle, [sympy.Eq(*pair) for pair in circle.items()]):
            found = gfelim.implicitize(equations)
            self.assertEqual((list(found), found.variables), ([x**2 + y**2 - 1], (x, y)))
        self.assertEqual(list(gfelim.implicitize({x: 3, y: t}, 2)), [x + 1])
        self.assertEqual(list(gfelim.implicitize({x: a * t, y: t}, 4)), [x + a * y])
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "cusp.map")
            path.write_text("u = t^2\nv = 1/t^3\n")
            for equations in (path, ["u = t^2", "v=1/t^3"], {"u": "t^2", "v": "1/t^3"}):
                found = gfelim.implicitize(equations, 101)
                self.assertEqual((list(found), found.field), (["u^3*v^2-1"], 101))
                self.assertEqual(found.reduce("u^4*v^2"), "u")
        self.assertRaisesRegex(TypeError, "no equation", gfelim.implicitize, [x - t])
        self.assertRaisesRegex(TypeError, "not both", gfelim.implicitize, {"x": t})
        self.assertRaisesRegex(gfelim.InputError, "no name", gfelim.implicitize, {2 * x: t, y: t})

    def test_operations(self) -> None:
        for field in (101, 0):
            cusp = gfelim.eliminate([x - t**2, y - t**3], [t], field=field)
            self.assertEqual((list(cusp), cusp.variables), ([x**3 - y**2], (x, y)))
            self.assertEqual((cusp.dimension, cusp.reduce(x**4)), (1, x * y**2))
            self.assertEqual(list(gfelim.intersect([[x - 1], [y]], field=field)), [x * y - y])
            self.assertEqual(list(gfelim.quotient([x**2 * y], [x], field=field)), [x * y])
            self.assertEqual(list(gfelim.saturate([x**2 * y], [x], field=field)), [y])
            self.assertEqual(gfelim.member([x, x**3], [x**2], field=field), [False, True])
            self.assertEqual(
                gfelim.member([x, y], [x**2], field=field, radical=True), [True, False]
            )
            quotients, rest = gfelim.divide(x**2 * y + 1, [x * y - 1, x - y], field=field)
            self.assertEqual((quotients, rest), ([x, 1], y + 1))

    def test_modules(self) -> None:
        for field in (101, 0):
            rows = sympy.Matrix(gfelim.syzygies(CUBIC, field=field))
            self.assertEqual((rows.rank(), rows.rows), (2, 2))
            self.assertTrue((rows * sympy.Matrix(CUBIC)).expand().is_zero_matrix)
            self.assertEqual(gfelim.syzygies(rows, field=field), [])
            factors, rest = gfelim.cofactors([y**3 + 1], CUBIC, field=field)
            found = sympy.Matrix(factors) * sympy.Matrix(CUBIC) + sympy.Matrix(rest)
            self.assertEqual(found.expand()[0], y**3 + 1)
            basis = gfelim.module_gb([["x", 1], ["y", 0]], "x,y", field, module_order="pot")
            self.assertEqual(basis, [["0", "y"], ["y", "0"], ["x", "1"]])

    def test_the_twisted_cubic(self) -> None:
        for field in (101, 0):
            series = gfelim.hilbert(CUBIC, field=field)
            self.assertEqual(series, gfelim.HilbertSeries([1, 0, -3, 2], [1, 2], [1, 3], 2, 3))
            found = gfelim.resolution(CUBIC, field=field, maps=True)
            self.assertEqual((found.totals, found.betti), ([1, 3, 2], [[1, 0, 0], [0, 3, 2]]))
            first, second = map(sympy.Matrix, found.maps)
            self.assertEqual((second * first).expand(), sympy.zeros(2, 1))
            found = gfelim.resolution([x**2], field=field, residue_field=True, length=3)
            self.assertEqual((found.totals, found.maps), ([1, 1, 1, 1], None))

    def test_mistakes_are_named(self) -> None:
        for arguments, error, message in (
            ((["x"],), TypeError, "need their variables"),
            (("x^2-1", "x"), gfelim.InputError, "polynomials go in a list"),
            ((x - 1,), TypeError, "a list of polynomials"),
            ((["x", "x+q"], "x", 7), gfelim.InputError, "polynomial 2.*unknown variable 'q'"),
            ((["x\0+1"], "x", 7), gfelim.InputError, "NUL"),
            ((["x"], ["x,y"], 7), gfelim.InputError, "names of variables"),
            (([x], [x, x], 7), gfelim.InputError, "twice"),
            (([x * y], [x], 7), gfelim.InputError, "y is not one of the variables"),
            (([0.5 * x], [x], 7), gfelim.InputError, "no polynomial"),
            (([sympy.sqrt(x)], [x], 7), gfelim.InputError, "no polynomial"),
            (([x < 1], [x], 7), gfelim.InputError, "no polynomial"),
            (([1 / x], [x], 7), gfelim.InputError, "polynomial 1"),
            (([sympy.Poly(x, modulus=5)], None, 7), gfelim.InputError, "modulo 5"),
            (([sympy.Poly(x, modulus=5)], None, 0), gfelim.InputError, "modulo 5"),
            ((gfelim.gb([x], field=5), None, 7), gfelim.InputError, "over the field 5"),
        ):
            with self.subTest(message), self.assertRaisesRegex(error, message):
                gfelim.gb(*arguments)
