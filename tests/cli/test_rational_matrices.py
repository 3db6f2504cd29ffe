"""Linear algebra over Q, against Gauss's method on Python's fractions."""

import math
import random
from fractions import Fraction

import test_cli

Matrix = list[list[Fraction]]
MARKET = "%%MatrixMarket matrix"


def eliminate(matrix: Matrix) -> tuple[Matrix, list[int], Fraction]:
    """The reduced form, its pivots, and the determinant if the matrix is square."""
    rows, pivots, det = [list(row) for row in matrix], [], Fraction(1)
    for col in range(len(rows[0])):
        top = len(pivots)
        found = next((i for i in range(top, len(rows)) if rows[i][col]), None)
        if found is None:
            det *= 0
            continue
        rows[top], rows[found] = rows[found], rows[top]
        det *= rows[top][col] * (1 if found == top else -1)
        pivot = [x / rows[top][col] for x in rows[top]]
        rows = [[x - r[col] * y for x, y in zip(r, pivot, strict=True)] for r in rows]
        rows[top] = pivot
        pivots.append(col)
    return rows[: len(pivots)], pivots, det


def transpose(matrix: Matrix) -> Matrix:
    return [list(column) for column in zip(*matrix, strict=True)]


def product(a: Matrix, b: Matrix) -> Matrix:
    return [[sum(map(Fraction.__mul__, row, col)) for col in transpose(b)] for row in a]


def random_matrix(rng: random.Random, rows: int, cols: int, bits: int, below: int = 1) -> Matrix:
    return [
        [Fraction(rng.randint(-(2**bits), 2**bits), rng.randint(1, below)) for _ in range(cols)]
        for _ in range(rows)
    ]


def as_rows(matrix: Matrix) -> str:
    return "".join(" ".join(map(str, row)) + "\n" for row in matrix)


def as_sms(matrix: Matrix) -> str:
    entries = (
        f"{i} {j} {x}\n" for i, row in enumerate(matrix, 1) for j, x in enumerate(row, 1) if x
    )
    return f"{len(matrix)} {len(matrix[0])} M\n{''.join(entries)}0 0 0\n"


def first_prime(seed: int, bits: int = 62) -> int:
    """The first one that a run draws with this seed."""

    def word(stream: int, index: int) -> int:
        z = (stream + (index + 1) * 0x9E3779B97F4A7C15) % 2**64
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        return z ^ z >> 31

    candidates = ((word(word(seed, 1), i) | 2**63) >> 64 - bits | 1 for i in range(10**4))
    return next(n for n in candidates if pow(2, n - 1, n) == 1)


class RationalMatrices(test_cli.Command):
    def result(self, line: str, *matrices: Matrix, form=as_rows) -> dict:
        for name, matrix in zip("AB", matrices, strict=False):
            (self.folder / name).write_text(form(matrix))
        result = self.json_of(f"{line} {' '.join('AB'[: len(matrices)])} --field 0 -t 1")
        if "matrix" in result:
            given = result["matrix"]
            result["matrix"] = [[Fraction(x) for x in row] for row in given]
            self.assertEqual([list(map(str, row)) for row in result["matrix"]], given)
        return result

    def check(self, a: Matrix, options: str = "", form=as_rows) -> None:
        rref, pivots, det = eliminate(a)
        self.assertEqual(self.result(f"rref {options}", a, form=form)["matrix"], rref)
        self.assertEqual(self.result(f"rank {options}", a, form=form)["rank"], len(pivots))
        profile = self.result(f"profile {options}", a, form=form)
        self.assertEqual(profile["column_profile"], [j + 1 for j in pivots])
        self.assertEqual(profile["row_profile"], [i + 1 for i in eliminate(transpose(a))[1]])
        kernel = self.result(f"kernel {options}", a, form=form)["matrix"]
        self.assertEqual(len(kernel), len(a[0]) - len(pivots))
        if kernel:
            self.assertEqual(eliminate(kernel)[0], kernel)
            self.assertFalse(any(map(any, product(a, transpose(kernel)))))
        if len(a) == len(a[0]):
            self.assertEqual(self.result(f"det {options}", a, form=form)["det"], str(det))

    def test_random_matrices(self) -> None:
        rng = random.Random(1)
        for number in range(12):
            rows, inner = rng.randint(1, 8), rng.randint(1, 8)
            cols = rows if number % 2 else rng.randint(1, 8)
            bits, below = rng.choice([0, 3, 32, 70]), rng.choice([1, 9])
            left = random_matrix(rng, rows, inner, bits, below)
            right = random_matrix(rng, inner, cols, 1, below)
            form = (as_rows, as_sms, as_sms)[number % 3]
            a = self.result("mul", left, right, form=form)["matrix"]
            self.assertEqual(a, product(left, right))
            self.check(a, ("", "--verify", "--exact", "")[number % 4], form)
            x = self.result("linsolve", left, a, form=form)["matrix"]
            self.assertEqual(product(left, x), a)

    def test_lifting_and_the_divisor_of_a_determinant(self) -> None:
        rng = random.Random(2)
        a = random_matrix(rng, 24, 24, 32)
        a[0][:3] = map(Fraction, (2**32 - 1, -(2**32), 2**200))
        b = random_matrix(rng, 24, 2, 8, 3)
        self.assertEqual(product(a, self.result("linsolve", a, b)["matrix"]), b)
        self.assertEqual(self.result("det", a)["det"], str(eliminate(a)[2]))
        self.assertEqual(
            self.result("kernel", [a[1], *a[1:]])["matrix"], self.result("kernel", a[1:])["matrix"]
        )

    def test_products_on_the_engine(self) -> None:
        rng = random.Random(3)
        a, b = random_matrix(rng, 26, 26, 40, 3), random_matrix(rng, 26, 26, 9, 3)
        self.assertEqual(self.result("mul", a, b)["matrix"], product(a, b))
        edge = [[Fraction(1 - 2**45)] * 32] * 32
        self.assertEqual(self.result("mul", edge, edge)["matrix"][5][7], 32 * edge[0][0] ** 2)

    def test_a_hilbert_matrix(self) -> None:
        n = 30
        a = [[Fraction(1, i + j + 1) for j in range(n)] for i in range(n)]
        inverse = self.result("inverse", a)["matrix"]
        self.assertEqual(sum(map(sum, inverse)), n * n)
        self.assertEqual(inverse[-1][-1], (2 * n - 1) * math.comb(2 * n - 2, n - 1) ** 2)
        reciprocal = math.prod((2 * k + 1) * math.comb(2 * k, k) ** 2 for k in range(n))
        for options in "", "--exact":
            self.assertEqual(self.result(f"det {options}", a)["det"], f"1/{reciprocal}")

    def test_an_unlucky_prime(self) -> None:
        p, big = first_prime(5), 3**99
        for rows in (
            [[1, 1], [1, 1 + p]],  # the rank falls
            [[p, 1, 2]],  # the pivot moves
            [[1, p]],  # an entry vanishes
            [[p, big, 0], [0, 1, big + 1]],  # lifting finds an entry before a pivot
            [[big, 1], [big, 1 + p]],  # lifting ignores a row that matters
        ):
            a = [list(map(Fraction, row)) for row in rows]
            self.check(a, "--seed 5")
            self.run_command("rref A --field 0 --seed 5 --stats")
            self.assertRegex(self.messages, r"unlucky.*\nrational +\d+ +1 ")

    def test_formats(self) -> None:
        expected = "1/4 -3/2000\n3/2000 100000000000000000000000\n"
        (self.folder / "I").write_text("1 0\n0 1\n")
        for text in (
            "0.25 -1.5e-3\n.0015 1E23\n",
            'first,second\r\n"2/8",-0.00150\r\n3/2e3,1e+23\r\n',
            "[[1/4, -3/2000], [15e-4, 10^23]]",
            "2 2 M\n2 2 1e23\n1 1 1/3\n1 2 -.0015\n1 1 -1/12\n2 1 .0015\n0 0 0\n",
            f"{MARKET} array real general\n2 2\n.25\n1.5e-3\n-1.5e-3\n1e23\n",
        ):
            self.assertEqual(self.run_command("mul - I --field 0", text), expected)
        for text in (
            "array real skew-symmetric\n2 2\n",
            "coordinate real skew-symmetric\n2 2 1\n2 1 ",
        ):
            skew = self.run_command("mul - I --field 0", f"{MARKET} {text}0.5\n")
            self.assertEqual(skew, "0 -1/2\n1/2 0\n")

    def test_integers_at_the_edge_of_a_word(self) -> None:
        (self.folder / "I").write_text("1\n")
        for n in 0, -1, 10**19 - 1, 1 - 10**19, 2**64, -(10**20) + 1:
            self.assertEqual(self.run_command("mul - I --field 0", f"{n}\n"), f"{n}\n")
        self.assertEqual(self.run_command("mul - I --field 0", "-0\n007\n"), "0\n7\n")

    def test_sparse_matrices_stay_small(self) -> None:
        n = 5000
        entries = "".join(f"{i} {i} {i}\n" for i in range(1, n + 1))
        inverse = self.run_command("inverse - --field 0 --memory 8M", f"{n} {n} M\n{entries}0 0 0")
        self.assertTrue(inverse.endswith(f"\n{n} {n} 1/{n}\n"))
        self.assertTrue(self.run_command("inverse - --field 0", inverse).endswith(entries))
        huge = "2000000000 2000000000 M\n7 5 1/2\n7 1999999999 3\n9 5 1e30\n0 0 0\n"
        self.assertEqual(self.run_command("rank - --field 0 --memory 8M --exact", huge), "2\n")
        self.assertEqual(self.run_command("det - --field 0 --memory 8M", huge), "0\n")
        rref = self.run_command("rref - --field 0 --memory 8M", huge)
        self.assertTrue(rref.endswith("2 2000000000 2\n1 5 1\n2 1999999999 1\n"))

    def test_no_entries(self) -> None:
        for command, answer in ("det", "1\n"), ("rank", "0\n"):
            self.assertEqual(self.run_command(f"{command} - --field 0", "[]"), answer)
        self.check([[Fraction(0)] * 3] * 3)

    def test_refusals(self) -> None:
        (self.folder / "B").write_text("1\n3\n")
        for line, text, message in [
            ("inverse -", "1/2 1\n1 2\n", "its rank is 1, not 2"),
            ("linsolve - B", "1/2 1\n1 2\n", "inconsistent"),
            ("det - --json", "1 2\n", "1 x 2"),
            ("rank -", "1 2\n3 4/0\n", ":2:"),
            ("rank -", "1 2\n3 a\n", ":2:"),
        ]:
            self.assertEqual(self.run_command(f"{line} --field 0", text, status=2), "")
            self.assertIn(message, self.messages)
