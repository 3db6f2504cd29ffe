"""Random systems over Q against Singular's counts and msolve's real roots, and matrices against
FLINT's. The environment's GFELIM_ROUNDS lengthens the comparison."""

import importlib
import importlib.util
import itertools
import os
import random
import re
import shutil
import subprocess
import unittest
from collections.abc import Iterator
from fractions import Fraction

import test_cli
from test_rational_matrices import Matrix, as_rows, as_sms, random_matrix

ROUNDS = int(os.environ.get("GFELIM_ROUNDS", "8"))


def polynomial(rng: random.Random, names: str, degree: int, bits: int) -> str:
    monomials = list(itertools.combinations_with_replacement(["1", *names], degree))
    chosen = rng.sample(monomials, min(len(monomials), rng.randint(3, 8)))
    terms = (
        f"{rng.choice('+-')}{rng.randint(1, 2**bits)}"
        + "".join(f"*{v}^{m.count(v)}" for v in names if v in m)
        for m in chosen
    )
    return "".join(terms).lstrip("+")


def systems(seed: int) -> Iterator[tuple[str, list[str]]]:
    rng = random.Random(seed)
    for _ in range(ROUNDS):
        names, bits = "xyz"[: rng.randint(2, 3)], rng.choice([1, 2, 8, 100])
        yield ",".join(names), [polynomial(rng, names, rng.randint(2, 3), bits) for _ in names]


def run(*command: str, given: str = "") -> str:
    return subprocess.check_output(command, input=given, text=True, timeout=60)


class Peers(test_cli.Command):
    def is_finite(self, variables: str, system: list[str]) -> bool:
        (self.folder / "in").write_text(f"{variables}\n0\n" + ",\n".join(system) + "\n")
        return bool(self.json_of("gb in --leading -t 1")["dimension"] <= 0)

    @unittest.skipUnless(shutil.which("Singular"), "needs Singular")
    def test_counts(self) -> None:
        for number, (variables, system) in enumerate(systems(1)):
            if number % 2:
                system[0] = f"(x-y)^2*({system[0]})"
            if not self.is_finite(variables, system):
                self.run_command("solve in", status=2)
                continue
            script = (
                f'LIB "primdec.lib"; ring r = 536870909, ({variables}), dp;'
                f"ideal i = std(ideal({','.join(system)}));"
                "vdim(i); vdim(std(radical(i))); quit;"
            )
            degree, distinct = map(int, run("Singular", "-q", "--no-rc", given=script).split())
            result = self.json_of("solve in --count -t 1")
            self.assertEqual((result["degree"], result["complex_count"]), (str(degree), distinct))

    @unittest.skipUnless(shutil.which("msolve"), "needs msolve")
    def test_real_solutions(self) -> None:
        for variables, system in systems(2):
            if not self.is_finite(variables, system):
                continue
            ours = self.json_of("solve in -t 1")["real_solutions"]
            text = run("msolve", "-f", str(self.folder / "in"), "-p", "256")
            numbers = re.findall(r"(-?\d+)(?: / 2\^(\d+))?", text)[2:]
            bounds = [Fraction(int(above), 2 ** int(shift or 0)) for above, shift in numbers]
            width = 2 * len(system)
            self.assertEqual(len(bounds), width * len(ours), system)
            for at in range(0, len(bounds), width):
                sides = [bounds[i : i + 2] for i in range(at, at + width, 2)]
                meets = (
                    all(
                        Fraction(a) <= high and low <= Fraction(b)
                        for (a, b), (low, high) in zip(box, sides, strict=True)
                    )
                    for box in ours
                )
                self.assertEqual(sum(meets), 1, system)

    @unittest.skipUnless(importlib.util.find_spec("flint"), "needs python-flint")
    def test_matrices(self) -> None:
        flint, rng = importlib.import_module("flint"), random.Random(3)
        for number in range(ROUNDS):
            rows, bits = rng.randint(20, 40), rng.choice([0, 4, 33, 64])
            cols = rows + rng.choice([0, 0, 1, 9, -3])
            a: Matrix = random_matrix(rng, rows, cols, bits, rng.choice([1, 4]))
            density = rng.choice([0.1, 1, 1])
            a = [[x * (rng.random() < density) for x in row] for row in a]
            (self.folder / "A").write_text((as_sms if number % 2 else as_rows)(a))
            theirs = flint.fmpq_mat([[flint.fmpq(str(x)) for x in row] for row in a])
            form, rank = theirs.rref()
            expected = [list(map(str, row)) for row in form.tolist()[:rank]]
            self.assertEqual(self.json_of("rref A --field 0 -t 1")["matrix"], expected)
            self.assertEqual(self.json_of("rank A --field 0 -t 1")["rank"], rank)
            if rows == cols:
                self.assertEqual(self.json_of("det A --field 0 -t 1")["det"], str(theirs.det()))
