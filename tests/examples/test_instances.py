"""The examples on a user's own instances. The environment's GFELIM names the program."""

import io
import itertools
import random
import re
import subprocess
import sys
import unittest
from fractions import Fraction
from importlib import import_module
from pathlib import Path
from unittest import mock

EXAMPLES = Path(__file__).parents[2] / "examples"
PUZZLE = "...8..5..7...651.935....82....53...2.........9...12....84....351.295...4..9..8..."
ROWS = [PUZZLE[i : i + 9] for i in range(0, 81, 9)]

sys.path.insert(0, str(EXAMPLES))
colouring, packing, sudoku = map(import_module, ["colouring", "packing", "sudoku"])


class Example(unittest.TestCase):
    script = ""

    def run_on(self, given, *options, status=0):
        command = [sys.executable, "-B", EXAMPLES / self.script, "-", *options]
        data = given if isinstance(given, bytes) else given.encode()
        done = subprocess.run(command, input=data, capture_output=True, timeout=100)
        self.assertEqual(done.returncode, status, done.stderr.decode())
        return (done.stderr if status else done.stdout).decode()

    def check_refusals(self, messages, *options):
        for given, message in messages.items():
            with self.subTest(given):
                self.assertIn(message, self.run_on(given, *options, status=2))

    def read(self, reader, given, *arguments):
        """Calls a script's reader in this process."""
        data = given if isinstance(given, bytes) else given.encode()
        with mock.patch("sys.stdin", io.TextIOWrapper(io.BytesIO(data))):
            return reader("-", *arguments)


class Sudoku(Example):
    script = "sudoku.py"

    def check_grids(self, text, puzzle, height, width):
        side = height * width
        digits = re.findall(r"\d", text)
        grids = ["".join(digits[i : i + side**2]) for i in range(0, len(digits), side**2)]
        for grid in grids:
            self.assertRegex(grid, f"^{puzzle}$")
            seen = set()
            for (r, c), digit in zip(itertools.product(range(side), repeat=2), grid, strict=True):
                seen |= {(r, digit), (side + c, digit), (r // height, c // width, digit)}
            self.assertEqual(len(seen), 3 * side**2)
        return len(set(grids))

    def test_one_solution(self):
        text = self.run_on(PUZZLE)
        self.assertEqual(self.check_grids(text, PUZZLE, 3, 3), 1)
        self.assertIn("only solution", text)

    def test_several_solutions(self):
        for puzzle, height, width in (("." * 16, 2, 2), ("123456" + "." * 30, 2, 3)):
            text = self.run_on(puzzle)
            self.assertEqual(self.check_grids(text, puzzle, height, width), 2)
            self.assertIn("other solutions", text)

    def test_no_solution(self):
        self.assertEqual(self.run_on("2" + PUZZLE[1:]), "There is no solution.\n")
        self.assertIn("repeat 8 in row 1", self.run_on("8" + PUZZLE[1:]))

    def test_ways_to_write_it(self):
        grid = [[int(cell) for cell in row.replace(".", "0")] for row in ROWS]
        boxed = [f"| {' '.join(r[:3])} | {' '.join(r[3:6])} | {' '.join(r[6:])} |" for r in ROWS]
        rule = "+-------+-------+-------+"
        for given in (
            PUZZLE.replace(".", "-"),
            "Grid 01\r\n" + "\r\n".join(ROWS).replace(".", "0"),
            "\n".join(ROWS).replace(".", "-"),
            "\n".join(ROWS).replace(".", "x").encode("utf-16"),
            "\ufeff# a comment\n" + "\n".join(map(",".join, ROWS)).replace(".", ""),
            "\n".join(map("\t".join, ROWS)).replace(".", ""),
            "\n".join([rule, *boxed[:3], rule, *boxed[3:6], rule, *boxed[6:], rule]),
            "\n".join(["┌───┐", *boxed, "└───┘"]).replace("|", "│").replace(".", "_"),
            str(grid),
            "board = [\n" + "".join(f"  {row},\n" for row in grid) + "]\n",
        ):
            with self.subTest(given):
                self.assertEqual(self.read(sudoku.read_grid, given), grid)

    def test_bad_grids(self):
        self.check_refusals(
            {
                "": "there are 0 cells",
                PUZZLE[1:]: "there are 80 cells",
                "\n".join([*ROWS[:8], ROWS[8][1:]]): ":9: this row has 8 cells",
                "\n".join(ROWS).replace("3", "B", 1): ":3:1: 'B' is not a digit",
                "5" + "." * 15: "has no digit 5",
            }
        )


class Colouring(Example):
    script = "colouring.py"

    def test_random_graphs_against_a_search(self):
        verdicts = set()
        for seed, (k, size) in enumerate([(2, 6), (3, 10), (3, 12), (3, 13), (3, 15), (4, 16)]):
            edges = random.Random(seed).sample(list(itertools.combinations(range(7), 2)), size)
            vertices = sorted({v for edge in edges for v in edge})
            partitions = {
                frozenset(frozenset(v for v in vertices if colours[v] == c) for c in range(k))
                for colours in itertools.product(range(k), repeat=7)
                if all(colours[u] != colours[v] for u, v in edges)
            }
            text = self.run_on(str(edges), "-k", str(k))
            verdict = ["no colouring", "only one", "are others"][min(len(partitions), 2)]
            verdicts.add(verdict)
            self.assertIn(verdict, text)
            classes = [frozenset(map(int, c.split(","))) for c in re.findall(": (.*)", text)]
            if partitions:
                self.assertIn(set(classes), [set(filter(None, p)) for p in partitions])
        self.assertEqual(len(verdicts), 3)

    def test_ways_to_write_it(self):
        graph = {"1": {"2", "3"}, "2": {"1", "3"}, "3": {"1", "2", "4"}, "4": {"3"}}
        for given in (
            "1 2\n1 3\n2 3 0.5\n3 4 # a comment\n2 1\n4\n",
            '\ufeffSource,Target,Weight\r\n1,2,1\r\n1,3,1\r\n2,3,1\r\n"3","4",2\r\n',
            "1-2, 1-3, 2-3\n3 - 4",
            "1: 2, 3\n3: 2 4\n4:",
            "edges = [(1, 2), (1, 3),\n  (2, 3), (3, 4)]",
            "{1: [2, 3], '3': ['2', '4']}",
            "c a graph\np edge 4 4\ne 1 2\ne 1 3\ne 2 3\ne 3 4\n",
            'graph G {\n node [shape=box];\n rankdir=LR;\n 1 -- 2 -- 3 -- 1 [color=red]; "3"--4\n}',
        ):
            with self.subTest(given):
                self.assertEqual(self.read(colouring.read_graph, given), graph)
        names = self.read(colouring.read_graph, 'New York,"Washington, DC"\nSaint-Denis - New York')
        self.assertEqual(names["New York"], {"Washington, DC", "Saint-Denis"})

    def test_parts_are_coloured_each_alone(self):
        self.assertIn("are others", self.run_on("a b\nc d\ne", "-k", "2"))
        self.assertIn("no colouring", self.run_on("a b\nc-d, d-e, e-c", "-k", "2"))

    def test_bad_graphs(self):
        self.check_refusals(
            {
                "# nothing": "no vertices",
                "a b\nb b": ":2: b is its own neighbour",
                "a b\nb c d": ":2: an edge has 2 ends, not 3",
                "0 1 1\n1 0 1\n1 1 0": ":1: this looks like an adjacency matrix",
                "p edge 2 1\ne 1": ":2: expected an edge",
            }
        )


def fewest_bins(sizes, capacity):
    """For each subset, the fewest full bins and then the least load of the open one."""
    best = [(0, 0)]
    for subset in range(1, 2 ** len(sizes)):
        steps = ((best[subset ^ 1 << i], w) for i, w in enumerate(sizes) if subset >> i & 1)
        best.append(min((n, x + w) if x + w <= capacity else (n + 1, w) for (n, x), w in steps))
    return best[-1][0] + 1


class Packing(Example):
    script = "packing.py"

    def check_packing(self, sizes, capacity):
        text = self.run_on(str(sizes), "--capacity", str(capacity))
        bins = [list(map(int, found.split(","))) for found in re.findall(r"\): (.*)", text)]
        self.assertCountEqual(sum(bins, []), sizes)
        self.assertLessEqual(max(map(sum, bins)), capacity)
        self.assertIn("No packing has fewer bins", text)
        return len(bins)

    def test_small_instances_against_a_search(self):
        # First fit takes a bin too many for the first; the second needs one more than its weight.
        instances = [([4, 4, 3, 3, 3, 3], 10), ([4, 4, 4, 4, 4], 10)]
        instances += [(random.Random(seed).choices(range(4, 15), k=9), 20) for seed in range(3)]
        for sizes, capacity in instances:
            self.assertEqual(self.check_packing(sizes, capacity), fewest_bins(sizes, capacity))

    def test_a_large_instance_is_repacked_in_parts(self):
        sizes = [part for cut in range(11, 19) for part in (cut, 3 * cut + 1, 99 - 4 * cut)]
        self.assertEqual(self.check_packing([*sizes[3:], 50], 100), 8)

    def test_the_lower_bound_is_one(self):
        for seed in range(200):
            sizes = random.Random(seed).choices(range(1, 13), k=6)
            bound = packing.lower_bound(list(map(Fraction, sizes)), Fraction(12))
            self.assertLessEqual(bound, fewest_bins(sizes, 12))

    def test_an_item_that_fits_nowhere(self):
        self.assertIn("no packing: piano 12 is over 10", self.run_on("cup 1\npiano 12", "-c", "10"))

    def test_ways_to_write_it(self):
        sizes = [Fraction(5, 2), Fraction(1, 10), Fraction(1, 10), 3]
        for given in (
            "capacity 3\n2.5 0.1 .1 3",
            "weights = [2.5, 0.1, 0.1, 3]\nCapacity = 3.0",
            "bin capacity: 3\n2.5\n2 x 0.1\n3\n",
            "capacity,3\r\nitem,weight\r\nbox 1,2.5\r\nx,0.1\r\ny,0.1\r\nz,3\r\n",
            "capacity 3\nsleeping bag: 2.5\ntin 2x0.1\nrope\t3",
        ):
            with self.subTest(given):
                items, capacity = self.read(packing.read_instance, given, None)
                self.assertEqual(([size for _, size in items], capacity), (sizes, 3))

    def test_bad_instances(self):
        self.check_refusals(
            {
                "1 2 3": "no capacity",
                "capacity 5": "there are 0 items",
                "capacity 0\n1": ":1: '0' is not a positive number",
                "capacity 5\n1 -2": ":2: '-2' is not a positive number",
                "capacity 5\n1 two 3": ":2: expected weights",
                "capacity 5\ntent 2\nrope": ":3: expected weights",
                "capacity 5\ntent,2,3": ":2: an item has one weight",
                "capacity 5\ntent 2,5": ":2: an item has one weight",
                "capacity 5\n2,5\n1,5": ":2: is '2,5' one weight or two",
            }
        )
