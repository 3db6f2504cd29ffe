"""Betti numbers. gfelim's time is its whole process; GUDHI's leaves out Python and the reading."""

import json
import sys
from importlib import metadata
from pathlib import Path

from bench.model import Case, Job, Tool


class Gfelim(Tool):
    name = "gfelim"

    def command(self, job: Job) -> list[str]:
        return ["betti", str(job.path), "--field", str(job.case.field)]

    def answer(self, job: Job, output: Path) -> str:
        rows = [line.split() for line in output.read_text().splitlines()]
        return str([int(row[2]) for row in rows if row[0].isdigit()])


class Gudhi(Tool):
    """From `pip install gudhi`."""

    name = "GUDHI"

    def version(self) -> str | None:
        try:
            return metadata.version("gudhi")
        except metadata.PackageNotFoundError:
            return None

    def command(self, job: Job) -> list[str]:
        script = Path(__file__).with_name("gudhi_betti.py")
        return [sys.executable, str(script), str(job.path), str(job.case.field)]

    def answer(self, job: Job, output: Path) -> str:
        return str(json.loads(output.read_text())["betti"])

    def own_seconds(self, output: Path) -> float:
        return float(json.loads(output.read_text())["seconds"])


GFELIM, GUDHI = Gfelim(), Gudhi()


def cases(fields: tuple[int, ...], *families: str) -> list[Case]:
    return [Case("homology", family, p, GFELIM, (GUDHI,)) for family in families for p in fields]


QUICK = cases((3,), "chessboard 6 7", "matching 10", "torus 20")
FULL = cases(
    (2, 3), "chessboard 7 7", "chessboard 7 8", "matching 11", "matching 12", "torus 40", "torus 60"
)
