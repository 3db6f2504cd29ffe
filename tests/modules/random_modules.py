"""Has Singular check the bases, normal forms, cofactors and syzygies of seeded random modules.

Usage: random_modules.py PROGRAM COUNT [FIRST_SEED]
"""

import json
import random
import shutil
import subprocess
import sys
from dataclasses import dataclass
from typing import Any

FIELDS = [(0, 1), (0, 1), (2, 1), (3, 1), (251, 1), (32003, 1), (2**31 - 1, 1), (2, 2), (3, 5)]
BATCH = 20
SKIPPED = 77  # the exit status that CTest takes for a skipped test

Rows = list[list[str]]

# The columns of Singular's modules are our rows.
PROCEDURES = """
    option(redSB); option(redTail); string checks; int length;
    proc basis_of(module generators) {
        module found = simplify(std(generators), 3);
        if (size(found) == 0) { return(found); }
        intvec order = sortvec(found);
        return(module(found[order]));
    }
    proc times(module given, module rows) {
        return(module(matrix(given, length, ncols(given))
                      * matrix(rows, ncols(given), ncols(rows))));
    }
    proc same(module a, module b) {
        int i = ncols(a) == ncols(b);
        for (int k = 1; i && k <= ncols(a); k++) { i = a[k] == b[k]; }
        return(string(i));
    }
"""


def gfelim(*words: str, text: str = "") -> Any:
    command = [sys.argv[1], *words, "--json", "--threads", "1"]
    done = subprocess.run(command, input=text, capture_output=True, text=True, timeout=60)
    assert done.returncode == 0, f"{command}\n{text}\n{done.stderr}"
    return json.loads(done.stdout)


def spell(rows: Rows) -> str:
    return ",".join(f"[{','.join(row)}]" for row in rows) or "[0]"


def as_rows(items: list[Any]) -> Rows:
    return [item if isinstance(item, list) else [item] for item in items]


@dataclass
class Sampler:
    rng: random.Random
    p: int
    k: int
    names: list[str]
    shifts: list[int]
    homogeneous: bool
    terms: int = 0  # in each entry, if that is not left to chance

    def coefficient(self) -> str:
        if not self.p:
            return f"({self.rng.randint(-9, 9)}/{self.rng.randint(1, 3)})"
        if self.k == 1:
            return str(self.rng.randrange(1, self.p))
        return f"a^{self.rng.randrange(self.p**self.k)}"

    def entry(self, degree: int) -> str:
        # Singular would add two leading constants as 32-bit integers.
        terms = [f"0*{self.names[0]}"]
        for _ in range(self.terms or self.rng.choice([0, 1, 1, 2, 2, 3]) + (len(self.shifts) == 1)):
            size = degree if self.homogeneous else self.rng.randint(degree // 2, degree)
            terms.append("*".join([self.coefficient(), *self.rng.choices(self.names, k=size)]))
        return "+".join(terms)

    def vector(self, degree: int) -> list[str]:
        return [self.entry(degree - shift) for shift in self.shifts]


def random_order(rng: random.Random, n: int) -> tuple[str, str]:
    """Its name here, and in Singular."""
    block = rng.randrange(1, n)
    weights = ",".join(str(rng.randint(1, 3)) for _ in range(n))
    return rng.choice(
        [
            ("grevlex", "dp"),
            ("grevlex", "dp"),
            ("deglex", "Dp"),
            ("lex", "lp"),
            (f"elim:{block}", f"dp({block}), dp({n - block})"),
            (f"weights:{weights}", f"wp({weights})"),
        ]
    )


def script_for(seed: int) -> str:
    """Singular's commands that print the seed, and a 1 for each of our answers that is right."""
    rng = random.Random(seed)
    p, k = rng.choice(FIELDS)
    n, length = rng.randint(2, 3 + (p > 0)), rng.choice([1, 1, 2, 2, 3])
    shifts = [rng.randint(0, 1) for _ in range(length)]
    sampler = Sampler(rng, p, k, [f"x{i}" for i in range(n)], shifts, rng.random() < 0.5)
    top = 3 if sampler.homogeneous or length == 1 else 2
    given = [sampler.vector(rng.randint(2, top)) for _ in range(rng.randint(1, length + 2))]
    given += rng.choices([given[0], ["0"] * length, sampler.vector(1)], k=rng.randint(0, 2))
    if length == 1 and rng.random() < 0.4:
        # Many terms or binomials, which give a position more divisors than are simply tried.
        sampler.terms, sampler.homogeneous = rng.randint(1, 2), True
        given = [sampler.vector(rng.randint(3, 5)) for _ in range(rng.randint(4, 14))]
    rng.shuffle(given)
    vectors = [sampler.vector(4) for _ in range(2)]
    order, their_order = random_order(rng, n)
    position = rng.choice(["top", "pot"])

    text = f"{','.join(sampler.names)}\n{p**k}\n{spell(given)},\n"
    flags = ["-", "--order", order, *rng.choice([[], ["--exact"], ["--verify"]])]
    syzygies = gfelim("syzygies", *flags, text=text)["syzygies"]
    flags += ["--module-order", position, "--cofactors"]
    basis = gfelim("gb", *flags, text=text)
    forms = gfelim("reduce", *flags, *(spell([v]) for v in vectors), text=text)

    field = f"({p}, a)" if k > 1 else str(p)
    ring = f"ring r = {field}, ({','.join(sampler.names)}), "
    minpoly = f"minpoly = {gfelim('field', str(p**k))['modulus']};" if k > 1 else ""
    minimal = sampler.homogeneous and not order.startswith("weights")
    return f"""
        {ring} ({f"c, {their_order}" if position == "pot" else f"{their_order}, c"}); {minpoly}
        module given = {spell(given)}; module theirs = basis_of(given); length = {length};
        module basis = {spell(as_rows(basis["basis"]))};
        module vectors = {spell(vectors)}; module forms = {spell(as_rows(forms["normal_forms"]))};
        module members = matrix(vectors, length, 2) - matrix(forms, length, 2);
        checks = same(basis, theirs) + same(forms, reduce(vectors, theirs))
            + same(basis, times(given, module({spell(basis["cofactors"])})))
            + same(members, times(given, module({spell(forms["cofactors"])})));
        kill r; {ring} dp; {minpoly}
        module given = {spell(given)}; module ours = {spell(syzygies)}; module theirs = syz(given);
        checks = checks + same(basis_of(ours), basis_of(theirs))
            + string({len(syzygies)} == size({"minbase(theirs)" if minimal else "ours"}));
        print("{seed} " + checks); kill r;
    """


def ask_singular(scripts: list[str]) -> list[str] | None:
    """Its lines, or None if it takes too long."""
    text = PROCEDURES + "".join(scripts) + "quit;"
    try:
        command = ["Singular", "--quiet", "--no-rc", "--no-warn"]
        done = subprocess.run(command, input=text, capture_output=True, text=True, timeout=5)
    except subprocess.TimeoutExpired:
        return None
    return done.stdout.splitlines()


def main() -> int:
    if not shutil.which("Singular"):
        print("Singular is not installed")
        return SKIPPED
    first = int(sys.argv[3]) if len(sys.argv) > 3 else 0
    end = first + int(sys.argv[2])
    unanswered = 0
    for start in range(first, end, BATCH):
        scripts = {seed: script_for(seed) for seed in range(start, min(start + BATCH, end))}
        if ask_singular(list(scripts.values())) == [f"{seed} 111111" for seed in scripts]:
            continue
        for seed, script in scripts.items():
            lines = ask_singular([script])
            if lines is not None and lines != [f"{seed} 111111"]:
                print(f"seed {seed} differs: {lines[:5]}\n{script[:3000]}")
                return 1
            unanswered += lines is None
    print(f"{end - first - unanswered} modules agree; Singular gave no answer for {unanswered}")
    return int(unanswered > (end - first) / 10)


if __name__ == "__main__":
    sys.exit(main())
