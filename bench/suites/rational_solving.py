"""Solutions of systems, and matrices, over Q."""

import hashlib
import json
import sys
from pathlib import Path

from bench.model import Case, Job, Tool
from bench.suites.groebner import Msolve, Solve
from bench.suites.linalg import SOURCES, PythonFlint


class RealSolve(Solve):
    def answer(self, job: Job, output: Path) -> str:
        return str(json.loads(output.read_text())["real_count"])


class MsolveReal(Msolve):
    def command(self, job: Job) -> list[str]:
        return [str(self.program()), *f"-p 64 -t {job.threads} -f".split(), str(job.path)]

    def answer(self, job: Job, output: Path) -> str:
        """Each box but the last ends in "]]," and the last in "]]]"."""
        text = "".join(output.read_text().split())
        return str(text.count("]],") + ("[[[" in text))


class Operation(Tool):
    """The whole process, with its reading and writing. The group names the command."""

    name = "gfelim"

    def command(self, job: Job) -> list[str]:
        return [job.case.group.split()[0], str(job.path), "--field", "0"]

    def answer(self, job: Job, output: Path) -> str:
        return hashlib.sha256(output.read_bytes()).hexdigest()


class FlintOperation(PythonFlint):
    """By its own clock, on the operation alone."""

    def command(self, job: Job) -> list[str]:
        script = str(SOURCES / "over_q_with_python_flint.py")
        return [sys.executable, script, job.case.group.split()[0], str(job.path), str(job.threads)]

    def answer(self, job: Job, output: Path) -> str:
        return str(json.loads(output.read_text())["digest"])


SYSTEMS = "katsura 8", "katsura 9", "katsura 10", "cyclic 6", "eco 10", "noon 5"
MATRICES = ("det", 500, 500), ("inverse", 150, 150), ("rref", 150, 200), ("rref", 500, 501)

FULL = [
    *(Case("real solutions", f"{name} 0", 0, RealSolve(), (MsolveReal(),)) for name in SYSTEMS),
    *(
        Case(f"{name} over Q", f"dense {rows} {cols} 0 251 1", 0, Operation(), (FlintOperation(),))
        for name, rows, cols in MATRICES
    ),
]
