"""What `--format singular` and `--format m2` write loads in those programs, and means the same.

Each program is given the generators once more, written here in terms of its own ring's variables,
and must find that ours are their reduced basis in the order that the script sets.
"""

import itertools
import os
import re
import shutil
import subprocess
import unittest
from dataclasses import dataclass

PROGRAM = os.environ["GFELIM"]
LARGEST = 2**63 - 25
FIELDS = [2, 32003, 2**31 - 1, LARGEST, 4, 27, 251**2, 65537**2, 0]
EXTENDED = {4, 27, 251**2, 65537**2}
# Names that are words of a language, or that the script would give to something else.
NAMES = ["x y z", "R I M", "a b c", "x_1 x_2 x", "ring pi if", "o1 o2 o3", "x01 x1 E", "x2 x1 QQ"]
ORDERS = ["grevlex", "deglex", "lex", "elim:1", "weights:2,1,3"]
# In {0}, {1} and {2} for the variables, and {c} for a constant.
IDEAL = [["{0}^2+{c}*{1}*{2}-1"], ["{0}*{1}-{2}^2+{c}"], ["{1}^3-{0}*{2}"]]
MODULE = [["{0}*{1}", "{c}*{2}^2", "0"], ["{1}^2-1", "{0}", "0"], ["{2}", "{0}*{2}+{c}", "0"]]


@dataclass
class Sample:
    q: int
    names: list[str]
    order: str
    rows: list[list[str]]
    module_order: str

    @property
    def is_module(self) -> bool:
        return len(self.rows[0]) > 1

    def spell(self, names: list[str], generator: str) -> list[str]:
        constant = f"({generator}+1)" if self.q in EXTENDED else "(-5/7)"
        return [",".join(row).format(*names, c=constant) for row in self.rows]

    def gb(self, language: str, *flags: str) -> str:
        rows = self.spell(self.names, "alpha" if "a" in self.names else "a")
        lines = [f"[{row}]" if self.is_module else row for row in rows]
        command = [PROGRAM, "gb", "-", "--order", self.order, "--format", language, *flags]
        if self.is_module:
            command += ["--module-order", self.module_order]
        system = f"{','.join(self.names)}\n{self.q}\n" + ",\n".join(lines)
        done = subprocess.run(command, input=system, capture_output=True, text=True, timeout=60)
        assert done.returncode == 0, f"{self}: {done.stderr}"
        return done.stdout


def samples() -> list[Sample]:
    kinds = [(IDEAL, ""), (MODULE, "top"), (MODULE, "pot")]
    names, orders = itertools.cycle(NAMES), itertools.cycle(ORDERS)
    return [
        Sample(q, next(names).split(), next(orders), rows, module_order)
        for q in FIELDS
        for rows, module_order in kinds
    ]


def defined(pattern: str, script: str) -> str:
    return re.findall(pattern, script, re.MULTILINE)[-1]


def singular_check(sample: Sample) -> str:
    script = sample.gb("singular")
    ours = defined(r"^(?:ideal|module) (\w+) =", script)
    kind = "module" if sample.is_module else "ideal"
    rows = sample.spell(["var(1)", "var(2)", "var(3)"], "par(1)")
    given = ",".join(f"[{row}]" if sample.is_module else row for row in rows)
    return f"""{script}
        {kind} given = {given}; {kind} theirs = simplify(std(given), 1);
        int same = size(theirs) == size({ours});
        same = same && nrows(module({ours})) == {len(sample.rows[0])};
        for (k = 1; k <= size(theirs); k++) {{
            for (l = 1; l < size({ours}) && {ours}[l] != theirs[k]; l++) {{ }}
            same = same && {ours}[l] == theirs[k];
        }}
        print(same); kill same, {defined(r"^ring ([A-Z][0-9]*) =", script)};
    """


def m2_check(sample: Sample) -> str:
    script = sample.gb("m2")
    ours = defined(r"^(\w+) = (?:ideal|image)", script)
    rows = sample.spell(["own_0", "own_1", "own_2"], "(coefficientRing own)_0")
    given = ",".join(f"{{{row}}}" for row in rows).replace("(-5/7)", "(-5*(7_base)^-1)")
    return f"""{script}
        own = ring {ours}; base = coefficientRing own;
        monic = m -> flatten entries((leadCoefficient sum flatten entries leadTerm m)^-1 * m);
        theirs = gens gb matrix(own, transpose {{{given}}});
        columns = set apply(numcols theirs, j -> monic theirs_{{j}});
        isAlike = target theirs === target gens {ours};
        print(if isAlike and columns === set entries transpose gens {ours} then 1 else 0);
        R = symbol R; I = symbol I; M = symbol M;
    """


class Scripts(unittest.TestCase):
    def agree(self, command: list[str], text: str, cases: list[Sample]) -> None:
        done = subprocess.run(command, input=text, capture_output=True, text=True, timeout=300)
        lines = done.stdout.splitlines()
        for case, line in zip(cases, lines, strict=False):
            self.assertEqual(line, "1", f"{case}\n{done.stdout}")
        self.assertEqual(len(lines), len(cases), f"{cases[len(lines) :][:1]}\n{done.stderr}")

    @unittest.skipUnless(shutil.which("Singular"), "Singular is not installed")
    def test_singular(self) -> None:
        cases = samples()
        text = "option(redSB); int k, l;" + "".join(map(singular_check, cases)) + "quit;"
        self.agree(["Singular", "--quiet", "--no-rc"], text, cases)

    @unittest.skipUnless(shutil.which("M2"), "Macaulay2 is not installed")
    def test_macaulay2(self) -> None:
        cases = samples()
        self.agree(["M2", "--script", "/dev/stdin"], "".join(map(m2_check, cases)), cases)
