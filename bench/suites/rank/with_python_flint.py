"""The rank by python-flint, with the arguments and the output of the programs in C."""

import json
import sys
import time
from pathlib import Path

import flint


def main() -> None:
    rows, cols, p, _, threads = map(int, sys.argv[2:])
    flint.ctx.threads = threads
    matrix = flint.nmod_mat(rows, cols, p)
    with Path(sys.argv[1]).open() as file:
        for i, line in enumerate(file):
            for j, entry in enumerate(line.split()):
                matrix[i, j] = int(entry)
    start = time.perf_counter()
    rank = matrix.rank()
    print(json.dumps({"rank": rank, "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main()
