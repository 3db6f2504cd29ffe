"""A suite is a list of cases. Each module has the tools and the cases of one kind of job."""

from bench.model import Case
from bench.suites import circle, groebner, homology, linalg, sudoku, syzygies

SUITES: dict[str, list[Case]] = {
    "quick": groebner.QUICK + homology.QUICK,
    "groebner": groebner.FULL,
    "rationals": groebner.RATIONALS,
    "solve": groebner.SOLVE,
    "syzygies": syzygies.FULL,
    "sudoku": sudoku.FULL,
    "circle": circle.FULL,
    "homology": homology.FULL,
    "linalg": linalg.FULL,
    "linalg-small": linalg.SMALL,
}
