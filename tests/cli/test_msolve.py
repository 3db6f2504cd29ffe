"""gfelim-msolve, as Sage and Macaulay2 call it, and against msolve where that is installed."""

import json
import re
import shutil
import subprocess
import unittest
from fractions import Fraction
from pathlib import Path

from test_cli import PROGRAM, Command

STAND_IN = str(Path(PROGRAM).with_name("gfelim-msolve"))
SYSTEM = "x,y,z\n{}\nx^2+y^2+z-1,\n2*x*y-3,\nx-5*z\n"
SATURATED = "x,y\n{}\nx^2*y-x,\nx*y^2-x,\nx\n"
REDUCED = "x,y\n{}\nx^2-y,\ny^2-1,\n3*x^3+y,\nx^2-y\n"
UNSOLVED = {
    "x,x-1": "[-1]:\n",
    "x*y-1": "[1, 2, -1, []]:\n",
    "x^2+1,y": "[0, [1,\n[]\n]]:\n",
}
HEADER = """#{} data
#---
#field characteristic: {}
#variable order:       {}
#monomial order:       {}graded reverse lexicographical
#length of basis:      {} elements sorted by increasing leading monomials
#---
"""


class Msolve(Command):
    def call(self, flags: str, system: str = "", status: int = 0, program: str = STAND_IN) -> str:
        (self.folder / "in").write_text(system)
        command = [program, "-f", "in", *flags.split()]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, timeout=20)
        self.assertEqual(done.returncode, status, f"{flags}: {done.stderr}")
        self.messages = done.stderr
        return done.stdout

    def test_the_calls_of_sage(self) -> None:
        self.assertRegex(self.call("-h"), "^\nmsolve library for polynomial system solving\n")
        self.assertEqual(
            self.call("-g 2", SYSTEM.format(101)),
            HEADER.format("Reduced Groebner basis", 101, "x, y, z", "", 4)
            + "[1*x^1+96*z^1,\n1*y^1*z^1+30,\n1*y^2+25*z^2+1*z^1+100,\n"
            "1*z^3+97*z^2+19*y^1+4*z^1]:\n",
        )
        self.assertEqual(self.messages, "")
        self.assertTrue(self.call("-g 2", "x\n7\n0").endswith("\n[0]:\n"))

    def test_the_calls_of_macaulay2(self) -> None:
        def written(flags: str, system: str) -> str:
            self.assertEqual(self.call(f"{flags} -t 2 -v 2 -o out", system), "")
            self.assertIn("took", self.messages)
            return (self.folder / "out").read_text()

        self.assertEqual(self.call("-V"), "0.10.1\n")
        self.assertEqual(
            written("-g 1 -e 1", SYSTEM.format(101)),
            HEADER.format(
                "Leading ideal", 101, "x, y, z", "eliminating first variable, blocks: ", 4
            )
            + "[y^1*z^1,\ny^2,\nz^3,\nx^1]:\n",
        )
        self.assertEqual(
            written("-g 2 -e 1", SYSTEM.format(0)),
            HEADER.format("Reduced Groebner basis", 0, "y, z", "", 3)
            + "[10*y*z-3, \ny^2+25*z^2+z-1, \n250*z^3+10*z^2+3*y-10*z]:\n",
        )
        self.assertIn("\n[1*x^1+100*y^1,\n1*y^2+100]:\n", written("-S -g 2", SATURATED.format(101)))

    def boxes(self, flags: str, system: str, program: str = STAND_IN) -> list[list[list[Fraction]]]:
        text = self.call(flags, system, program=program).removesuffix(":\n")
        text = re.sub(r" / 2\^(\d+)", lambda power: f"/{2 ** int(power[1])}", text)
        dimension, (lists, boxes) = json.loads(re.sub(r"[-\d/]+", r'"\g<0>"', text))
        self.assertEqual((dimension, lists), ("0", "1"))
        return sorted([[Fraction(end) for end in side] for side in box] for box in boxes)

    def test_real_solutions(self) -> None:
        system = "x,y\n0\nx^2-2,\n3*y-1\n"
        for flags, bits in (("", 128), ("-p 1000", 1000)):
            (first, _), ((low, high), (below, above)) = self.boxes(flags, system)
            self.assertTrue(first[1] < 0 < low and low**2 < 2 < high**2)
            self.assertTrue(below <= Fraction(1, 3) <= above)
            self.assertLess(max(high - low, above - below), Fraction(1, 2**bits))
        for polynomials, answer in UNSOLVED.items():
            self.assertEqual(self.call("-p 53", f"x,y\n0\n{polynomials}\n"), answer)

    def test_normal_forms(self) -> None:
        self.assertEqual(self.call("-n 2", REDUCED.format(101)), "[3*x^1*y^1+1*y^1,\n0]:\n")

    def test_what_it_does_not_do_is_refused_by_name(self) -> None:
        (self.folder / "out").write_text("old")
        for flags, message in {
            "": "solving over a prime field",
            "-e 1": "-e is supported only with -g",
            "-S -g 2 -n 1": "-S is supported only with -g, and without -n",
            "-P 1": "-P, a rational parametrization,",
            "-g 2 --isolate 1": "-I, the isolation of",
            "-g 2 -q 1": "-q, a signature-based algorithm,",
            "-g 2 -C": "-C, the colon ideal",
            "-g 3": "-g takes a whole number up to 2",
            "-g 2 -l 3": "-l takes 1, 2, 42 or 44",
            "-g 2 -e 3": "-e must be below the number of variables, 3",
            "-n 3": "-n needs more than 3 polynomials",
            "-g 2 -Z": "'Z'",
            "-g 2 other": "'other' belongs to no flag",
        }.items():
            self.assertEqual(self.call(f"{flags} -o out", SYSTEM.format(101), status=2), "")
            self.assertIn(message, self.messages)
        self.call("-g 2", SYSTEM.format(25), status=2)
        self.assertIn("must be a prime or 0", self.messages)
        self.assertEqual((self.folder / "out").read_text(), "old")

    @unittest.skipUnless(shutil.which("msolve"), "needs msolve")
    def test_it_prints_what_msolve_prints(self) -> None:
        if self.call("-V", program="msolve") != self.call("-V"):
            self.skipTest("msolve is of another version")
        cases = [("-S -g 2", SATURATED.format(2**30 + 3)), ("-n 2", REDUCED.format(2**30 + 3))]
        cases += [("-p 53", f"x,y\n0\n{polynomials}\n") for polynomials in UNSOLVED]
        for p in (101, 65521, 2**30 + 3, 0):
            systems = [SYSTEM.format(p), f"x,y,z\n{p}\nx,\nx+1\n", f"p_0,p_1,p_2\n{p}\np_0-p_1\n"]
            for family in ("katsura 4", "cyclic 4"):
                text = self.run_command(f"generate {family} 65521")
                systems.append(text.replace("\n65521\n", f"\n{p}\n"))
            for flags in ("-g 2 -l 2 -r 1 -s 12", "-g 1", "-g 2 -e 1", "-g 1 -e 2", "-g 2 -e 2"):
                cases += [(flags, system) for system in systems]
        for flags, system in cases:
            with self.subTest(flags=flags, system=system):
                theirs = self.call(flags, system, program="msolve")
                self.assertEqual(self.call(flags, system), theirs)

    @unittest.skipUnless(shutil.which("msolve"), "needs msolve")
    def test_its_boxes_meet_those_of_msolve(self) -> None:
        katsura = self.run_command("generate katsura 5 65521").replace("\n65521\n", "\n0\n")
        for system in (katsura, "x,y\n0\nx^2*y-3,\nx^3-5*y^2+x\n", "x,y\n0\nx^2,\ny^2-2\n"):
            ours, theirs = self.boxes("-p 60", system), self.boxes("-p 60", system, "msolve")
            self.assertEqual(len(ours), len(theirs))
            self.assertTrue(ours)
            for box in theirs:
                meets = [
                    all(a <= d and c <= b for (a, b), (c, d) in zip(box, other, strict=True))
                    for other in ours
                ]
                self.assertEqual(meets.count(True), 1)
