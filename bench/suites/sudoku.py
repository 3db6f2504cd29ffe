"""The reduced basis of a Sudoku in 729 Boolean variables, as examples/sudoku.py sets it up."""

import subprocess
import sys
from pathlib import Path

from bench.model import Case
from bench.suites.groebner import GFELIM, Singular

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "sudoku.py"

# Random symmetric puzzles. Cells with one candidate, and digits with one place, solve the first.
PUZZLES = {
    "easy": "...8..5..7...651.935....82....53...2.........9...12....84....351.295...4..9..8...",
    "medium": "...25.4...5.19.3..82....9...6..72....1.....5....38..7...3....26..6.23.4...5.47...",
    "hard": ".....3..63......9..5..6.8...9.1.56.4...6.7...6.39.2.1...5.7..3..6......87..4.....",
}


def system(family: str) -> str:
    command = [sys.executable, "-B", str(EXAMPLE), "-", "--equations"]
    return subprocess.check_output(command, input=PUZZLES[family.split()[-1]], text=True)


FULL = [
    Case("sudoku", f"sudoku {name}", 2, GFELIM, (Singular(),), source=system) for name in PUZZLES
]
