"""Generators of the syzygies, against the faster of Singular's two methods for each case.

Singular neither makes its generators minimal nor writes them; gfelim does both. So the results
cannot be compared here, as the tests compare them: a sample of gfelim's rows is multiplied out.
"""

import random
import re
from fractions import Fraction
from pathlib import Path

from bench.model import Case, Job, Tool
from bench.suites import graded_ideals
from bench.suites.graded_ideals import P, monomials
from bench.suites.groebner import Singular

SAMPLE = 4
AGREED = "syzygies"


def matrix(n: int, rows: int, cols: int, degree: int, terms: int, *, affine: bool, p: int) -> str:
    rng = random.Random(1)
    pool = [m for d in range(0 if affine else degree, degree + 1) for m in monomials(n, d)]

    def entry() -> str:
        chosen = rng.sample(pool, terms or len(pool))
        return "+".join(
            "*".join([str(rng.randrange(1, p or 10)), *(f"x{v}" for v in m)]) for m in chosen
        )

    vectors = (f"[{','.join(entry() for _ in range(cols))}]" for _ in range(rows))
    return f"{','.join(f'x{v}' for v in range(n))}\n{p}\n" + ",\n".join(vectors) + "\n"


def vectors_at_point(lines: list[str], variables: list[str], p: int) -> list[list[int]]:
    point = {name: 3 + 7 * i * i for i, name in enumerate(variables)}

    def value(polynomial: str) -> int:
        total = 0
        for sign, term in re.findall(r"([+-]?)([^+-]+)", polynomial):
            product = -1 if sign == "-" else 1
            for factor in term.split("*"):
                base, _, exponent = factor.partition("^")
                if base in point:
                    product *= point[base] ** int(exponent or 1)
                else:
                    number = Fraction(base)
                    product *= number.numerator * pow(number.denominator, -1, p)
            total += product
        return total % p

    return [[value(entry) for entry in re.findall(r"[^\[\],\s]+", line)] for line in lines]


class Syzygies(Tool):
    name = "gfelim"

    def command(self, job: Job) -> list[str]:
        return ["syzygies", str(job.path)]

    def answer(self, job: Job, output: Path) -> str:
        p = job.case.field or 2**61 - 1
        names, _, *given = job.path.read_text().splitlines()
        found = output.read_text().splitlines()[2:]
        sample = found[:: -max(len(found) // SAMPLE, 1)]
        columns = list(zip(*vectors_at_point(given, names.split(","), p), strict=True))
        for row in vectors_at_point(sample, names.split(","), p):
            if any(sum(a * b for a, b in zip(row, c, strict=True)) % p for c in columns):
                return "a row that is no syzygy"
        return AGREED


class SingularSyz(Singular):
    def __init__(self, method: str) -> None:
        self.method = method

    def command(self, job: Job) -> list[str]:
        variables, characteristic, generators = job.path.read_text().split("\n", 2)
        script = job.path.with_name("script.sing")
        script.write_text(
            f"ring r = {characteristic}, ({variables}), dp;\n"
            f"{'module' if '[' in generators else 'ideal'} given = {generators};\n"
            f'size(syz(given, "{self.method}"));\nquit;\n'
        )
        return ["Singular", "--quiet", "--no-rc", str(script)]

    def answer(self, job: Job, output: Path) -> str:
        return AGREED if int(output.read_text()) else "none"


def graded(family: str, method: str) -> Case:
    peers = (SingularSyz(method),)
    return Case("syzygies", family, P, Syzygies(), peers, source=graded_ideals.system)


def generated(family: str, p: int, method: str) -> Case:
    return Case("syzygies", family, p, Syzygies(), (SingularSyz(method),))


def vectors(family: str, p: int, method: str) -> Case:
    """'graded' or 'affine', and the variables, vectors, length, degree and terms (0 for all)."""

    def source(words: str) -> str:
        kind, *numbers = words.split()
        return matrix(*map(int, numbers), affine=kind == "affine", p=p)

    return Case("syzygies", family, p, Syzygies(), (SingularSyz(method),), source=source)


FULL = [
    graded("forms 8 10 2", "std"),
    graded("forms 5 7 4", "std"),
    graded("fewnomials 7 10 3 3", "std"),
    graded("canonical 26", "slimgb"),
    graded("minors 6 7 3", "slimgb"),
    graded("squarefree 22 700 4", "slimgb"),
    vectors("graded 5 7 3 2 0", P, "std"),
    vectors("affine 3 5 2 5 0", P, "std"),
    vectors("affine 5 7 1 4 4", P, "std"),
    vectors("graded 7 9 1 2 0", 0, "slimgb"),
]
