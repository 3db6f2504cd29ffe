"""Compares Hilbert series and resolutions of seeded random homogeneous ideals with Singular's.

Singular also multiplies out our maps, and checks that they are minimal and exact.

Usage: against_singular.py PROGRAM COUNT [FIRST_SEED]
"""

import json
import random
import shutil
import subprocess
import sys
from typing import Any

FIELDS = [2, 2, 3, 5, 251, 32003, 32003, 65537, 2**31 - 1, 4, 9, 0]
MODULI = {4: (2, "a^2+a+1"), 9: (3, "a^2+2*a+2")}
BATCH = 25
SKIPPED = 77  # the exit status that CTest takes for a skipped test

PROCEDURES = """
proc sameTable(intmat theirs, intmat ours, int columns) {
    int i, j, total;
    for (j = 1; j <= ncols(theirs) && j <= columns; j++) {
        for (i = 1; i <= nrows(theirs); i++) {
            if (theirs[i, j] == 0) { i++; continue; }
            if (i > nrows(ours) || j > ncols(ours)) { return(0); }
            if (theirs[i, j] != ours[i, j]) { return(0); }
            total = total + theirs[i, j];
        }
    }
    for (j = 1; j <= ncols(ours); j++) {
        for (i = 1; i <= nrows(ours); i++) { total = total - ours[i, j]; }
    }
    return(total == 0);
}
proc sameModule(module a, module b) {
    return(size(reduce(a, std(b))) + size(reduce(b, std(a))) == 0);
}
proc resolves(list maps, ideal first) {
    int same = sameModule(maps[1], first);
    for (int i = 1; i <= size(maps); i++) {
        same = same && size(jet(ideal(matrix(maps[i])), 0)) == 0;
        if (i == 1) { i++; continue; }
        same = same && size(reduce(ideal(matrix(maps[i - 1]) * matrix(maps[i])), std(0))) == 0;
        same = same && sameModule(maps[i], syz(maps[i - 1]));
    }
    return(same);
}
int same;
"""


def gfelim(system: str, *words: str) -> Any:
    command = [sys.argv[1], words[0], "-", *words[1:], "--json", "--threads", "1"]
    done = subprocess.run(command, input=system, capture_output=True, text=True, timeout=60)
    assert done.returncode == 0, f"{command}\n{system}\n{done.stderr}"
    return json.loads(done.stdout)


def random_form(rng: random.Random, names: list[str], q: int, degree: int, terms: int) -> str:
    def coefficient() -> str:
        return f"a^{rng.randrange(q)}" if q in MODULI else str(rng.randrange(1, q or 5))

    return "+".join("*".join([coefficient(), *rng.choices(names, k=degree)]) for _ in range(terms))


def random_ideal(rng: random.Random, q: int) -> tuple[list[str], list[str]]:
    """Monomial, binomial, sparse or dense; sometimes of finite length, or with a linear form."""
    terms = rng.choice([[1], [1, 2], [2], [2, 3], [30]])
    n = rng.randint(2, 6 if terms[-1] < 3 else 5 if q and terms[-1] < 30 else 4)
    names = [f"x{i}" for i in range(n)]
    degrees = [2, 2, 3] if n > 3 else [2, 3, 4]
    forms = [
        random_form(rng, names, q, rng.choice(degrees), rng.choice(terms))
        for _ in range(rng.randint(1, n + 2))
    ]
    if rng.random() < 0.2:
        forms += [f"{x}^{rng.choice(degrees)}" for x in names]
    if rng.random() < 0.2:
        forms.append(random_form(rng, names, q, 1, 2))
    return names, forms


def table_check(ours: Any, theirs: str, columns: int) -> str:
    rows = ours["betti"]
    assert ours["totals"] == [sum(column) for column in zip(*rows, strict=True)]
    entries = ",".join(str(entry) for row in rows for entry in row)
    table = f"intmat(intvec({entries}), {len(rows)}, {len(rows[0])})"
    return f"same = same && sameTable(betti({theirs}), {table}, {columns});"


def maps_check(ours: Any, first: str) -> str:
    assert [len(rows) for rows in ours["maps"]] == ours["totals"][1:]
    modules = [",".join(f"[{','.join(row)}]" for row in rows) for rows in ours["maps"]]
    maps = ",".join(f"module({vectors})" for vectors in modules)
    return f"same = same && resolves(list({maps}), {first});" if maps else ""


def script_for(seed: int) -> str:
    """Singular's commands that print the seed and 1 if it agrees with our answers."""
    rng = random.Random(seed)
    q = rng.choice(FIELDS)
    names, forms = random_ideal(rng, q)
    system = f"{','.join(names)}\n{q}\n{','.join(forms)}\n"
    flags = ["--seed", str(seed), *rng.choice([[], [], ["--exact"], ["--verify"]])]
    series = gfelim(system, "hilbert", *flags)
    length = rng.choice([1, 2, len(names), len(names), len(names)])
    whole = ["resolution", "--length", str(length), *flags]
    steps = 3 if len(names) < 4 else 2
    residue = ["resolution", "--length", str(steps), "--residue-field", *flags]
    ours = [
        gfelim(system, *words, *maps) for words in (whole, residue) for maps in ([], ["--maps"])
    ]
    assert ours[0]["betti"] == ours[1]["betti"] and ours[2]["betti"] == ours[3]["betti"], system
    p, modulus = MODULI.get(q, (q, ""))
    return f"""
        ring r = {f"({p}, a)" if modulus else p}, ({",".join(names)}), dp;
        {f"minpoly = {modulus};" if modulus else ""}
        ideal given = {",".join(forms)}; ideal basis = std(given);
        same = string(hilb(basis, 1)) == "{",".join(series["numerator"])},0";
        same = same && string(hilb(basis, 2)) == "{",".join(series["reduced_numerator"])},0";
        same = same && dim(basis) == {series["dimension"]} && mult(basis) == {series["degree"]};
        {table_check(ours[0], "sres(basis, 0)", length + 1)}
        {maps_check(ours[1], "given")}
        qring s = basis;
        {table_check(ours[2], f"mres(maxideal(1), {steps + 1})", steps + 1)}
        {maps_check(ours[3], "maxideal(1)")}
        print("{seed} " + string(same)); kill r, s;
    """


def ask_singular(scripts: list[str]) -> list[str]:
    command = ["Singular", "--quiet", "--no-rc", "--no-warn"]
    text = PROCEDURES + "".join(scripts) + "quit;"
    done = subprocess.run(command, input=text, capture_output=True, text=True, timeout=120)
    return done.stdout.splitlines()


def main() -> int:
    if not shutil.which("Singular"):
        print("Singular is not installed")
        return SKIPPED
    first = int(sys.argv[3]) if len(sys.argv) > 3 else 0
    end = first + int(sys.argv[2])
    for start in range(first, end, BATCH):
        seeds = range(start, min(start + BATCH, end))
        lines = ask_singular([script_for(seed) for seed in seeds])
        if lines != [f"{seed} 1" for seed in seeds]:
            print("Singular differs:", *[x for x in lines if not x.endswith(" 1")][:9], sep="\n")
            return 1
    print(f"{end - first} ideals agree")
    return 0


if __name__ == "__main__":
    sys.exit(main())
