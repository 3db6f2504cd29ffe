"""Estimates networkx's time to remove each pair of vertices and count the components, from a random
sample of pairs. The answer is the number of pairs. Argument: FILE of edges."""

import json
import math
import random
import sys
import time

import networkx

SAMPLE = 1000

graph = networkx.read_edgelist(sys.argv[1], nodetype=int)
vertices = list(graph)
choices = random.Random(1)
start = time.perf_counter()
for _ in range(SAMPLE):
    pair = choices.sample(vertices, 2)
    edges = list(graph.edges(pair))
    graph.remove_nodes_from(pair)  # faster than a copy or a view
    networkx.number_connected_components(graph)
    graph.add_edges_from(edges)
sets = math.comb(len(vertices), 2)
print(json.dumps({"sets": sets, "seconds": (time.perf_counter() - start) * sets / SAMPLE}))
