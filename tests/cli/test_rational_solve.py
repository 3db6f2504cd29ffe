"""solve over Q. Systems are built around solutions that are known, or have roots that a change of
sign in exact fractions shows."""

import itertools
import json
import math
import random
import re
from collections.abc import Callable
from fractions import Fraction

import test_cli
from test_rational_matrices import first_prime

Box = list[tuple[Fraction, Fraction]]


def square_root(n: int) -> Fraction:
    return Fraction(math.isqrt(n << 2000), 1 << 1000)


def holds(box: Box, point: list[Fraction]) -> bool:
    return all(low <= x <= high for (low, high), x in zip(box, point, strict=True))


class RationalSolve(test_cli.Command):
    def solve(self, variables: str, system: str, options: str = "", bits: int = 64) -> dict:
        text = f"{variables}\n0\n{system}\n"
        line = f"solve - --json -t 1 --precision {bits} {options}"
        result = json.loads(self.run_command(line, text))
        is_multiple = int(result["degree"]) > result["complex_count"]
        self.assertEqual("not proved" in self.messages, is_multiple and "--verify" in options)
        boxes = [[tuple(map(Fraction, side)) for side in b] for b in result["real_solutions"]]
        self.assertEqual(len(boxes), result["real_count"])
        self.assertTrue(all(0 <= (b - a) * 2**bits <= 1 for box in boxes for a, b in box))
        for one, other in itertools.combinations(boxes, 2):
            self.assertTrue(any(b < c or d < a for (a, b), (c, d) in zip(one, other, strict=True)))
        keys = "count", "real_count", "complex_count", "degree"
        return result | {"boxes": boxes, "counts": tuple(int(result[key]) for key in keys)}

    def check_points(self, result: dict, points: list[list[Fraction]]) -> None:
        self.assertEqual(len(result["boxes"]), len(points))
        for point in points:
            self.assertEqual(sum(holds(box, point) for box in result["boxes"]), 1)

    def check_roots(self, text: str, f: Callable[[Fraction], Fraction], count: int) -> None:
        boxes = self.solve("x", text, "--verify", 8)["boxes"]
        self.assertEqual(len(boxes), count)
        self.assertEqual(boxes, sorted(boxes))
        self.assertTrue(all(f(low) * f(high) < 0 for ((low, high),) in boxes))

    def test_text(self) -> None:
        system = "x,y\n0\n(x^2-2)*(3*x-1)^2*(x^2+1),\n100*y+x\n"
        self.assertEqual(
            self.run_command("solve - --precision 20", system),
            "# 1 rational solution in x y\n1/3 -1/300\n"
            "# 3 real solutions, to one unit of the last place\n"
            "-1.414214 0.014142\n1/3 -1/300\n1.414214 -0.014142\n"
            "# 5 complex solutions, 6 with multiplicity\n",
        )
        self.assertEqual(self.run_command("solve - --count", system), "1\n")
        self.assertEqual(self.json_of("solve - --count", system)["real_count"], 3)

    def test_grids_with_multiplicities_in_skew_coordinates(self) -> None:
        rng = random.Random(1)
        for _ in range(10):
            shears = [rng.randint(-2, 2) for _ in range(2)]
            forms = [f"(x+({shears[0]})*y)", f"(y+({shears[1]})*z)", "z"]
            system, values, distinct, degree = [], [], 1, 1
            for form in forms:
                r, n = Fraction(rng.randint(-3, 3), rng.randint(1, 4)), rng.choice([-1, 2, 3])
                a, b = rng.choice([(1, 0), (2, 0), (1, 1), (2, 1), (0, 2)])
                system.append(f"({form}-({r}))^{a}*({form}^2-({n}))^{b}")
                values.append([r] * (a > 0) + [s * square_root(n) for s in (1, -1) if b and n > 0])
                distinct *= (a > 0) + 2 * (b > 0)
                degree *= a + 2 * b
            points = [
                [u - shears[0] * (v - shears[1] * z), v - shears[1] * z, z]
                for u, v, z in itertools.product(*values)
            ]
            rational = sorted(p for p in points if all(x.denominator < 99 for x in p))
            result = self.solve("x,y,z", ",".join(system), "--verify", rng.choice([1, 30, 300]))
            self.assertEqual(result["counts"], (len(rational), len(points), distinct, degree))
            self.assertEqual(result["solutions"], [list(map(str, p)) for p in rational])
            self.check_points(result, points)

    def test_a_cube_needs_a_form_with_large_coefficients(self) -> None:
        names = "abcdef"
        result = self.solve(",".join(names), ",".join(f"{v}^2-{v}" for v in names))
        self.assertEqual(result["solutions"], list(map(list, itertools.product("01", repeat=6))))

    def test_long_rational_solutions(self) -> None:
        x = Fraction(-(3**200), 7**150)
        result = self.solve("x,y", f"(x-({x}))*(x^2-2)*(x^2-3)*(x^2-6)*x, x*y+y-1")
        self.assertEqual(result["solutions"], [[str(x), str(1 / (x + 1))], ["0", "1"]])

    def test_clustered_roots(self) -> None:
        self.check_roots("x^40-2*(1024*x-1)^2", lambda x: x**40 - 2 * (1024 * x - 1) ** 2, 4)
        wilkinson = "*".join(f"(x-{k})" for k in range(1, 31)) + "+1"
        self.check_roots(wilkinson, lambda x: math.prod(x - k for k in range(1, 31)) + 1, 30)
        self.check_roots(
            "(x^2-2e80)*(1e90*x^2-3)", lambda x: (x * x - 2 * 10**80) * (10**90 * x * x - 3), 4
        )
        self.check_roots("(3*x-1)^2+1e-200", abs, 0)

    def test_a_real_solution_beside_a_rational_one(self) -> None:
        result = self.solve("x,y", "(x-1)*(1e60*(x-1)^2-2), y-x^2")
        near = [1 + sign * square_root(2) / 10**30 for sign in (-1, 0, 1)]
        self.check_points(result, [[x, x * x] for x in near])

    def test_standard_systems(self) -> None:
        """The numbers of real solutions are msolve's."""
        for family, counts in [
            ("katsura 7", (2, 32, 64, 64)),
            ("cyclic 5", (0, 10, 70, 70)),
            ("noon 4", (0, 15, 73, 73)),
        ]:
            variables, _, system = self.run_command(f"generate {family} 0").split("\n", 2)
            self.assertEqual(self.solve(variables, system, "--verify")["counts"], counts)

    def test_an_unlucky_prime(self) -> None:
        q = first_prime(5, 31) + 1
        for system, counts in [
            (f"x, y^2-{q + 1}*y+{q}", (2, 2, 2, 2)),  # two solutions merge
            (f"x+y, x+{q}*y", (1, 1, 1, 1)),  # the dimension grows
            (f"x+y, x+{q}*y-1", (1, 1, 1, 1)),  # a solution goes to infinity
            (f"x-1, x-{q}, y", (0, 0, 0, 0)),  # one appears
            (f"x^2-x, y+x^2-{q}*x", (2, 2, 2, 2)),  # the last variable does not separate
        ]:
            self.assertEqual(self.solve("x,y", system, "--seed 5 --stats")["counts"], counts)
            lifts = re.findall(r"(?m)^lift +(\d+) +(\d+)", self.messages)
            self.assertGreater(int(lifts[0][0]), int(lifts[0][1]) + 1, system)

    def test_no_solutions(self) -> None:
        self.assertEqual(self.solve("x,y", "x*y-1, x", "--verify")["counts"], (0, 0, 0, 0))
        self.assertEqual(self.solve("x", "3")["counts"], (0, 0, 0, 0))
        self.assertEqual(self.solve("x,y", "x^2+1, y^2")["counts"], (0, 0, 2, 4))

    def test_refusals(self) -> None:
        for options, system, status, message in [
            ("", "0\nx*y-1", 2, "infinitely many complex solutions (dimension 1)"),
            ("", "0\n0", 2, "(dimension 2)"),
            ("", "0\nx^2000-1,y^2000-1", 3, "4000000 complex solutions"),
            ("--memory 64M", "0\nx^500-1,y^500-1", 3, "out of memory"),
            ("--precision 0", "0\nx,y", 2, "at least 1 bit"),
            ("--precision 16777217", "0\nx,y", 3, "2^24 bits"),
            ("--precision 9", "7\nx,y", 2, "field 0"),
        ]:
            self.assertEqual(self.run_command(f"solve - {options}", f"x,y\n{system}\n", status), "")
            self.assertIn(message, self.messages)
