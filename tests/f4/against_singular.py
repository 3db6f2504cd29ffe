"""Compares the bases, dimensions and degrees of seeded random systems with Singular's.

Usage: against_singular.py PROGRAM COUNT [FIRST_SEED]
"""

import json
import random
import shutil
import subprocess
import sys
from functools import cache

PRIMES = [2, 3, 5, 31, 251, 257, 32003, 65521, 65537, 2**31 - 1, 2**32 - 5, 2**32 + 15, 2**63 - 25]
POWERS = [(2, 2), (3, 2), (2, 8), (3, 5), (251, 2), (7, 11), (65537, 2)]
BATCH = 50
SKIPPED = 77  # the exit status that CTest takes for a skipped test


def gfelim(*words, text=""):
    command = [sys.argv[1], "--threads", "1", *words, "--json"]
    done = subprocess.run(command, input=text, capture_output=True, text=True, timeout=60)
    assert done.returncode == 0, f"{command}\n{text}\n{done.stderr}"
    return json.loads(done.stdout)


@cache
def modulus(q):
    return gfelim("field", str(q))["modulus"]


def random_order(rng, n):
    """Its name here, and in Singular."""
    block = rng.randrange(1, n)
    weights = ",".join(str(rng.randint(1, 4)) for _ in range(n))
    return rng.choice(
        [
            ("grevlex", "dp"),
            ("deglex", "Dp"),
            ("lex", "lp"),
            (f"elim:{block}", f"(dp({block}), dp({n - block}))"),
            (f"weights:{weights}", f"wp({weights})"),
        ]
    )


def random_polynomial(rng, names, p, k, degree, homogeneous):
    terms = []
    for _ in range(rng.choice([2, 2, 3, 3, 4, 6, 10])):
        size = degree if homogeneous else max(rng.randint(0, degree), rng.randint(0, degree))
        digits = [f"{rng.randrange(p)}*a^{rng.randrange(k)}" for _ in range(2)]
        coefficient = f"({'+'.join(digits)})" if k > 1 else str(rng.randrange(1, p))
        terms.append("*".join([coefficient, *rng.choices(names, k=size)]))
    # Singular would add two leading constants as 32-bit integers.
    return "+".join([f"0*{names[0]}", *terms])


def script_for(seed):
    """Singular's commands that print the seed and 1 if it agrees with our answer."""
    rng = random.Random(seed)
    p, k = rng.choice(POWERS) if rng.random() < 0.25 else (rng.choice(PRIMES), 1)
    n = rng.randint(2, 6)
    order, their_order = random_order(rng, n)
    slow = order == "lex" or order.startswith("elim") or p > 2**31 or k > 1
    top = {2: 6, 3: 4, 4: 3, 5: 3, 6: 2}[n] - (slow and n < 6)
    # Four quadrics in six variables can have a lex basis of degree 100.
    size = rng.randint(1, (3 if n > 4 else n + 1) if slow else n + 1)
    names = [f"x{i}" for i in range(n)]
    homogeneous = rng.random() < 0.2
    polynomials = [
        random_polynomial(rng, names, p, k, rng.randint(2, top), homogeneous) for _ in range(size)
    ]
    if p**k <= 5 and rng.random() < 0.3:
        polynomials += [f"{x}^{p**k}-{x}" for x in names]
    if rng.random() < 0.15:  # values, some of which follow from others
        known = rng.sample(names, rng.randint(1, n))
        factors = ["1", *known[:-1]]
        polynomials += [f"{x}*{y}-{rng.randrange(p)}" for x, y in zip(known, factors, strict=True)]
    system = f"{','.join(names)}\n{p**k}\n{','.join(polynomials)}\n"
    flags = ["--seed", str(seed), *rng.choice([[], [], ["--exact"], ["--verify"]])]
    ours = gfelim("gb", "-", "--order", order, *flags, text=system)
    if order == "lex" and ours["dimension"] == 0:
        converted = gfelim("gb", "-", "--order", order, "--method", "fglm", text=system)
        assert converted["basis"] == ours["basis"], f"FGLM differs at seed {seed}"

    # Past 2^31, Singular has the ring of integers mod p in place of the field.
    field = f"({p}, a)" if k > 1 else f"(integer, {p})" if p > 2**31 else str(p)
    variables = ",".join(names)
    return f"""
        ring r = {field}, ({variables}), {their_order};
        {f"minpoly = {modulus(p**k)};" if k > 1 else ""}
        option(redSB); option(redTail);
        ideal theirs = std(ideal({",".join(polynomials)}));
        ideal ours = {",".join(ours["basis"]) or 0};
        same = size(theirs) == size(ours);
        order = sortvec(theirs);
        for (i = 1; same && i <= size(ours); i++) {{
            same = ours[i] * leadcoef(theirs[order[i]]) == theirs[order[i]];
        }}
        for (i = 1; i <= size(theirs); i++) {{ theirs[i] = leadmonom(theirs[i]); }}
        string leading = string(theirs);
        ring s = 2, ({variables}), dp;
        execute("ideal monomials = std(ideal(" + leading + "));");
        same = same && dim(monomials) == {ours["dimension"]};
        same = same && mult(monomials) == {ours["degree"]};
        print("{seed} " + string(same)); kill r, s, leading;
    """


def ask_singular(scripts, seconds):
    """Its lines, or None if it takes too long."""
    text = "int same, i; intvec order;" + "".join(scripts) + "quit;"
    try:
        command = ["Singular", "--quiet", "--no-rc", "--no-warn"]
        done = subprocess.run(command, input=text, capture_output=True, text=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        return None
    return done.stdout.splitlines()


def main(make_script):
    if not shutil.which("Singular"):
        print("Singular is not installed")
        return SKIPPED
    first = int(sys.argv[3]) if len(sys.argv) > 3 else 0
    end = first + int(sys.argv[2])
    agreed = unanswered = 0
    for start in range(first, end, BATCH):
        scripts = {seed: make_script(seed) for seed in range(start, min(start + BATCH, end))}
        lines = ask_singular(scripts.values(), 5)
        if lines == [f"{seed} 1" for seed in scripts]:
            agreed += len(scripts)
            continue
        for seed, script in scripts.items():
            lines = ask_singular([script], 5)
            if lines not in (None, [f"{seed} 1"]):
                print(f"seed {seed} differs: {lines[:5]}\n{script[:2000]}")
                return 1
            agreed += lines is not None
            unanswered += lines is None
    print(f"{agreed} systems agree; Singular gave no answer in 5 s for {unanswered}")
    return int(unanswered > agreed / 10)


if __name__ == "__main__":
    sys.exit(main(script_for))
