"""Seeded homogeneous ideals, as systems. The first word names the family."""

import random
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations, combinations_with_replacement, permutations
from math import prod

P = 32003
Monomial = tuple[int, ...]  # its variables, with repeats
Form = Iterable[tuple[int, Monomial]]
Ideal = tuple[int, Sequence[Form]]  # with the number of variables


def monomials(n: int, degree: int) -> list[Monomial]:
    return list(combinations_with_replacement(range(n), degree))


def relations(columns: dict[Monomial, list[int]]) -> list[Form]:
    """A basis of the forms whose coefficients combine the monomials' vectors to zero."""
    found: list[Form] = []
    pivots: list[tuple[int, list[int]]] = []
    for index, vector in enumerate(columns.values()):
        row = vector + [int(i == index) for i in range(len(columns))]
        for at, pivot in pivots:
            if factor := row[at]:
                row = [(x - factor * y) % P for x, y in zip(row, pivot, strict=True)]
        at = next(i for i, x in enumerate(row) if x)
        if at < len(vector):
            inverse = pow(row[at], -1, P)
            pivots.append((at, [x * inverse % P for x in row]))
        else:
            found.append([(c, m) for c, m in zip(row[len(vector) :], columns, strict=True) if c])
    return found


def vanishing(places: list[list[int]], degree: int) -> list[Form]:
    basis = monomials(len(places[0]), degree)
    return relations({m: [prod(x[v] for v in m) % P for x in places] for m in basis})


def forms(rng: random.Random, n: int, count: int, degree: int) -> Ideal:
    return n, [[(rng.randrange(1, P), m) for m in monomials(n, degree)] for _ in range(count)]


def fewnomials(rng: random.Random, n: int, count: int, degree: int, terms: int) -> Ideal:
    pool = monomials(n, degree)
    return n, [[(rng.randrange(1, P), m) for m in rng.sample(pool, terms)] for _ in range(count)]


def points(rng: random.Random, n: int, count: int, degree: int) -> Ideal:
    """The forms of one degree through random points."""
    return n, vanishing([[rng.randrange(P) for _ in range(n)] for _ in range(count)], degree)


def canonical(rng: random.Random, genus: int) -> Ideal:
    """A rational curve with that many nodes, by the quadrics through enough of its points."""
    numbers = rng.sample(range(P), 6 * genus)
    nodes = list(zip(numbers[:genus], numbers[genus : 2 * genus], strict=True))
    places = [[pow((t - a) * (t - b), -1, P) for a, b in nodes] for t in numbers[2 * genus :]]
    return genus, vanishing(places, 2)


def gorenstein(rng: random.Random, n: int, socle: int) -> Ideal:
    """The forms of the least degree that annihilate a random one of degree `socle`."""
    dual = {m: rng.randrange(P) for m in monomials(n, socle)}
    degree = socle // 2 + 1
    rest = monomials(n, socle - degree)
    return n, relations(
        {m: [dual[tuple(sorted(m + r))] for r in rest] for m in monomials(n, degree)}
    )


def determinants(matrix: list[list[int]], size: int) -> Ideal:
    def sign(order: Sequence[int]) -> int:
        return prod(1 if a < b else -1 for a, b in combinations(order, 2))

    return max(map(max, matrix)) + 1, [
        [(sign(o), tuple(r[c] for r, c in zip(rows, o, strict=True))) for o in permutations(cols)]
        for rows in combinations(matrix, size)
        for cols in combinations(range(len(matrix[0])), size)
    ]


def minors(_: random.Random, rows: int, cols: int, size: int) -> Ideal:
    return determinants([[i * cols + j for j in range(cols)] for i in range(rows)], size)


def symmetric(_: random.Random, n: int, size: int) -> Ideal:
    pairs = monomials(n, 2)
    matrix = [[pairs.index((min(i, j), max(i, j))) for j in range(n)] for i in range(n)]
    return determinants(matrix, size)


def veronese(_: random.Random, n: int, degree: int) -> Ideal:
    names = monomials(n, degree)
    rests = monomials(n, degree - 1)
    return determinants([[names.index(tuple(sorted((v, *r)))) for r in rests] for v in range(n)], 2)


def squarefree(rng: random.Random, n: int, count: int, degree: int) -> Ideal:
    return n, [[(1, m)] for m in rng.sample(list(combinations(range(n), degree)), count)]


FAMILIES: list[Callable[..., Ideal]] = [
    *(forms, fewnomials, points, canonical, gorenstein),
    *(minors, symmetric, veronese, squarefree),
]


def system(words: str, p: int = P) -> str:
    """Points, curves and Gorenstein ideals are what their names say over F_P alone."""
    name, *numbers = words.split()
    family = next(family for family in FAMILIES if family.__name__ == name)
    n, generators = family(random.Random(1), *map(int, numbers))
    polynomials = (
        "+".join("*".join([str(c), *(f"x{v}" for v in m)]) for c, m in form).replace("+-", "-")
        for form in generators
    )
    return f"{','.join(f'x{v}' for v in range(n))}\n{p}\n" + ",\n".join(polynomials) + "\n"
