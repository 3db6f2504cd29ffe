"""Prints GUDHI's Betti numbers of a pure complex, and its time. Arguments: FILE PRIME."""

import json
import sys
import time

import gudhi
import numpy

facets = numpy.loadtxt(sys.argv[1], dtype=numpy.int32, ndmin=2)
start = time.perf_counter()
tree = gudhi.SimplexTree()
tree.insert_batch(facets.T, numpy.zeros(len(facets)))
tree.compute_persistence(homology_coeff_field=int(sys.argv[2]), persistence_dim_max=True)
betti = tree.betti_numbers()
print(json.dumps({"betti": betti, "seconds": time.perf_counter() - start}))
