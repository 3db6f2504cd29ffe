#!/usr/bin/env python3
"""Solves a Sudoku of side 9, 6 or 4, and tells whether it has other solutions.

Write the rows on one line or on several, with . 0 _ * ? x or - for an empty cell, or export them
from a spreadsheet. Rules between the boxes, spaces, commas, brackets and a title are ignored.
"""

import re
import signal
from itertools import combinations, islice, product

from common import System, Values, command_line, deduce, fail, read_lines, solutions

BOXES = {4: (2, 2), 6: (2, 3), 9: (3, 3)}  # the height and the width, for each side
FEW_UNKNOWNS = 300  # with more, even the basis up to degree 2 is large

Cell = tuple[int, int]
Grid = list[list[int]]


def cells_of_line(place: str, line: str) -> list[int]:
    fields = [field.strip(' "') for field in re.split(r"[,;\t]", line)]
    if len(fields) in BOXES and all(re.fullmatch(r"\d?", field) for field in fields):
        return [int(field or 0) for field in fields]
    if stray := re.search(r"""[^\d.·_*?xX\-|!+=:,;\[\](){}"'\s─-╿]""", line):
        fail(f"{place}:{stray.start() + 1}: {stray[0]!r} is not a digit or an empty cell")
    return [int(mark) if mark.isdecimal() else 0 for mark in re.findall(r"[\d.·_*?xX-]", line)]


def is_rule(line: str, side: int | None = None) -> bool:
    """A row of dashes alone is a row of empty cells if there is one for each."""
    if re.search(r"[^-=+|*.:'\s\[\],─-╿]", line) or not re.search(r"[-=─-╿\[\]]", line):
        return False
    if "-" not in line:
        return not re.search(r"[.*]", line)
    return bool(re.search(r"[+*.:=]", line)) or line.count("-") != side


def read_grid(path: str) -> Grid:
    lines = read_lines(path, blanks=" ")  # tabs alone are a spreadsheet's empty row
    while lines and re.search(r"[^\W\d_xX]{2}", lines[0][1]) and len(lines) > 1:
        del lines[0]
    lines = [(place, line) for place, line in lines if cells_of_line(place, line)]
    rows = [(place, cells_of_line(place, line)) for place, line in lines if not is_rule(line)]
    side = len(rows[0][1]) if rows else 0
    if len(rows) < side:
        rows = [(at, cells_of_line(at, line)) for at, line in lines if not is_rule(line, side)]
    cells = [cell for _, row in rows for cell in row]
    if len(rows) in BOXES:
        for place, row in rows:
            if len(row) != len(rows):
                fail(f"{place}: this row has {len(row)} cells, but there are {len(rows)} rows")
    side = round(len(cells) ** 0.5)
    if side not in BOXES or side * side != len(cells):
        fail(f"{path}: there are {len(cells)} cells; a Sudoku has 81, 36 or 16")
    for place, row in rows:
        if max(row, default=0) > side:
            fail(f"{place}: a Sudoku of side {side} has no digit {max(row)}")
    return [cells[start : start + side] for start in range(0, len(cells), side)]


def units(side: int) -> dict[str, list[Cell]]:
    height, width = BOXES[side]
    found: dict[str, list[Cell]] = {}
    for r, c in product(range(side), repeat=2):
        box = r // height * height + c // width
        for name in (f"row {r + 1}", f"column {c + 1}", f"box {box + 1}"):
            found.setdefault(name, []).append((r, c))
    return found


def variable(cell: Cell, digit: int) -> str:
    return f"x{cell[0] + 1}{cell[1] + 1}{digit}"


def groups(side: int) -> list[list[str]]:
    """Of each group, just one variable is 1: the digits of a cell, or a digit's cells in a unit."""
    digits = range(1, side + 1)
    found = [[variable((r, c), d) for d in digits] for r in range(side) for c in range(side)]
    return found + [[variable(c, d) for c in unit] for unit in units(side).values() for d in digits]


def equations(grid: Grid) -> System:
    side = len(grid)
    all_groups = groups(side)
    variables = [x for group in all_groups[: side * side] for x in group]
    system = [f"{x}^2-{x}" for x in variables]
    system += ["+".join(group) + "-1" for group in all_groups]
    system += sorted({f"{x}*{y}" for group in all_groups for x, y in combinations(group, 2)})
    for r, row in enumerate(grid):
        system += [f"{variable((r, c), digit)}-1" for c, digit in enumerate(row) if digit]
    return System(variables, 2, system)


def solve(grid: Grid) -> list[Grid]:
    """At most two solutions."""
    side = len(grid)
    system, all_groups = equations(grid), groups(side)

    def deduction(values: Values) -> Values | None:
        found = deduce(system, values, 1)
        if found is None or side**3 - len(found) > FEW_UNKNOWNS:
            return found
        return deduce(system, found, 2)

    def cases(values: Values) -> list[Values]:
        unknown = ([x for x in group if x not in values] for group in all_groups)
        return [{x: 1} for x in min(filter(None, unknown), key=len, default=[])]

    def digit(values: Values, cell: Cell) -> int:
        return next(d for d in range(1, side + 1) if values[variable(cell, d)])

    return [
        [[digit(values, (r, c)) for c in range(side)] for r in range(side)]
        for values in islice(solutions({}, deduction, cases), 2)
    ]


def show(grid: Grid) -> None:
    side = len(grid)
    height, width = BOXES[side]
    for r, row in enumerate(grid):
        boxes = [" ".join(map(str, row[c : c + width])) for c in range(0, side, width)]
        if r and r % height == 0:
            print("-+-".join("-" * len(box) for box in boxes))
        print(" | ".join(boxes))


def main() -> None:
    options = command_line(__doc__).parse_args()
    grid = read_grid(options.file)
    if options.equations:
        print(equations(grid).text())
        return
    found = solve(grid)
    if not found:
        print("There is no solution.")
        for name, unit in units(len(grid)).items():
            clues = [grid[r][c] for r, c in unit if grid[r][c]]
            for clue in sorted({clue for clue in clues if clues.count(clue) > 1}):
                print(f"The clues repeat {clue} in {name}.")
        return
    show(found[0])
    print("It is the only solution." if len(found) == 1 else "There are other solutions, such as:")
    for other in found[1:]:
        show(other)


if __name__ == "__main__":
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    main()
