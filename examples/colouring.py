#!/usr/bin/env python3
"""Colours a graph so that neighbours differ, or shows that it cannot be done.

Write an edge on each line (a b, a,b or a-b; a third number is a weight, and is ignored), or a
vertex and its neighbours (a: b, c, d), or a list of pairs, or use DIMACS or Graphviz. Names with
spaces need commas between them, or quotes.
"""

import re
import signal
from itertools import count, islice

from common import System, Values, command_line, deduce, fail, read_lines, solutions

COLOURS = ["red", "green", "blue", "yellow", "purple", "orange"]
HEADINGS = re.compile(r"source|target|from|to|src|dst|(node|vertex)[ _]?[12ab]", re.IGNORECASE)
SEPARATORS = [r"\s*[,;\t]\s*", r"\s*(?:--|<?->)\s*|\s+[-–]\s+", r"\s+"]

Graph = dict[str, set[str]]


def names_in(text: str) -> list[str]:
    """Cuts at the first kind of separator that occurs outside quotes."""
    for separator in SEPARATORS:
        outside_quotes = r'(?=[^"]*(?:"[^"]*"[^"]*)*$)'
        names = re.split(f"(?:{separator}){outside_quotes}", text.strip(" \t,;"))
        if len(names) > 1:
            break
    return [name.strip(" \"'") for name in names if name.strip(" \"'")]


def statements(path: str) -> list[tuple[str, list[str]]]:
    """A vertex and some of its neighbours, after their place in the file."""
    lines = read_lines(path)
    whole = "\n".join(line for _, line in lines)
    is_dimacs = re.search(r"(?m)^p\s+(edges?|col)\s+\d+", whole)
    is_dot = re.match(r"\s*(strict\s+)?(di)?graph\b[^{\n]*\s*{", whole)
    if len(lines) > 2 and all(re.fullmatch(rf"\W*([01]\W*){{{len(lines)}}}", x) for _, x in lines):
        fail(f"{lines[0][0]}: this looks like an adjacency matrix; list the edges instead")
    found: list[tuple[str, list[str]]] = []
    for place, line in lines:
        if is_dimacs:
            kind, *words = line.split()
            if kind == "p" and re.match(r"p\s+\w+\s+\d{1,6}\b", line):
                found += [(place, [str(v + 1)]) for v in range(int(words[1]))]
            elif kind == "e" and len(words) >= 2:
                found.append((place, words[:2]))
            elif kind != "c":
                fail(f"{place}: expected an edge, such as 'e 1 2'")
        elif is_dot:
            line = re.sub(r"^\s*(strict\s+)?(di)?graph\b[^{\[]*|\[.*?\]|\w+\s*=[^;]*", "", line)
            if re.search(r"subgraph|(--|->)\s*{|}\s*(--|->)|\[", line):
                fail(f"{place}: write each edge as a -- b, with its attributes on the same line")
            for part in re.split(r"[;{}]", line):
                walk = [name.strip(' \t"') for name in re.split("--|->", part)]
                if walk[0] not in ("", "node", "edge"):
                    found += [(place, walk[i : i + 2]) for i in range(len(walk))]
        elif entries := re.findall(r"([^,{}:]+):\s*[\[({]([^\])}]*)[\])}]", line):
            found += [(place, [v.strip(" \t\"'"), *names_in(rest)]) for v, rest in entries]
        elif ":" in line:
            vertex, rest = line.split(":", 1)
            found.append((place, [vertex.strip(" \t\"'"), *names_in(rest)]))
        elif re.match(r"\s*(\w+\s*=\s*)?[\[\](){}]", line):
            pairs = re.findall(r"[\[({]([^\[\](){}]+)[\])}]", line)
            found += [(place, edge(place, pair)) for pair in pairs]
        elif re.fullmatch(r"(\s*\w+[-–]\w+\s*[,;]?)+", line):
            found += [(place, list(pair)) for pair in re.findall(r"(\w+)[-–](\w+)", line)]
        elif found or not all(map(HEADINGS.fullmatch, names_in(line)[:2])):
            found.append((place, edge(place, line)))
    return found


def edge(place: str, text: str) -> list[str]:
    names = names_in(text)
    if len(names) > 2 and not (len(names) == 3 and re.fullmatch(r"[-+.\deE]*\d|{}", names[2])):
        fail(f"{place}: an edge has 2 ends, not {len(names)}; list neighbours as in 'a: b, c'")
    return names[:2]


def read_graph(path: str) -> Graph:
    graph: Graph = {}
    for place, names in statements(path):
        for name in names:
            graph.setdefault(name, set())
        for name in names[1:]:
            if name == names[0]:
                fail(f"{place}: {name} is its own neighbour, so no colouring can exist")
            graph[names[0]].add(name)
            graph[name].add(names[0])
    if not graph:
        fail(f"{path}: there are no vertices")
    return graph


def equations(graph: Graph, k: int) -> System:
    """The colours are the k-th roots of 1. Two differ just when (x^k - y^k) / (x - y) is 0."""
    p = next(p for p in count(k + 1, k) if all(p % d for d in range(2, p)))
    x = {vertex: f"x{i + 1}" for i, vertex in enumerate(graph)}
    edges = sorted((x[u], x[v]) for u in graph for v in graph[u] if u < v)
    system = [f"{name}^{k}-1" for name in x.values()]
    system += ["+".join(f"{u}^{k - 1 - i}*{v}^{i}" for i in range(k)) for u, v in edges]
    return System(list(x.values()), p, system)


def colour(graph: Graph, k: int) -> list[list[list[str]]]:
    """At most two ways to part a connected graph into classes."""
    system = equations(graph, k)
    x = dict(zip(graph, system.variables, strict=True))
    roots = [c for c in range(1, system.field) if pow(c, k, system.field) == 1]

    def cases(values: Values) -> list[Values]:
        def urgency(vertex: str) -> tuple[int, int]:
            return len({values[x[v]] for v in graph[vertex] if x[v] in values}), len(graph[vertex])

        vertex = max((v for v in graph if x[v] not in values), key=urgency, default=None)
        if vertex is None:
            return []
        # The colours that are not yet used are all alike.
        used = set(values.values())
        choices = [*sorted(used), *[c for c in roots if c not in used][:1]]
        return [{x[vertex]: c} for c in choices]

    found = solutions({"x1": 1}, lambda values: deduce(system, values, k), cases)
    return [
        [
            [v for v in graph if values[x[v]] == c]
            for c in dict.fromkeys(map(values.get, x.values()))
        ]
        for values in islice(found, 2)
    ]


def components(graph: Graph) -> list[Graph]:
    found, left = [], dict(graph)
    while left:
        reached, waiting = set(), {next(iter(left))}
        while waiting:
            reached |= waiting
            waiting = {v for u in waiting for v in graph[u]} - reached
        found.append({v: left.pop(v) for v in list(left) if v in reached})
    return found


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("-k", "--colours", type=int, default=3, choices=range(2, len(COLOURS) + 1))
    options = parser.parse_args()
    graph, k = read_graph(options.file), options.colours
    if options.equations:
        print(equations(graph, k).text())
        return
    parts = components(graph)
    classes: list[list[str]] = [[] for _ in range(k)]
    is_unique = len(parts) == 1
    for part in parts:
        found = colour(part, k)
        if not found:
            print(f"There is no colouring with {k} colours.")
            return
        is_unique &= len(found) == 1
        for vertices, more in zip(classes, found[0], strict=False):
            vertices += more
    for name, vertices in zip(COLOURS, classes, strict=False):
        if vertices:
            print(f"{name}: {', '.join(vertices)}")
    print(
        "It is the only one," if is_unique else "There are others,", "apart from swapped colours."
    )


if __name__ == "__main__":
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    main()
