"""The installed package's homology, ranking and covers, against GUDHI, networkx and brute force."""

import itertools
import tempfile
import unittest
from collections import Counter
from pathlib import Path

import gfelim
import gudhi
import networkx as nx
import numpy as np
import scipy.sparse

PLANE = [tuple(map(int, str(face))) for face in (124, 126, 134, 135, 156, 235, 236, 245, 346, 456)]


class Topology(unittest.TestCase):
    def test_a_simplex_tree_agrees_with_gudhi(self) -> None:
        points = np.random.default_rng(2).random((60, 3))
        tree = gudhi.RipsComplex(points=points, max_edge_length=0.36).create_simplex_tree(3)
        tree.compute_persistence(3, persistence_dim_max=True)
        self.assertEqual(gfelim.betti(tree, 3), tree.betti_numbers())
        self.assertEqual(gfelim.betti(tree.get_filtration(), 3), tree.betti_numbers())
        self.assertGreater(tree.betti_numbers()[1], 0)
        graph = nx.Graph(simplex for simplex, _ in tree.get_skeleton(1) if len(simplex) == 2)
        graph.add_nodes_from(range(60))
        self.assertEqual(gfelim.betti(graph, 3, flag=True, max_dim=2), tree.betti_numbers()[:3])

    def test_any_value_is_a_vertex(self) -> None:
        labels = [None, "a b", "a_b", (1, "]"), -1, 1.5, '"']
        renamed = ({labels[vertex] for vertex in face} for face in PLANE)
        for given in (PLANE, np.array(PLANE), renamed):
            self.assertEqual(gfelim.betti(given), [1, 1, 1])
        self.assertEqual(gfelim.betti(PLANE, 3, reduced=True), [0, 0, 0])
        self.assertEqual(gfelim.betti([[1], ["1"], [1.0], []]), [2])
        self.assertEqual((gfelim.betti([]), gfelim.betti(nx.Graph())), ([], []))
        self.assertEqual(gfelim.betti(nx.MultiDiGraph([(0, 1), (1, 0), (2, 2)])), [2, 0])

    def test_cycles_relative_homology_and_nerves(self) -> None:
        rim = [("u", "v"), ("v", "w"), ("w", "u")]
        found = gfelim.homology(rim, 3, reduced=True, cycles=True, cocycles=True)
        self.assertEqual(found.cycles, [[], [{("u", "v"): 1, ("u", "w"): 2, ("v", "w"): 1}]])
        self.assertEqual((found.faces, found.euler, len(found.cocycles[1])), ([3, 3], 0, 1))
        self.assertEqual(gfelim.betti([("w", "v", "u")], relative=rim), [0, 0, 1])
        found = gfelim.homology([(), *rim], nerve=True, cycles=True)
        self.assertEqual(found.cycles[1], [{(1, 2): 1, (1, 3): 1, (2, 3): 1}])
        boundary = nx.incidence_matrix(nx.petersen_graph(), oriented=True)
        self.assertEqual(gfelim.chain_betti([boundary], 5, by_columns=True), [1, 6])
        self.assertEqual(gfelim.stanley_reisner(rim), [("u", "v", "w")])

    def test_a_ranking_agrees_with_networkx(self) -> None:
        graph = nx.relabel_nodes(nx.gnm_random_graph(14, 16, seed=3), lambda v: (v, "bus"))
        before = nx.number_connected_components(graph)
        ranks = {
            frozenset(pair): nx.number_connected_components(graph.subgraph(graph.nodes - pair))
            - before
            for pair in itertools.combinations(graph, 2)
        }
        found = gfelim.ranking(graph, order=2, top=1000)
        self.assertEqual(found.histogram, Counter(ranks.values()))
        self.assertEqual({frozenset(v for (v,) in pair): r for r, pair in found.top}, ranks)

    def test_covers_agree_with_brute_force(self) -> None:
        graph = nx.relabel_nodes(nx.gnm_random_graph(9, 11, seed=5), lambda v: f"bus {v}")
        graph.add_nodes_from(["lone", "alone"])
        subsets = [set(s) for n in range(12) for s in itertools.combinations(graph, n)]
        zones = [["lone", "bus 1"], ["bus 4", "bus 5"]]
        for model, observes in (
            ("edges", lambda units: all(units & set(edge) for edge in graph.edges)),
            ("buses", lambda units: nx.is_dominating_set(graph, units)),
        ):
            valid = [s for s in subsets if observes(s) and all(s & set(zone) for zone in zones)]
            valid = [s for s in valid if "bus 0" in s and "bus 2" not in s]
            least = [s for s in valid if len(s) == len(valid[0])]
            minimal = [s for s in valid if not any(other < s for other in valid)]
            rules = {"model": model, "require": ["bus 0"], "forbid": ["bus 2"], "zones": zones}
            found = gfelim.cover(graph, **rules, list_minimum=True, list_minimal=True, ranks=True)
            self.assertCountEqual(map(set, found.minimum_covers), least)
            self.assertCountEqual(map(set, found.minimal_covers), minimal)
            self.assertEqual((found.minimum_count, found.minimal_count), (len(least), len(minimal)))
            self.assertIn(set(found.cover), least)
            self.assertEqual({v for v, r in found.ranks.items() if r == 0}, set().union(*least))
        self.assertEqual(gfelim.cover(nx.empty_graph(3)).minimum, 0)

    def test_the_vertices_of_a_file_are_its_labels(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "path.csv")
            path.write_text("from,to,km\n10,20,5\n20,30,7\n")
            with self.assertWarns(gfelim.GfelimWarning) as caught:
                found = gfelim.cover(path, forbid=[20], outage=["30"])
        self.assertEqual((found.cover, found.observed), (("10", "30"), 2))
        self.assertEqual(caught.filename, __file__)

    def test_mistakes_are_named(self) -> None:
        for call, error, message in (
            (lambda: gfelim.betti([1, 2]), TypeError, "a face is a collection"),
            (lambda: gfelim.betti(["ab"]), TypeError, "not a str"),
            (lambda: gfelim.betti(scipy.sparse.identity(2)), TypeError, "no list of faces"),
            (lambda: gfelim.betti(1 - np.eye(4)), gfelim.InputError, "adjacency matrix"),
            (lambda: gfelim.betti(PLANE, relative=[[7]]), gfelim.InputError, "vertex 7"),
            (lambda: gfelim.betti(PLANE, relative=[[1, 2, 3]]), gfelim.InputError, "1, 2, 3"),
            (lambda: gfelim.cover(PLANE, require=[9]), gfelim.InputError, "no vertex 9"),
            (lambda: gfelim.ranking(PLANE, top=-1), gfelim.InputError, "top is negative"),
        ):
            with self.subTest(message):
                self.assertRaisesRegex(error, message, call)
