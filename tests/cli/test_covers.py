"""The commands on covers and square-free monomial ideals, and their pictures."""

import itertools
import random
from xml.etree import ElementTree

import test_cli

STAR = 'from,to\nhub,<b>&\nhub,"x, y"\nhub,a*b\n'


def edge_list(edges):
    return "".join(f"{a} {b}\n" for a, b in edges)


def matpower(buses, branches):
    rows = "".join(f"{a} {b} 0 0 0 0 0 0 0 0 1;\n" for a, b in branches)
    return f"mpc.bus = [{';'.join(map(str, buses))}];\nmpc.branch = [\n{rows}];\n"


class Covers(test_cli.Command):
    def texts_of_picture(self):
        root = ElementTree.parse(self.folder / "out.svg").getroot()
        return {element.text for element in root.findall(".//{*}text")}

    def test_a_hypergraph(self):
        result = self.json_of("cover - --list --ideal --rank --forbid 4", "1 2 3\n1 5\n3 4 5\n")
        self.assertEqual(result["covers"], [["1", "3"], ["1", "5"], ["2", "5"], ["3", "5"]])
        self.assertEqual(result["basis"], ["1*3", "1*5", "2*5", "3*5"])
        self.assertEqual(result["ranks"], {"1": 0, "2": 0, "3": 0, "4": None, "5": 0})
        self.assertEqual((result["minimal_count"], result["krull_dimension"]), ("4", 3))

    def test_isolated_buses_parallel_branches_and_loops(self):
        case = matpower([1, 2, 3, 4], [(1, 2), (2, 1), (3, 3)])
        self.assertTrue(self.run_command("cover - --list", case).endswith("covers\n1 3\n2 3\n"))
        self.assertIn("'3' is a loop", self.messages)
        self.assertEqual(self.json_of("cover - --model buses", case)["minimum"], 3)

    def test_the_worst_outage(self):
        result = self.json_of("cover - --robust", "1 2\n2 3\n3 4\n")
        self.assertEqual((result["outage"], result["cover"]), (["2"], ["1", "3"]))
        self.assertEqual(result["observed"], 3)

    def test_refusals(self):
        for options, status, message in [
            ("--require 1,99", 2, "no bus '99'"),
            ("--require 1 --forbid 1", 2, "bus 1 is both"),
            ("--forbid 1 --forbid 2", 2, "an edge needs a unit in {1, 2}"),
            ("--forbid 1,3 --zone 3,1", 2, "a zone needs a unit in {3, 1}"),
            ("--model lines", 2, "not 'lines'"),
            ("--list --limit 2", 3, "minimum covers is 3"),
            ("--svg missing/out.svg", 2, "cannot write missing/out.svg"),
        ]:
            self.run_command(f"cover - {options}", "1 2\n2 3\n3 4\n", status)
            self.assertIn(message, self.messages)

    def test_a_wide_graph_still_has_its_minimum(self):
        core = random.Random(1).sample(list(itertools.combinations(range(100), 2)), 500)
        pendants = [(v, v + 100) for v in range(100)]
        result = self.json_of("cover - --memory 4M", edge_list(core + pendants))
        self.assertEqual((result["minimum"], result["minimum_count"]), (100, None))

    def test_labels_stay_text(self):
        self.run_command("""cover - --require '"x, y",a*b' --svg out.svg""", STAR)
        self.assertLessEqual({"<b>&", "x, y", "unit", "cover rank 0"}, self.texts_of_picture())
        self.run_command("ranking - --simplex-dim 1 --svg out.svg", STAR)
        self.assertLessEqual({"<b>&", "rank 1"}, self.texts_of_picture())
        basis = self.json_of("stanley-reisner -", STAR)["basis"]
        self.assertEqual(basis, ["<b>&*x, y", '<b>&*"a*b"', 'x, y*"a*b"'])

    def test_without_graphviz(self):
        self.run_command("cover - --svg out.svg", STAR, 3, env={"PATH": str(self.folder)})
        self.assertIn("install graphviz", self.messages)
        self.assertFalse((self.folder / "out.svg").exists())

    def test_a_large_facet(self):
        facet = " ".join(map(str, range(60))) + "\n"
        self.assertEqual(self.json_of("stanley-reisner -", facet)["basis"], [])
        self.assertEqual(self.json_of("cover -", facet)["minimal_count"], "60")

    def test_the_limit_on_a_list_is_exact(self):
        cycle = edge_list((v, (v + 1) % 32) for v in range(32))
        self.assertEqual(len(self.json_of("stanley-reisner - --limit 464", cycle)["basis"]), 464)
        self.run_command("stanley-reisner - --limit 463", cycle, 3)

    def test_an_intersection_of_primes_is_the_cover_ideal(self):
        edges = [(f"x{v}", f"x{(v + 1) % 30}") for v in range(30)]
        for number, (a, b) in enumerate(edges):
            ring = ",".join(first for first, _ in edges)
            (self.folder / str(number)).write_text(f"{ring}\n2\n{a},{b}\n")
        basis = self.json_of("intersect -t 2 " + " ".join(map(str, range(30))))["basis"]
        self.assertEqual(len(basis), 4610)
        self.assertEqual(
            set(basis), set(self.json_of("cover - --ideal", edge_list(edges))["basis"])
        )

    def test_intersect(self):
        (self.folder / "a").write_text("x,y\n101\nx\n")
        self.assertEqual(self.json_of("intersect a -", "x,y\n101\n2*y\n")["basis"], ["x*y"])
        self.run_command("intersect a - --limit 1", "x,y\n101\ny^2,x^2\n", 3)
