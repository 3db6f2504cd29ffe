"""`betti` and `ranking` from outside. The environment's GFELIM names the program."""

import json
import os
import subprocess
import tempfile
import unittest
from itertools import combinations, permutations
from pathlib import Path

PLANE = "1 2 3\n1 3 4\n1 4 5\n1 5 6\n1 2 6\n2 3 5\n3 4 6\n2 4 5\n3 5 6\n2 4 6\n"
WIDE = " ".join(map(str, range(60)))


class Commands(unittest.TestCase):
    def gfelim(self, arguments, status=0, **files):
        with tempfile.TemporaryDirectory() as folder:
            for name, text in files.items():
                Path(folder, name).write_text(text)
            command = [os.environ["GFELIM"], *arguments.split(), "--device", "cpu"]
            run = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        self.assertEqual(run.returncode, status, run.stderr)
        self.log = run.stderr
        if status:
            return run.stderr
        return json.loads(run.stdout) if "--json" in arguments else run.stdout

    def test_several_fields_place_the_torsion(self):
        two, three = self.gfelim("betti x --field 2,3 --json", x=PLANE)["fields"]
        self.assertEqual((two["betti"], two["torsion"]), ([1, 1, 1], [0, 1, 0]))
        self.assertEqual((three["betti"], three["torsion"]), ([1, 0, 0], [0, 0, 0]))
        self.assertIn("H^2 has 2-torsion", self.gfelim("betti x --field 2,3 --cohomology", x=PLANE))

    def test_the_rationals(self):
        board = self.gfelim("generate chessboard 5 5")
        for options in "", "--exact", "--verify":
            zero, three = self.gfelim(f"betti x --field 0,3 --json {options}", x=board)["fields"]
            self.assertEqual(zero["betti"], [1, 0, 0, 56, 0])
            self.assertEqual(three["torsion"], [0, 0, 1, 0, 0])
            line = f"betti x --field Q --relative y --json {options}"
            self.assertEqual(self.gfelim(line, x=PLANE, y="1 2\n2 4\n1 4\n")["betti"], [0, 0, 1])
        self.assertIn("over F_2, Q,", self.gfelim("betti x --field 2,0", x=PLANE))
        self.assertIn("finite field", self.gfelim("betti x --field 0 --cycles", 2, x=PLANE))
        line = "betti --boundaries a b --field 0"
        self.assertEqual(
            self.gfelim(f"{line} --json", a="1/2\n1\n", b="2 -1\n")["betti"], [0, 0, 0]
        )
        message = self.gfelim(f"{line} --by-columns", 2, a="1/2 1\n", b="2 1\n-1 1\n")
        self.assertIn("over Q: the boundary in column 2", message)

    def test_labels_stay_as_typed(self):
        graph = json.dumps([["007", 'a"\\'], ['a"\\', "x y"], ["x y", "007"], ["007", "z"]])
        (cycle,) = self.gfelim("betti x --cycles --json", x=graph)["cycles"][1]
        self.assertEqual({v for _, edge in cycle for v in edge}, {"007", 'a"\\', "x y"})
        top = self.gfelim("ranking x --top 1 --json", x=graph)["top"]
        self.assertEqual(top, [{"rank": 1, "simplices": [["007"]]}])

    def test_boundary_matrices(self):
        klein = {"a": "0\n0\n", "b": "2 0\n"}
        result = self.gfelim("betti --boundaries a b --field 2,3 --cycles --json", **klein)
        self.assertEqual([entry["betti"] for entry in result["fields"]], [[1, 2, 1], [1, 1, 0]])
        self.assertEqual(result["fields"][1]["cycles"][1], [[["1", 2]]])
        result = self.gfelim("betti --boundaries a b --by-columns --json", a="0 0\n", b="2\n0\n")
        self.assertEqual(result["betti"], [1, 2, 1])
        self.assertIn(
            "transposes", self.gfelim("betti --boundaries a b", 2, a="0 0\n", b="1 1\n1 1\n")
        )
        message = self.gfelim("betti --boundaries a b", 2, a="1\n1\n", b="1 1\n1 0\n")
        self.assertIn("row 2 of matrix 2", message)

    def test_low_dimensions_of_a_wide_facet(self):
        clique = "".join(f"{a} {b}\n" for a, b in combinations(range(60), 2))
        for option, text in (("", WIDE), ("--flag", clique), ("--nerve", "1 2\n" * 60)):
            result = self.gfelim(f"betti x {option} --max-dim 1 --json", x=text)
            self.assertEqual((result["betti"], result["faces"]), ([1, 0], [60, 1770]))
            self.assertIsNone(result["euler"])
            self.assertIn("60 vertices", self.gfelim(f"betti x {option}", 3, x=text))
            self.assertIn("60 vertices", self.gfelim(f"betti x {option} --max-dim 9", 3, x=text))
        self.assertEqual(self.gfelim("ranking x --json", x=WIDE)["histogram"], {"0": 60})

    def test_bad_input_is_named(self):
        for subcomplex, named in (("1 4", "face 1, 4"), ("3 9", "vertex 9"), ("1 2 3 4", "3, 4")):
            message = self.gfelim("betti x --relative a", 2, x="1 2 3\n3 4\n", a=subcomplex)
            self.assertIn(named, message)
        self.assertIn("too many sets", self.gfelim("ranking x --order 30", 3, x=WIDE))
        self.assertIn("at least 1", self.gfelim("ranking x --order 0", 2, x=WIDE))
        self.assertIn("not both", self.gfelim("betti x --nerve --flag", 2, x=PLANE))
        self.assertIn("6", self.gfelim("betti x --field 2,6", 2, x=PLANE))

    def test_extreme_orders(self):
        self.assertEqual(self.gfelim("ranking x --order 60 --json", x=WIDE)["max"], -1)
        self.assertIsNone(self.gfelim("ranking x --order 61 --json", x=WIDE)["max"])

    def test_fresh_eliminations_agree_with_updates(self):
        """By symmetry, the pairs of squares in one line have one rank, and the others another."""
        board = [[5 * row + col for row, col in enumerate(p)] for p in permutations(range(5))]
        options = "--degree 3 --order 2 --field 3 --stats --json"
        result = self.gfelim(f"ranking x {options}", x=json.dumps(board))
        self.assertIn(sorted(result["histogram"].values()), ([100, 200], [300]))
        self.assertRegex(self.log, r"ranking +25 +300 +[1-9][0-9]? ")
