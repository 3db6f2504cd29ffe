"""Ranks. Every tool is timed by its own clock, on the elimination alone."""

import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
from functools import cache
from importlib import metadata
from pathlib import Path

from bench.model import Case, Job, Tool

SOURCES = Path(__file__).with_name("rank")
PROGRAMS = Path(__file__).resolve().parents[2] / ".cache" / "bench"
EXTENSIONS = {243: (3, 5), 256: (2, 8)}


@cache
def processor_flags() -> list[str]:
    flags = re.search(r"flags\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return flags[1].split() if flags else []


def environment(job: Job) -> list[str]:
    """An OpenBLAS that is older than the processor would fall back on its slowest kernels."""
    settings = [f"OMP_NUM_THREADS={job.threads}", f"OPENBLAS_NUM_THREADS={job.threads}"]
    for flag, kernels in ("avx512vl", "SkylakeX"), ("avx2", "Haswell"):
        if flag in processor_flags():
            return ["env", "-u", "OPENBLAS_L2_SIZE", *settings, f"OPENBLAS_CORETYPE={kernels}"]
    return ["env", *settings]


def in_log(output: Path, pattern: str) -> str:
    """The first group of a pattern in what a tool wrote to standard error."""
    found = re.search(pattern, output.with_name("log").read_text(errors="replace"))
    if not found:
        raise ValueError(f"the log lacks /{pattern}/")
    return found[1]


class Gfelim(Tool):
    name = "gfelim"

    def command(self, job: Job) -> list[str]:
        return ["rank", str(job.path), "--field", str(job.case.field), "--stats"]

    def answer(self, job: Job, output: Path) -> str:
        return output.read_text().strip()

    def own_seconds(self, output: Path) -> float:
        # The figure is rounded to a thousandth, so this is the most that it can stand for.
        return float(in_log(output, r"(?m)^total_s +(\S+) s")) + 0.0005


class DensePeer(Tool):
    """Follows the conventions of rank/peer.h."""

    def arguments(self, job: Job) -> list[str]:
        p, degree = EXTENSIONS.get(job.case.field, (job.case.field, 1))
        _, rows, cols, *_ = job.case.family.split()
        return [str(job.path), rows, cols, str(p), str(degree), str(job.threads)]

    def answer(self, job: Job, output: Path) -> str:
        return str(json.loads(output.read_text())["rank"])

    def own_seconds(self, output: Path) -> float:
        return float(json.loads(output.read_text())["seconds"])


class Library(DensePeer):
    """A Debian package, called by a program in rank/ that is compiled for this processor."""

    def __init__(self, name: str, package: str, source: str, libraries: str) -> None:
        self.name = name
        self.package = package
        self.source = SOURCES / source
        self.libraries = [f"-l{library}" for library in libraries.split()]

    def version(self) -> str | None:
        if not shutil.which("dpkg-query"):
            return None
        query = ["dpkg-query", "--show", "--showformat=${db:Status-Status} ${Version}"]
        found = subprocess.run([*query, self.package], capture_output=True, text=True).stdout
        return found.split()[1] if found.startswith("installed") else None

    def program(self) -> Path:
        inputs = [self.source.read_text(), (SOURCES / "peer.h").read_text(), self.version()]
        digest = hashlib.sha256(repr([inputs, processor_flags()]).encode()).hexdigest()
        program = PROGRAMS / f"{self.source.stem}-{digest[:12]}"
        if not program.exists():
            print(f"compiling {self.source.name}", file=sys.stderr)
            PROGRAMS.mkdir(parents=True, exist_ok=True)
            variable, default = ("CXX", "c++") if self.source.suffix == ".cpp" else ("CC", "cc")
            compiler = [os.environ.get(variable, default), "-O3", "-DNDEBUG", "-march=native"]
            subprocess.run([*compiler, self.source, "-o", program, *self.libraries], check=True)
        return program

    def command(self, job: Job) -> list[str]:
        return [*environment(job), str(self.program()), *self.arguments(job)]


class PythonFlint(DensePeer):
    """From `pip install python-flint`, which brings a newer FLINT than Debian's."""

    name = "python-flint"

    def version(self) -> str | None:
        try:
            return metadata.version("python-flint")
        except metadata.PackageNotFoundError:
            return None

    def command(self, job: Job) -> list[str]:
        return [sys.executable, str(SOURCES / "with_python_flint.py"), *self.arguments(job)]


class Spasm(Tool):
    """SpaSM's program `rank`, on the PATH as `spasm-rank`."""

    name = "SpaSM"

    def version(self) -> str | None:
        return "(on the PATH)" if shutil.which("spasm-rank") else None

    def command(self, job: Job) -> list[str]:
        options = ["--modulus", str(job.case.field), "--matrix", str(job.path)]
        return [*environment(job), "spasm-rank", *options]

    def answer(self, job: Job, output: Path) -> str:
        return in_log(output, r"done in \S+ s rank = (\d+)")

    def own_seconds(self, output: Path) -> float:
        return float(in_log(output, r"done in (\S+) s rank"))


GFELIM, PYTHON_FLINT, SPASM = Gfelim(), PythonFlint(), Spasm()
FFPACK = Library("FFPACK", "fflas-ffpack", "with_ffpack.cpp", "openblas givaro gmpxx gmp")
FLINT = Library("FLINT", "libflint-dev", "with_flint.c", "flint gmp")
M4RI = Library("M4RI", "libm4ri-dev", "with_m4ri.c", "m4ri m")
M4RIE = Library("M4RIE", "libm4rie-dev", "with_m4rie.c", "m4rie m4ri m")

# The size, the field and the peers.
DENSE: list[tuple[int, int, tuple[Tool, ...]]] = [
    (4000, 251, (FFPACK,)),
    (4000, 32003, (FFPACK,)),
    (4000, 65521, (FFPACK,)),
    (4000, 2**31 - 1, (FLINT, PYTHON_FLINT)),
    (4000, 2**63 - 25, (FLINT, PYTHON_FLINT)),
    (20000, 2, (M4RI,)),
    (2000, 256, (FLINT, M4RIE)),
    (2000, 243, (FLINT,)),
]


def cases(shrink: int, *boundaries: str) -> list[Case]:
    """Ten dependent rows make the rank an answer that a wrong elimination would miss."""
    dense = [
        Case("dense rank", f"dense {n // shrink} {n // shrink} 10 {q} 1", q, GFELIM, peers)
        for n, q, peers in DENSE
    ]
    return dense + [Case("sparse rank", family, 42013, GFELIM, (SPASM,)) for family in boundaries]


SMALL = cases(8, "chessboard 6 7|boundary 4", "matching 10|boundary 3")
FULL = cases(1, "chessboard 7 7|boundary 5", "matching 12|boundary 4", "chessboard 7 8|boundary 5")
