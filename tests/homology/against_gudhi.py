"""Compares the command's homology and rankings of random complexes with GUDHI's.

Arguments: PROGRAM ROUNDS. The exit status is 77, for a skipped test, without GUDHI.
"""

import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from itertools import combinations
from pathlib import Path

try:
    import gudhi
except ImportError:
    sys.exit(77)

PROJECTIVE_PLANE = [
    tuple(map(int, face))
    for face in ["012", "023", "034", "045", "015", "124", "235", "134", "245", "135"]
]
APEX = 1000


def tree_of(facets):
    tree = gudhi.SimplexTree()
    for facet in facets:
        tree.insert(facet)
    return tree


def faces_of(tree):
    return sorted(tuple(face) for face, _ in tree.get_simplices())


def betti(faces, p, size):
    tree = tree_of(faces)
    tree.compute_persistence(homology_coeff_field=p, persistence_dim_max=True)
    return (tree.betti_numbers() + [0] * size)[:size]


def relative_betti(faces, subcomplex, p, size):
    """The reduced homology of the complex with a cone on the subcomplex."""
    numbers = betti(faces + [(*face, APEX) for face in subcomplex], p, size)
    return [numbers[0] - 1, *numbers[1:]]


def run(command, facets, *options):
    done = subprocess.run(
        [sys.argv[1], command, "-", "--json", "--device", "cpu", *map(str, options)],
        input=json.dumps(facets),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, (options, facets, done.stderr)
    return json.loads(done.stdout)


def check_betti(facets, faces, options, rng, folder):
    size = max(map(len, faces))
    counts = Counter(map(len, faces))
    result = run("betti", facets, "--field", "2,3,101", *options)
    assert result["faces"] == [counts[d + 1] for d in range(size)], (options, facets)
    for entry in result["fields"]:
        assert entry["betti"] == betti(faces, int(entry["field"]), size), (options, facets)

    p, cut = rng.choice((2, 3)), rng.randrange(4)
    subcomplex = rng.sample(faces, rng.randint(1, min(8, len(faces))))
    path = folder / "subcomplex"
    path.write_text(json.dumps(subcomplex))
    if "--flag" in options:
        tree = tree_of(edge for face in subcomplex for edge in [face[:1], *combinations(face, 2)])
        tree.expansion(size)
        subcomplex = faces_of(tree)
    options = [*options, "--field", p, "--max-dim", cut, "--relative", path]
    result = run("betti", facets, "--cycles", "--cocycles", *options)
    expected = relative_betti(faces, subcomplex, p, min(size, cut + 1))
    assert result["betti"] == expected, (options, facets, subcomplex)
    for key in ("cycles", "cocycles"):
        assert list(map(len, result[key])) == expected, (options, facets, subcomplex)


def check_ranking(facets, faces, options, rng):
    p, degree, dimension = rng.choice((2, 3)), rng.randrange(3), rng.randrange(3)
    simplices = [face for face in faces if len(face) == dimension + 1]
    order = 2 if len(simplices) < 12 else 1
    before = betti(faces, p, degree + 1)[degree]
    ranked = []
    for chosen in combinations(simplices, order):
        removed = list(map(set, chosen))
        left = [face for face in faces if not any(s.issubset(face) for s in removed)]
        labels = [list(map(str, simplex)) for simplex in chosen]
        ranked.append({"rank": betti(left, p, degree + 1)[degree] - before, "simplices": labels})
    options = [*options, "--field", p, "--degree", degree, "--simplex-dim", dimension]
    result = run("ranking", facets, *options, "--order", order, "--top", 4)
    assert result["histogram"] == Counter(str(r["rank"]) for r in ranked), (options, facets)
    assert result["top"] == sorted(ranked, key=lambda r: -r["rank"])[:4], (options, facets)


def draw(rng, kind):
    """Returns the input, all faces of the complex that it stands for, and the options."""
    n = rng.randint(6, 11)
    if kind == 0:
        facets = [rng.sample(range(n), rng.randint(1, 4)) for _ in range(rng.randint(1, 16))]
        facets += rng.choice(([], PROJECTIVE_PLANE))
        return facets, faces_of(tree_of(facets)), []
    if kind == 1:
        facets = [[v] for v in range(n)] + rng.sample(list(combinations(range(n), 2)), 5 * n // 2)
        tree = tree_of(facets)
        tree.expansion(n)
        return facets, faces_of(tree), ["--flag"]
    sets = [rng.sample(range(n + 4), rng.randint(1, 4)) for _ in range(n)]
    through = [[i + 1 for i, s in enumerate(sets) if point in s] for point in range(n + 4)]
    return sets, faces_of(tree_of(filter(None, through))), ["--nerve"]


def main():
    rng = random.Random(1)
    with tempfile.TemporaryDirectory() as folder:
        for number in range(int(sys.argv[2])):
            case = draw(rng, number % 3)
            check_betti(*case, rng, Path(folder))
            check_ranking(*case, rng)


main()
