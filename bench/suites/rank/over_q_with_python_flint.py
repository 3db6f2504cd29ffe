"""det, inverse or rref of a matrix of integers, with the digest of what gfelim would print."""

import hashlib
import json
import sys
import time
from pathlib import Path

import flint


def main() -> None:
    name, path, threads = sys.argv[1:]
    flint.ctx.threads = int(threads)
    lines = Path(path).read_text().splitlines()
    matrix = flint.fmpz_mat([list(map(int, line.split())) for line in lines])
    start = time.perf_counter()
    if name == "rref":
        result, _ = flint.fmpq_mat(matrix).rref()
    else:
        result = matrix.inv() if name == "inverse" else flint.fmpz_mat([[matrix.det()]])
    seconds = time.perf_counter() - start
    text = "".join(" ".join(map(str, row)) + "\n" for row in result.tolist())
    print(json.dumps({"digest": hashlib.sha256(text.encode()).hexdigest(), "seconds": seconds}))


if __name__ == "__main__":
    main()
