"""Inputs for elimination and intersection. Each is a list of systems without their fields."""

import itertools
import random
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    variables: list[str]
    ideals: list[list[str]]
    removed: int = 0  # the first variables
    weights: list[int] | None = None  # that suit the problem, as a hint to the peer alone


def names(stem: str, count: int) -> list[str]:
    return [f"{stem}{i}" for i in range(1, count + 1)]


def form(rng: random.Random, variables: list[str], degree: int) -> str:
    """Dense and homogeneous; with "1" among the variables, of any degree up to that."""
    monomials = itertools.combinations_with_replacement(variables, degree)
    return "+".join("*".join([str(rng.randrange(1, 30000)), *m]) for m in monomials)


def surface(rng: random.Random, degree: int) -> Problem:
    """A polynomial map from the plane into space."""
    graph = [f"{x}-({form(rng, ['s', 't', '1'], degree)})" for x in "xyz"]
    return Problem(list("stxyz"), [graph], 2, [1, 1, degree, degree, degree])


def sparse(rng: random.Random, degree: int, terms: int) -> Problem:
    """The same with a few terms in each coordinate."""
    degrees = [degree, degree - 1, degree - 2]
    graph = [
        f"{x}-({'+'.join(rng.sample(form(rng, ['s', 't', '1'], d).split('+'), terms))})"
        for x, d in zip("xyz", degrees, strict=True)
    ]
    return Problem(list("stxyz"), [graph], 2, [1, 1, *degrees])


def rational(rng: random.Random, degree: int) -> Problem:
    """The same with a common denominator, whose inverse is u."""
    graph = [f"{x}-u*({form(rng, ['s', 't', '1'], degree)})" for x in "xyz"]
    inverse = f"u*({form(rng, ['s', 't', '1'], degree)})-1"
    return Problem(list("ustxyz"), [[*graph, inverse]], 3)


def image(rng: random.Random, sources: int, targets: int, degree: int) -> Problem:
    """A map between projective spaces."""
    parameters, coordinates = names("t", sources), names("x", targets)
    graph = [f"{x}-({form(rng, parameters, degree)})" for x in coordinates]
    return Problem(parameters + coordinates, [graph], sources, [1] * sources + [degree] * targets)


def projection(rng: random.Random, size: int, count: int, degree: int, removed: int) -> Problem:
    """Of an affine complete intersection."""
    variables = names("x", size)
    return Problem(
        variables, [[form(rng, [*variables, "1"], degree) for _ in range(count)]], removed
    )


def discriminant(_: random.Random, degree: int) -> Problem:
    terms = [("1", degree)] + [(f"c{i}", degree - i) for i in range(1, degree + 1)]
    polynomial = "+".join(f"{c}*x^{e}" for c, e in terms)
    derivative = "+".join(f"{e}*{c}*x^{e - 1}" for c, e in terms if e)
    weights = [1, *range(1, degree + 1)]
    return Problem(["x", *names("c", degree)], [[polynomial, derivative]], 1, weights)


def secant(_: random.Random, degree: int, points: int) -> Problem:
    """The sums of points of the cone over a rational normal curve."""
    scales, places = names("u", points), names("t", points)
    graph = [
        f"x{i + 1}-" + "-".join(f"{u}*{t}^{i}" for u, t in zip(scales, places, strict=True))
        for i in range(degree + 1)
    ]
    weights = [1] * (2 * points) + list(range(1, degree + 2))
    return Problem(scales + places + names("x", degree + 1), [graph], 2 * points, weights)


def toric(rng: random.Random, sources: int, targets: int, degree: int) -> Problem:
    parameters, coordinates = names("t", sources), names("x", targets)
    monomials = rng.sample(
        list(itertools.combinations_with_replacement(parameters, degree)), targets
    )
    graph = [f"{x}-{'*'.join(m)}" for x, m in zip(coordinates, monomials, strict=True)]
    return Problem(parameters + coordinates, [graph], sources, [1] * sources + [degree] * targets)


def varieties(rng: random.Random, ideals: int, size: int, count: int, degree: int) -> Problem:
    """Affine complete intersections; of degree 1, linear spaces or points."""
    variables = names("x", size)
    return Problem(
        variables,
        [[form(rng, [*variables, "1"], degree) for _ in range(count)] for _ in range(ideals)],
    )


def minors(_: random.Random, rows: int, columns: int) -> Problem:
    """The determinants and the permanents of order 2 of a generic matrix, and the adjacent minors
    of order 2 with another sign."""
    variables = [f"x{i}_{j}" for i in range(rows) for j in range(columns)]
    corners = list(
        itertools.product(
            itertools.combinations(range(rows), 2), itertools.combinations(range(columns), 2)
        )
    )
    return Problem(
        variables,
        [
            [f"x{a}_{c}*x{b}_{d}-x{a}_{d}*x{b}_{c}" for (a, b), (c, d) in corners],
            [f"x{a}_{c}*x{b}_{d}+x{a}_{d}*x{b}_{c}" for (a, b), (c, d) in corners],
            [
                f"x{a}_{c}*x{b}_{d}-2*x{a}_{d}*x{b}_{c}"
                for (a, b), (c, d) in corners
                if b - a == d - c == 1
            ],
        ],
    )


FAMILIES: list[Callable[..., Problem]] = [
    surface,
    sparse,
    rational,
    image,
    projection,
    discriminant,
    secant,
    toric,
    varieties,
    minors,
]


def problem(family: str) -> Problem:
    """From a family's name and its numbers, such as "surface 4"."""
    name, *numbers = family.split()
    (make,) = (f for f in FAMILIES if f.__name__ == name)
    return make(random.Random(family), *map(int, numbers))
