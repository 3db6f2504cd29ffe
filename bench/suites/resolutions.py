"""Betti tables of minimal resolutions. Each case names the fastest of the peers' commands for it.

The whole process is timed, but of Macaulay2, which is slow to start, the command alone.
"""

import re
import shutil
from functools import partial
from pathlib import Path

from bench.model import Case, Job, Tool
from bench.suites import groebner
from bench.suites.graded_ideals import P, system


class Gfelim(Tool):
    name = "gfelim"

    def __init__(self, *flags: str) -> None:
        self.flags = flags

    def command(self, job: Job) -> list[str]:
        return ["resolution", str(job.path), *self.flags]

    def answer(self, job: Job, output: Path) -> str:
        """The entries that are not 0, from a table as any of the three programs prints it."""
        rows = re.findall(r"^ *(\d+):(.*)", output.read_text(), re.MULTILINE)
        return " ".join(
            f"{column},{row}:{entry}"
            for row, entries in rows
            for column, entry in enumerate(entries.split())
            if entry.isdigit()
        )


GFELIM = Gfelim()


class Singular(groebner.Singular):
    def __init__(self, resolution: str, setting: str = "") -> None:
        self.resolution = resolution
        self.setting = setting

    def command(self, job: Job) -> list[str]:
        variables, characteristic, polynomials = job.path.read_text().split("\n", 2)
        script = job.path.with_name("script.sing")
        script.write_text(
            f"ring r = {characteristic}, ({variables}), dp; ideal given = {polynomials};\n"
            f'{self.setting} print(betti({self.resolution}), "betti"); quit;\n'
        )
        return ["Singular", "--quiet", "--no-rc", str(script)]

    def answer(self, job: Job, output: Path) -> str:
        return GFELIM.answer(job, output)


class Macaulay2(Gfelim):
    name = "Macaulay2"

    def __init__(self, table: str) -> None:
        self.table = table

    def version(self) -> str | None:
        return groebner.version_of("M2", "--version") if shutil.which("M2") else None

    def command(self, job: Job) -> list[str]:
        variables, characteristic, polynomials = job.path.read_text().split("\n", 2)
        field = f"ZZ/{characteristic}" if job.case.field else "QQ"
        script = job.path.with_name("script.m2")
        script.write_text(
            f"allowableThreads = 1; S = {field}[{variables.replace('_', 'u')}];\n"
            f"given = ideal({polynomials.replace('_', 'u')});\n"
            f"timed = elapsedTiming({self.table}); print timed#0; print timed#1;\n"
        )
        return ["M2", "--script", str(script)]

    def own_seconds(self, output: Path) -> float:
        return float(output.read_text().split()[0])


FRES = Singular("fres(std(given), 0)")
LRES = Singular("lres(given, 0)")
MRES = Singular("mres(given, 0)")
MINIMAL_BETTI = Macaulay2("minimalBetti given")


def table(family: str, singular: Singular = FRES, p: int = P) -> Case:
    peers = (singular, MINIMAL_BETTI) if p else (singular,)  # minimalBetti needs a prime field
    return Case("Betti tables", family, p, GFELIM, peers, source=partial(system, p=p))


FULL = [
    table("canonical 11"),
    table("gorenstein 7 5"),
    table("gorenstein 9 3"),
    table("fewnomials 6 9 3 3", MRES),
    table("fewnomials 9 11 2 2"),
    table("minors 4 6 3"),
    table("symmetric 5 2"),
    table("symmetric 6 4", LRES),
    table("veronese 2 13"),
    table("squarefree 16 40 3"),
    Case(
        "residue field to length 4",
        f"commuting 3 {P}",
        P,
        Gfelim("--residue-field", "--length", "4"),
        (
            Singular("mres(maxideal(1), 4)", "qring q = std(given);"),
            Macaulay2("betti res(coker vars(S / given), LengthLimit => 4)"),
        ),
    ),
]
