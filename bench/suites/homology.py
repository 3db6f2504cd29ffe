"""Betti numbers and rankings. gfelim's time is its whole process; the peers' times leave out Python
and the reading."""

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


class Ranking(Tool):
    name = "gfelim"

    def __init__(self, order: int) -> None:
        self.order = order

    def command(self, job: Job) -> list[str]:
        return ["ranking", str(job.path), "--order", str(self.order)]

    def answer(self, job: Job, output: Path) -> str:
        return output.read_text().split()[1]


class PythonPeer(Tool):
    """A script beside this file, which needs a package and prints `key` and "seconds" as JSON."""

    def __init__(self, name: str, package: str, script: str, key: str) -> None:
        self.name, self.package, self.script, self.key = name, package, script, key

    def version(self) -> str | None:
        try:
            return metadata.version(self.package)
        except metadata.PackageNotFoundError:
            return None

    def command(self, job: Job) -> list[str]:
        script = Path(__file__).with_name(self.script)
        return [sys.executable, str(script), str(job.path), str(job.case.field)]

    def answer(self, job: Job, output: Path) -> str:
        return str(json.loads(output.read_text())[self.key])

    def own_seconds(self, output: Path) -> float:
        return float(json.loads(output.read_text())["seconds"])


GFELIM = Gfelim()
GUDHI = PythonPeer("GUDHI", "gudhi", "gudhi_betti.py", "betti")
NETWORKX = PythonPeer("networkx (from a sample)", "networkx", "networkx_ranking.py", "sets")
PRIMES = (2, 3, 32003)


def cases(
    fields: tuple[int, ...], *families: str, peers: tuple[Tool, ...] = (GUDHI,)
) -> list[Case]:
    return [Case("homology", family, p, GFELIM, peers) for family in families for p in fields]


QUICK = cases((3,), "chessboard 6 7", "matching 10", "torus 20")
# The tori have about 10^5, 10^6 and 10^7 facets.
FULL = [
    *cases(PRIMES, "chessboard 7 7", "chessboard 7 8", "matching 11", "matching 12"),
    *cases(PRIMES, "chessboard 8 8", "matching 13", peers=()),
    *cases(PRIMES, "torus 26", "torus 56"),
    *cases(PRIMES, "torus 121", peers=()),
    Case("ranking of order 2", "grid 3000 1", 2, Ranking(2), (NETWORKX,)),
    *(Case("ranking of order 1", f"grid {10**e} 1", 2, Ranking(1), ()) for e in (5, 6, 7)),
]
