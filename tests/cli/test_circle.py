"""Circles against the closed form and against counting; sweeps; twins.

GFELIM_CIRCLES_BELOW sets the bound on the sizes of the fields."""

import csv
import itertools
import json
import math
import os
import signal
import time
from collections import Counter
from xml.etree import ElementTree

import test_cli

BOUND = int(os.environ.get("GFELIM_CIRCLES_BELOW", "130"))


def prime_powers(bound):
    primes = [p for p in range(2, bound) if all(p % d for d in range(2, math.isqrt(p) + 1))]
    return sorted((p**k, p) for p in primes for k in range(1, bound.bit_length()) if p**k < bound)


def parse(text, p):
    """The coefficients by the exponents of x and y."""
    terms = {}
    for term in text.replace("-", "+-").split("+"):
        coefficient, powers = -1 if term[0] == "-" else 1, {"x": 0, "y": 0}
        for factor in term.lstrip("-").split("*"):
            if factor.isdigit():
                coefficient *= int(factor)
            else:
                powers[factor[0]] = int(factor[2:] or 1)
        terms[powers["x"], powers["y"]] = coefficient % p
    return terms


def closed_form(q, p, count):
    if p == 2:
        return [parse(f"y^{q}+y", p), parse("x+y+1", p)]
    m = count // 2 - 1
    u = {m - 2 * j: math.comb(m - j, j) * pow(-4, -j, p) for j in range(m // 2 + 1)}
    first = {(0, k): u.get(k - 2, 0) - u.get(k, 0) for k in range(m + 3)}
    basis = [first, {(1, k): c for k, c in u.items()}, parse("x^2+y^2-1", p)]
    return [{powers: c % p for powers, c in f.items() if c % p} for f in basis]


class Circles(test_cli.Command):
    def test_each_prime_power_by_both_methods(self):
        for q, p in prime_powers(BOUND):
            result = self.json_of(f"circle {q} --basis --points")
            points = {tuple(point) for point in result["points"]}
            self.assertEqual(int(result["count"]), len(points), q)
            self.assertEqual(int(result["diagonal"]), sum(x == y for x, y in points), q)
            if q == p:
                squares = Counter(x * x % p for x in range(p))
                count = sum(n * squares[(1 - square) % p] for square, n in squares.items())
                self.assertEqual(len(points), count, q)
                self.assertTrue(all((int(x) ** 2 + int(y) ** 2) % p == 1 for x, y in points), q)
            expected = closed_form(q, p, len(points))
            for found in result, self.json_of(f"circle {q} --basis --method f4"):
                self.assertEqual([parse(f, p) for f in found["basis"]], expected, q)

    def test_a_large_circle_is_verified(self):
        result = self.json_of("circle 10007 --leading --verify --order grevlex")
        self.assertEqual(result["basis"], ["x^2", "x*y^5003", "y^5005"])

    def test_spheres(self):
        for p, n in itertools.product((2, 3, 5, 7), (3, 4, 5)):
            space = itertools.product(range(p), repeat=n)
            points = [[str(x) for x in v] for v in space if sum(x * x for x in v) % p == 1]
            result = self.json_of(f"circle {p} --dim {n} --points")
            self.assertEqual(result["points"], points)
            self.assertEqual(int(result["count"]), len(points))
            self.assertEqual(int(result["diagonal"]), sum(v[0] == v[1] for v in points))

    def test_refusals(self):
        for line, status, message in [
            ("circle 100", 2, "2^2 * 5^2"),
            ("circle 7 --dim 1", 2, "2 to 4096"),
            ("circle 2305843009213693951 --points", 3, "7.4e19 bytes"),
            ("circle 10000019 --basis --memory 100M", 3, "4.8e8 bytes"),
            ("circle 101 --dim 40 --basis", 3, "bytes"),
            ("twins 1e9", 2, "whole number"),
            ("twins 18000000000000", 3, "2^44"),
            ("sweep 9 3", 2, "FIRST <= LAST"),
        ]:
            self.assertEqual(self.run_command(line, status=status), "")
            self.assertIn(message, self.messages)

    def test_twins(self):
        for bound, twins, siamese in (0, 0, 0), (5, 0, 0), (6, 1, 1), (13, 2, 1), (14, 3, 2):
            result = self.json_of(f"twins {bound}")
            self.assertEqual((result["twins"], result["siamese"]), (twins, siamese))
        self.assertEqual(self.json_of("twins 100000000")["twins"], 440312)


class Sweeps(test_cli.Command):
    def rows(self, name):
        text = (self.folder / name).read_text()
        return json.loads(text)["rows"] if "json" in name else [*csv.DictReader(text.splitlines())]

    def test_rows(self):
        rows = self.json_of("sweep 1 100")["rows"]
        self.assertEqual([(row["q"], row["p"]) for row in rows], prime_powers(101))
        self.assertEqual(rows[8]["leading"], "y^7 x*y^5 x^2")
        for row in rows:
            self.assertTrue(row["leading_power"] and row["bytes"] and row["rows"])
            self.assertEqual(row["steps_of_two"], True if row["q"] % 2 else None)
            if row["p"] != 2:
                self.assertEqual(row["ends_in_minus_y"], row["q"] % 4 == 1 or row["p"] == 3)
        vanishing = [row["q"] for row in rows if row["vanishing"] and row["q"] == row["p"]]
        self.assertEqual(vanishing, [17, 41, 73, 89, 97])

    def test_an_interrupted_sweep_resumes(self):
        for name in "rows.csv", "rows.json":
            path = self.folder / name
            process = self.start(f"sweep 2 1000000 --rows {name}")
            while process.poll() is None and (not path.exists() or path.stat().st_size < 2000):
                time.sleep(0.01)
            process.send_signal(signal.SIGINT)
            self.assertIn(process.wait(30), (130, -signal.SIGINT))
            kept = self.rows(name)
            path.write_text(path.read_text()[:-20])  # as after a crash
            last = int(kept[-1]["q"]) + 30
            self.run_command(f"sweep 2 {last} --rows {name} --svg plot.svg")
            rows = self.rows(name)
            self.assertEqual(rows[: len(kept) - 1], kept[:-1])
            self.assertEqual(
                [int(row["q"]) for row in rows], [q for q, _ in prime_powers(last + 1)]
            )
            marks = ElementTree.parse(self.folder / "plot.svg").findall("{*}circle")
            self.assertEqual(len(marks), len(rows) + 2)

    def test_rows_that_a_spreadsheet_saved(self):
        path = self.folder / "rows.csv"
        self.run_command("sweep 2 7 --rows rows.csv")
        text = path.read_text()
        quoted = ['"' + '", "'.join(row).upper() + '",' for row in csv.reader(text.splitlines())]
        path.write_bytes("\r\n".join(["\ufeff" + quoted[0], " ", *quoted[1:], ",,", ""]).encode())
        self.assertEqual(self.json_of("sweep 3 9 --rows rows.csv")["kept"], 7)
        for other in text.replace("\n", "\r"), text.replace(",", ";"):
            path.write_bytes(other.encode())
            self.run_command("sweep 2 9 --rows rows.csv", status=2)
            self.assertEqual(path.read_bytes(), other.encode())

    def test_another_file_is_left_alone(self):
        self.run_command("sweep 2 9 --rows in", status=2)
        self.assertIn("line 1", self.messages)
        self.assertEqual((self.folder / "in").read_text(), test_cli.CIRCLE)
