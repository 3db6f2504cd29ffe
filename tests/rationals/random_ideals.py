"""Compares bases, normal forms, cofactors and divisions over Q with Singular's.

Usage: random_ideals.py PROGRAM COUNT [FIRST_SEED], with tests/f4 on the PYTHONPATH
"""

import math
import random
import sys

from against_singular import gfelim, main, random_order

# Primes that a modular method is apt to try first.
FAVOURITES = math.prod([2, 3, 5, 7, 32003, 65521, 1073741827, 2147483629, 2**31 - 1, 2**63 - 25])


def coefficient(rng: random.Random, bits: int) -> str:
    above = rng.choice([-1, 1]) * rng.randint(1, 2 ** rng.choice([1, bits]))
    below = rng.randint(1, 2**bits) if rng.random() < 0.3 else 1
    return f"(bigint({above})*one/bigint({below}))"


def polynomial(rng: random.Random, names: list[str], top: int, bits: int, graded: bool) -> str:
    def term() -> str:
        degree = top if graded else max(rng.randint(0, top), rng.randint(0, top))
        return "*".join([coefficient(rng, bits), *rng.choices(names, k=degree)])

    return "+".join(term() for _ in range(rng.choice([2, 3, 3, 4, 6])))


def plain(text: str) -> str:
    """Without what keeps Singular from dividing machine integers."""
    return text.replace("bigint", "").replace("*one", "")


def script_for(seed: int) -> str:
    """Singular's commands that print the seed and 1 if it agrees with our answers."""
    rng = random.Random(seed)
    n = rng.randint(2, 4)
    names = [f"x{i}" for i in range(n)]
    order, their_order = random_order(rng, n)
    slow = order == "lex" or order.startswith("elim")
    top = {2: 5, 3: 3, 4: 2}[n] - (slow and n < 4)
    bits = rng.choice([2, 2, 8, {2: 400, 3: 70, 4: 16}[n], 33])
    graded = rng.random() < 0.25
    size = rng.randint(1, 3 if slow else min(n + 1, 4))
    ideal = [polynomial(rng, names, rng.randint(2, top), bits, graded) for _ in range(size)]
    if size > 1 and rng.random() < 0.3:
        ideal[1] = f"{ideal[0]}+bigint({FAVOURITES})*({ideal[1]})"
    f = polynomial(rng, names, top + 2, bits, False)

    system = plain(f"{','.join(names)}\n0\n{','.join(ideal)}\n")
    flags = ["-", "--order", order, "--seed", str(seed), "--threads", rng.choice("113")]
    flags += rng.choice([[], [], ["--exact"], ["--verify"]])
    ours = gfelim("gb", *flags, text=system)
    leading = gfelim("gb", *flags, "--leading", text=system)["basis"]
    flags.append(f"--poly={plain(f)}")
    form = gfelim("reduce", *flags, text=system)["normal_forms"][0]
    combined = gfelim("reduce", *flags, "--cofactors", text=system)
    divided = gfelim("divide", *flags, text=system)
    assert combined["normal_forms"] == [form], f"seed {seed}"

    def product(factors: list[str]) -> str:
        return "+".join(f"({q})*({g})" for q, g in zip(factors, ideal, strict=True))

    return f"""
        ring r = 0, ({",".join(names)}), {their_order}; option(redSB); option(redTail);
        number one = 1;
        ideal given = {",".join(ideal)};
        ideal theirs = simplify(std(given), 1); attrib(theirs, "isSB", 1);
        ideal ours = {",".join(ours["basis"]) or 0};
        ideal leading = {",".join(leading) or 0};
        same = size(theirs) == size(ours) && size(leading) == size(ours);
        order = sortvec(theirs);
        for (i = 1; same && i <= size(ours); i++) {{
            same = ours[i] == theirs[order[i]] && leading[i] == lead(ours[i]);
        }}
        poly f = {f}; poly form = {form}; poly rest = {divided["remainder"]};
        same = same && dim(theirs) == {ours["dimension"]} && form == reduce(f, theirs);
        same = same && f == form + {product(combined["cofactors"][0])};
        same = same && f == rest + {product(divided["quotients"])};
        same = same && rest == reduce(rest, std(lead(given)));
        print("{seed} " + string(same)); kill r;
    """


if __name__ == "__main__":
    sys.exit(main(script_for))
