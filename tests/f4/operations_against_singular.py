"""Compares each operation on seeded random ideals with Singular's.

Usage: operations_against_singular.py PROGRAM COUNT [FIRST_SEED]
"""

import random
import sys
import tempfile
from pathlib import Path

from against_singular import POWERS, PRIMES, gfelim, main, modulus, random_order


class Trial:
    """A ring, and random ideals in it. Each operation returns Singular's test of our answer."""

    def __init__(self, seed, folder):
        self.rng = rng = random.Random(seed)
        self.folder = folder
        self.p, self.k = rng.choice(
            [(0, 1), rng.choice(POWERS), *((rng.choice(PRIMES), 1) for _ in range(3))]
        )
        # Singular is slow in these, and so they get small ideals.
        self.slow = self.p == 0 or self.p > 2**31 or self.k > 1
        self.names = [f"x{i}" for i in range(rng.randint(2, 4 if self.slow else 5))]
        self.kind = rng.choice(["any"] * 4 + ["homogeneous"] * 2 + ["weighted", "short"])
        self.weights = [1] + [rng.randint(1, 3) for _ in self.names[1:]]
        self.flags = ["--seed", str(seed), "--threads", str(rng.choice([1, 1, 3]))]
        self.flags += rng.choice([[], [], [], ["--exact"], ["--verify"]])

    def ring(self, name, variables, order="dp"):
        p, k = self.p, self.k
        field = f"({p}, a)" if k > 1 else f"(integer, {p})" if p > 2**31 else p
        minpoly = f"minpoly = {modulus(p**k)};" if k > 1 else ""
        return f"ring {name} = {field}, ({','.join(variables)}), {order}; {minpoly}"

    def coefficient(self):
        rng = self.rng
        if self.k > 1:
            return f"({rng.randrange(self.p)}*a^{rng.randrange(self.k)}+{rng.randrange(self.p)})"
        return str(rng.randrange(1, self.p)) if self.p else rng.choice(["1", "2", "(-1)", "(3/2)"])

    def monomial(self, names, degree):
        rng = self.rng
        if self.kind == "weighted":
            factors, left = [], degree + 1
            while left:
                i = rng.choice([i for i in range(len(names)) if self.weights[i] <= left])
                factors.append(names[i])
                left -= self.weights[i]
            return factors
        if self.kind != "homogeneous":
            degree = max(rng.randint(0, degree), rng.randint(0, degree))
        return rng.choices(names, k=degree)

    def polynomial(self, names=None, top=None):
        rng, names = self.rng, names or self.names
        degree = rng.randint(1, top) if top else rng.randint(2, 3 if self.slow else 4)
        degree = min(degree, 8 - len(names) - self.slow * (len(names) - 2))
        sizes = [1, 1, 2] if self.kind == "short" else [2, 3, 4] if self.slow else [2, 3, 4, 6, 12]
        terms = (
            "*".join([self.coefficient(), *self.monomial(names, degree)])
            for _ in range(rng.choice(sizes))
        )
        # Singular would add two leading constants as 32-bit integers.
        return f"({'+'.join([f'0*{names[0]}', *terms])})"

    def ideal(self, most, top=None, factors=()):
        """Generators, some of which have a power of one of the factors."""
        rng = self.rng
        if rng.random() < 0.08:
            return rng.choice([["0"], ["1"], ["0", self.polynomial()], ["x0", "x0+1"]])
        return [
            self.polynomial(top=top)
            + (f"*{rng.choice(factors)}^{rng.randint(0, 3 - self.slow)}" if factors else "")
            for _ in range(rng.randint(1, most))
        ]

    def write(self, ideals):
        paths = [self.folder / f"{i}.ms" for i in range(len(ideals))]
        for path, ideal in zip(paths, ideals, strict=True):
            path.write_text(f"{','.join(self.names)}\n{self.p**self.k}\n{','.join(ideal)}\n")
        return list(map(str, paths))

    def define(self, ideals):
        listed = ",".join(f"ideal(0*x0,{','.join(ideal)})" for ideal in ideals)
        return f"{self.ring('r', self.names)} list all = {listed};"

    def compare(self, words, variables, work, text=""):
        """`work` leaves `result` in the ring r."""
        order, their_order = "grevlex", "dp"
        if 1 < len(variables) < 5 - self.slow and self.rng.random() < 0.4:
            order, their_order = random_order(self.rng, len(variables))
        ours = gfelim(*words, "--order", order, *self.flags, text=text)
        assert ours["variables"] == variables
        return f"""{work} {self.ring("s", variables, their_order)}
            ideal theirs = simplify(std(imap(r, result)), 2);
            ideal ours = {",".join(ours["basis"]) or 0};
            same = size(theirs) == size(ours);
            order = sortvec(theirs);
            for (i = 1; same && i <= size(ours); i++) {{
                same = ours[i] * leadcoef(theirs[order[i]]) == theirs[order[i]];
            }}
            kill s;"""

    def eliminate(self):
        n = len(self.names)
        ideal = self.ideal(n)
        removed = self.rng.sample(self.names, self.rng.randint(1, n - 1))
        return self.compare(
            ["eliminate", *self.write([ideal]), "--vars", ",".join(removed)],
            [x for x in self.names if x not in removed],
            f"{self.define([ideal])} ideal result = eliminate(all[1], {'*'.join(removed)});",
        )

    def implicitize(self):
        rng = self.rng
        count = rng.choice([1, 1, 2]) if len(self.names) > 2 else 1
        parameters, coordinates = self.names[:count], [f"y{i}" for i in range(rng.randint(2, 3))]
        top = (6 if count == 1 else 3) - self.slow
        # The last term keeps a denominator from being 0.
        below = [f"({self.polynomial(parameters, 1)}*x0+1)" for _ in range(rng.randint(0, 2))]
        fractions = [
            (y, self.polynomial(parameters, top), rng.choice(["1", *below])) for y in coordinates
        ]
        text = "".join(f"{y} = {f}/{g}\n" for y, f, g in fractions)
        graph = [f"{y}*{g}-{f}" for y, f, g in fractions] + [f"u*{'*'.join(['1', *below])}-1"]
        return self.compare(
            ["implicitize", "-", "--field", str(self.p**self.k)],
            coordinates,
            f"{self.ring('r', ['u', *parameters, *coordinates])} ideal result ="
            f"eliminate(ideal({','.join(graph)}), u*{'*'.join(parameters)});",
            text,
        )

    def fold(self, command, ideals, step):
        return self.compare(
            [command, *self.write(ideals)],
            self.names,
            f"{self.define(ideals)} ideal result = all[1];"
            f"for (i = 2; i <= size(all); i++) {{ result = {step}; }}",
        )

    def intersect(self):
        count = self.rng.choice([2, 2, 2, 3, 5])
        ideals = [self.ideal(len(self.names), {2: None, 3: 2, 5: 1}[count]) for _ in range(count)]
        if self.rng.random() < 0.3:
            ideals[0] = ideals[0] + ideals[1][:1]
        return self.fold("intersect", ideals, "intersect(result, all[i])")

    def divide(self, command, step):
        rng = self.rng
        divisors = [
            rng.choice([self.ideal(2, 1), self.ideal(2, 2), self.names, ["x0*x1"], ["x1"]])
            for _ in range(rng.choice([1, 1, 2]))
        ]
        factors = [f for divisor in divisors for f in divisor]
        return self.fold(command, [self.ideal(3, 2, factors), *divisors], step)

    def quotient(self):
        return self.divide("quotient", "quotient(result, all[i])")

    def saturate(self):
        return self.divide("saturate", "saturated(result, all[i])")

    def member(self):
        roots = self.ideal(2, 2)
        ideal = [f"({f})^{self.rng.randint(1, 2)}" for f in roots] + self.ideal(1, 2)
        candidates = ["0", "1", self.polynomial(), roots[0]] + [
            "+".join(f"{self.polynomial(top=1)}*({f})" for f in generators)
            for generators in (roots, ideal)
        ]
        words = ["member", *self.write([ideal]), *(f"--poly={f}" for f in candidates), *self.flags]
        plain, radical = gfelim(*words)["members"], gfelim(*words, "--radical")["members"]
        tests = (
            f"same = same && (reduce(poly({f}), basis) == 0) == {int(a)}"
            f"&& (reduce(1, std(basis + ideal(1 - u * ({f})))) == 0) == {int(b)};"
            for f, a, b in zip(candidates, plain, radical, strict=True)
        )
        return f"""{self.ring("r", ["u", *self.names])} same = 1;
            ideal basis = std(ideal({",".join(ideal)})); {"".join(tests)}"""


OPERATIONS = [Trial.eliminate, Trial.intersect] * 2
OPERATIONS += [Trial.implicitize, Trial.quotient, Trial.saturate, Trial.member]

# What `sat` returns differs between versions of Singular.
SATURATED = """proc saturated(ideal a, ideal b) {
    ideal next = std(a);
    while (1) { a = next; next = std(quotient(a, b)); if (!size(reduce(next, a))) { return(a); } }
}"""


def script_for(seed):
    """Singular's commands that print the seed and 1 if it agrees with our answer."""
    with tempfile.TemporaryDirectory() as folder:
        test = OPERATIONS[seed % len(OPERATIONS)](Trial(seed, Path(folder)))
    return f"""option(redSB); option(redTail); {SATURATED} {test}
        print("{seed} " + string(same)); kill r, saturated;"""


if __name__ == "__main__":
    sys.exit(main(script_for))
