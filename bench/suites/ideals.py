"""Elimination and intersection. Each case names the fastest of Singular's commands for it.

gfelim's whole process is timed, and of Singular that command alone, which often gives generators
that are not yet a basis. The suite `ideals-methods` runs all the commands; give it a --timeout.
"""

from dataclasses import replace
from pathlib import Path

from bench.model import Case, Job
from bench.suites import groebner
from bench.suites.ideal_inputs import problem


class Operation(groebner.Gfelim):
    def command(self, job: Job) -> list[str]:
        given = problem(job.case.family)
        paths = [job.path.with_name(f"{i}.ms") for i in range(len(given.ideals))]
        for path, ideal in zip(paths, given.ideals, strict=True):
            path.write_text(f"{','.join(given.variables)}\n{job.case.field}\n{','.join(ideal)}\n")
        removed = ",".join(given.variables[: given.removed])
        words = ["eliminate", "--vars", removed] if removed else ["intersect"]
        return [*words, *map(str, paths), "--format", "msolve"]


# Each leaves `result` in the current ring. The input is `I1` in `r`, or `I1`, `I2`, ... in `all`.
ELIMINATIONS = {
    "eliminate": "ideal result = eliminate(I1, {product});",
    "elim": "ideal result = elim(I1, {product});",
    "slimgb": "ring b = {p}, ({variables}), (dp({removed}), dp);"
    "ideal result = nselect(slimgb(imap(r, I1)), 1..{removed});",
    "groebner": "ring b = {p}, ({variables}), (dp({removed}), dp);"
    "ideal result = nselect(groebner(imap(r, I1)), 1..{removed});",
    "fglm": "option(redSB); ideal G = std(I1); ring b = {p}, ({variables}), (dp({removed}), dp);"
    "ideal result = nselect(fglm(r, G), 1..{removed});",
    "hilbert": "ideal G = std(I1); ring b = {p}, ({variables}, h), dp;"
    'ideal H = homog(imap(r, G), h); attrib(H, "isSB", 1);'
    "ideal result = subst(eliminate(H, {product}, hilb(H, 1)), h, 1);",
    "weighted hilbert": "intvec w = {weights}, 1; ring b = {p}, ({variables}, h), wp(w);"
    "ideal H = homog(imap(r, I1), h); ring c = {p}, ({turned}, h), wp({turned_weights}, 1);"
    "intvec series = hilb(std(imap(b, H)), 1, intvec({turned_weights}, 1));"
    "ring d = {p}, ({variables}, h), (a({ones}), wp(w));"
    "ideal result = subst(nselect(std(imap(b, H), series, w), 1..{removed}), h, 1);",
}


def in_a_tree(step: str) -> str:
    return (
        "int n; for (n = size(all); n > 1; n = (n + 1) div 2) {{"
        f"for (k = 1; 2 * k <= n; k++) {{{{ all[k] = {step.format('all[2*k-1]', 'all[2*k]')}; }}}}"
        "if (n % 2) {{ all[k] = all[n]; }} }} ideal result = all[1];"
    )


INTERSECTIONS = {
    "at once": "ideal result = intersect(all[1..size(all)]);",
    "in turn": "ideal result = I1;"
    "for (k = 2; k <= size(all); k++) {{ result = intersect(result, all[k]); }}",
    "tree": in_a_tree("intersect({}, {})"),
    "tree of bases": in_a_tree("intersect(std({}), std({}))"),
    "tree by slimgb": in_a_tree('intersect({}, {}, "slimgb")'),
    "tree by elimination": "option(intersectElim);" + in_a_tree("intersect({}, {})"),
}
# For a result whose basis is far larger than its generators.
METHODS = ELIMINATIONS | INTERSECTIONS | {"to the basis": in_a_tree("std(intersect({}, {}))")}


class Singular(groebner.Singular):
    def __init__(self, method: str, name: str = "Singular") -> None:
        self.method, self.name = method, name

    def command(self, job: Job) -> list[str]:
        given, p = problem(job.case.family), job.case.field
        variables, removed = given.variables, given.removed
        weights = list(map(str, given.weights or [1] * len(variables)))
        work = METHODS[self.method].format(
            p=p,
            removed=removed,
            variables=",".join(variables),
            product="*".join(variables[:removed]),
            ones=",".join("1" * removed),
            weights=",".join(weights),
            turned=",".join(variables[removed:] + variables[:removed]),
            turned_weights=",".join(weights[removed:] + weights[:removed]),
        )
        ideals = "".join(
            f"ideal I{i} = {','.join(ideal)}; all[{i}] = I{i};\n"
            for i, ideal in enumerate(given.ideals, 1)
        )
        script = job.path.with_name(f"{self.method}.sing")
        script.write_text(
            f'LIB "elim.lib"; system("--ticks-per-sec", 1000); int k;\n'
            f"ring r = {p}, ({','.join(variables)}), dp; list all;\n{ideals}"
            f"int start = timer; {work} print(timer - start); def last = basering;\n"
            f"ring kept = {p}, ({','.join(variables[removed:])}), dp; short = 0; option(redSB);\n"
            "ideal basis = simplify(std(imap(last, result)), 1); intvec order = sortvec(basis);\n"
            "for (k = 1; k <= ncols(basis); k++) { print(string(basis[order[k]])); }\nquit;\n"
        )
        return ["Singular", "--quiet", "--no-rc", str(script)]

    def own_seconds(self, output: Path) -> float:
        with output.open() as lines:
            return int(lines.readline()) / 1000

    def answer(self, job: Job, output: Path) -> str:
        basis = output.with_name("basis")
        basis.write_text(output.read_text().split("\n", 1)[1])
        return super().answer(job, basis)


def case(family: str, method: str, p: int = 32003) -> Case:
    group = "elimination" if method in ELIMINATIONS else "intersection"
    return Case(group, family, p, Operation(), (Singular(method),), source=str)


def by_every_method(given: Case) -> Case:
    methods = ELIMINATIONS if given.group == "elimination" else INTERSECTIONS
    return replace(given, peers=tuple(Singular(method, method) for method in methods))


FULL = [
    case("surface 5", "weighted hilbert"),
    case("sparse 6 5", "weighted hilbert"),
    case("rational 4", "hilbert"),
    case("image 5 8 2", "weighted hilbert"),
    case("discriminant 8", "weighted hilbert"),
    case("secant 20 2", "eliminate"),
    case("toric 5 18 4", "eliminate"),
    case("projection 8 4 2 3", "hilbert"),
    case("projection 5 3 3 2", "hilbert"),
    case("projection 9 9 2 7", "hilbert"),
    case("varieties 2 7 4 2", "tree"),
    case("varieties 2 4 3 4", "tree"),
    case("varieties 16 5 3 1", "tree"),
    case("varieties 300 5 5 1", "tree"),
    case("minors 4 6", "to the basis"),
]
EVERY_METHOD = list(map(by_every_method, FULL))
