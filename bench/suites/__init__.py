"""A suite is a list of cases. Each module has the tools and the cases of one kind of job."""

from bench.model import Case
from bench.suites import (
    circle,
    groebner,
    homology,
    ideals,
    linalg,
    rational_solving,
    resolutions,
    sudoku,
    syzygies,
)

SUITES: dict[str, list[Case]] = {
    "quick": groebner.QUICK + homology.QUICK,
    "groebner": groebner.FULL,
    "rationals": groebner.RATIONALS,
    "solve": groebner.SOLVE,
    "rational-solving": rational_solving.FULL,
    "ideals": ideals.FULL,
    "ideals-methods": ideals.EVERY_METHOD,
    "resolutions": resolutions.FULL,
    "syzygies": syzygies.FULL,
    "sudoku": sudoku.FULL,
    "circle": circle.FULL,
    "homology": homology.FULL,
    "linalg": linalg.FULL,
    "linalg-small": linalg.SMALL,
}
