"""Submodules, syzygies and cofactors, multiplied out here. Needs no other program."""

import itertools
import random
import re
import shutil
import subprocess
import unittest
from collections import Counter
from fractions import Fraction

import test_cli

VECTORS = "x,y,z\n101\n[x, y],\n[y, z],\n[z, x]\n"


def terms_of(polynomial):
    for sign, term in re.findall(r"([+-]?)([^+-]+)", polynomial):
        coefficient, powers = Fraction(sign + "1"), Counter()
        for factor in term.split("*"):
            base, _, exponent = factor.partition("^")
            if base[0].isdigit():
                coefficient *= Fraction(base)
            else:
                powers[base] += int(exponent or 1)
        yield coefficient, powers


def system(p, generators):
    return f"x,y,z\n{p}\n" + "".join(f"[{','.join(vector)}],\n" for vector in generators)


def random_vectors(rng, count, length):
    def entry():
        factors = ([str(rng.randint(1, 99)), *rng.choices("xyz", k=k)] for k in (2, 2, 1))
        return "+".join(map("*".join, factors))

    return [[entry() for _ in range(length)] for _ in range(count)]


class Modules(test_cli.Command):
    def check_combination(self, p, row, vectors):
        """That the row times the vectors is zero."""
        total = Counter()
        for factor, vector in zip(row, vectors, strict=True):
            for position, entry in enumerate(vector if factor != "0" else []):
                for (a, m), (b, n) in itertools.product(terms_of(factor), terms_of(entry)):
                    total[position, frozenset((m + n).items())] += a * b
        self.assertFalse([c for c in total.values() if (c % p if p else c)], row)

    def syzygies(self, p, generators, flags=""):
        rows = self.json_of(f"syzygies - {flags}", system(p, generators))["syzygies"]
        for row in rows:
            self.check_combination(p, row, generators)
        return rows

    def test_everything_multiplies_out_in_every_width_of_field(self):
        for seed, p in enumerate([0, 2, 251, 65521, 2**32 - 5, 2**63 - 25]):
            rng = random.Random(seed)
            generators, (vector,) = random_vectors(rng, 3, 2), random_vectors(rng, 1, 2)
            self.assertTrue(self.syzygies(p, generators, "--verify" if p else ""))
            flags = f"--cofactors --module-order {['top', 'pot'][seed % 2]}"
            found = self.json_of(f"gb - {flags}", system(p, generators))
            for element, row in zip(found["basis"], found["cofactors"], strict=True):
                self.check_combination(p, [*row, "-1"], [*generators, element])
            line = f"reduce - {flags} --poly [{','.join(vector)}]"
            found = self.json_of(line, system(p, generators))
            (form,), (row,) = found["normal_forms"], found["cofactors"]
            self.check_combination(p, [*row, "1", "-1"], [*generators, form, vector])

    def test_more_positions_than_one_digit_holds(self):
        """A power of the maximal ideal, in two bases: its syzygies are linear, and d (d + 2)."""
        powers = ["*".join(m) for m in itertools.combinations_with_replacement("xyz", 15)]
        sums = [f"{a}+2*{b}" for a, b in itertools.pairwise(powers)] + powers[-1:]
        for generators in (powers, sums):
            rows = self.json_of("syzygies - --verify", system(7, zip(generators)))["syzygies"]
            self.assertEqual((len(rows), len(rows[0])), (15 * 17, 136))
            self.check_combination(7, rows[-1], list(zip(generators)))

    def test_generators_that_are_zero_repeated_or_units(self):
        self.assertEqual(self.syzygies(7, [["0"]]), [["1"]])
        self.assertEqual(self.syzygies(7, [["x", "y"]]), [])
        self.assertEqual(len(self.syzygies(7, [["x"], ["2*x"], ["x*y"], ["3"]])), 3)
        self.assertEqual(len(self.syzygies(7, [["x+y"], ["0"], ["x+y"], ["1"]])), 3)

    def test_weights_make_the_rows_minimal(self):
        curve = [["y^2-x*z"], ["x^3-y*z"], ["z^2-x^2*y"]]
        self.assertEqual(len(self.syzygies(0, curve, "--order weights:3,4,5")), 2)

    def test_the_result_does_not_depend_on_chance(self):
        given = system(3, random_vectors(random.Random(1), 5, 2))
        for line in ("syzygies -", "gb - --cofactors"):
            flags = ("--seed 1 -t 1", "--seed 2 -t 2", "--exact")
            self.assertEqual(len({self.run_command(f"{line} {f}", given) for f in flags}), 1)

    def test_the_largest_exponent(self):
        top = f"x^{2**31}"
        self.assertEqual(len(self.syzygies(7, [[top], ["x*y"], ["y^2"]])), 2)
        self.assertEqual(len(self.syzygies(7, [[top, "0"], ["x", "0"]])), 1)
        self.run_command("syzygies -", system(7, [[top + "*y", "1"], ["1", "x"]]), status=3)
        self.assertIn("limit of 2^31", self.messages)

    def test_refusals(self):
        for line, given, message in (
            ("syzygies -", "x\n7\n[x,1],[x]", ":3:7: vector 2 has 1 entry, but the first has 2"),
            ("gb -", "x\n7\n[x,1],\n[x,1", ":4:1: this bracket is not closed"),
            ("solve -", VECTORS, "a vector of 2 entries, where an ideal is needed"),
            ("reduce - --poly [x,y,z]", VECTORS, "has 3 entries, but the module's have 2"),
            ("gb - --module-order first", VECTORS, "takes top or pot"),
            ("gb - --max-degree 3", VECTORS, "are for ideals"),
            ("gb - --cofactors --leading", VECTORS, "needs the whole basis"),
            ("syzygies - --format msolve", VECTORS, "no format for vectors"),
        ):
            self.run_command(line, given, status=2)
            self.assertIn(message, self.messages)

    @unittest.skipUnless(shutil.which("Singular"), "needs Singular")
    def test_singular_reads_a_basis_in_its_order(self):
        for order in ("top", "pot"):
            script = self.run_command(f"gb - --module-order {order} --format singular", VECTORS)
            script += "size(reduce(lead(std(M)), std(lead(M)))); nrows(M); quit;"
            printed = subprocess.check_output(["Singular", "-q"], input=script, text=True)
            self.assertEqual(printed.split(), ["0", "2"])
