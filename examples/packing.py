#!/usr/bin/env python3
"""Packs items into the fewest bins of one capacity.

Write a line such as 'capacity 10' (or give --capacity), and the weights: several on a line, or one
item on each, as in 'tent 3.5' or 'tent,3.5'. 'tin 4 x 2.5' is four items of 2.5.
"""

import random
import re
import signal
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import combinations_with_replacement, islice
from math import ceil

from common import System, command_line, fail, gfelim, read_lines

MOST_WAYS = 150  # to fill a bin, for an instance to be settled in one ring
FEW_WAYS = 50  # in a part of a larger instance
PATIENCE = 60  # parts in a row that save no bin
MOST_ITEMS = 1000
NUMBER = r"[-+−]?(?:\d+\.?\d*|\.\d+)"

Bin = tuple[Fraction, ...]  # the weights in it, decreasing
Item = tuple[str, Fraction]


def weight(place: str, text: str) -> Fraction:
    if not re.fullmatch(NUMBER, text) or Fraction(text.replace("−", "-")) <= 0:
        fail(f"{place}: {text!r} is not a positive number")
    return Fraction(text)


def items_of_line(place: str, line: str, heading: str) -> list[Item]:
    line = re.sub(r"^\s*(weights|sizes|items)\s*[:=]?|[\[\](){}\"]", " ", line, flags=re.IGNORECASE)
    line = re.sub(rf"({NUMBER})\s*[x×*]\s*(?=[\d.])", r"\1×", line.strip(" \t,;"))
    words = re.split(r"[\s,;:=]+", line) if line else []
    amounts = [re.fullmatch(rf"(?:({NUMBER})×)?({NUMBER})", word) for word in words]
    if not all(amounts):
        if not amounts[-1] or (any(amounts[:-1]) and amounts[0]):
            word = next(word for word, found in zip(words, amounts, strict=True) if not found)
            fail(f"{place}: expected weights, or a name and then its weight, near {word!r}")
        if re.search(rf"[,;\t]\s*{NUMBER}\s*[,;\t]|[;:\t]\s*\d+,\d", line) or (
            re.search(r" \d+,\d+$", line) and "," not in heading
        ):
            fail(f"{place}: an item has one weight, such as 2.5; write several items as 3 x 2.5")
    elif re.fullmatch(r"\d+,\d+", line):
        fail(f"{place}: is {line!r} one weight or two? Write a decimal point, or a space")
    name = "" if all(amounts) else " ".join(words[:-1])
    items = []
    for found in filter(None, amounts[-1:] if name else amounts):
        copies = found[1] or "1"
        if not copies.isdecimal() or int(copies) > MOST_ITEMS:
            fail(f"{place}: in '3 x 2.5' the count comes first, and is at most {MOST_ITEMS}")
        items += [(name, weight(place, found[2]))] * int(copies)
    return items


def read_instance(path: str, given: str | None) -> tuple[list[Item], Fraction]:
    items: list[Item] = []
    capacity, heading = None, ""
    for place, line in read_lines(path):
        if found := re.match(r"\s*(?:bin[ _]?)?capacity\b[\s:=,;]*(.*)", line, re.IGNORECASE):
            capacity = weight(place, found[1].strip(" \t,;"))
        elif items or re.search(r"\d", line):
            items += items_of_line(place, line, heading)
        else:
            heading = line
    capacity = weight("--capacity", given) if given else capacity
    if capacity is None:
        fail(f"{path}: no capacity; add a line such as 'capacity 10', or give --capacity")
    if not 0 < len(items) <= MOST_ITEMS:
        fail(f"{path}: there are {len(items)} items; it takes 1 to {MOST_ITEMS}")
    return items, capacity


def ways(stock: list[tuple[Fraction, int]], room: Fraction) -> Iterator[Bin]:
    """Every way to fill a bin from so many items of each weight, but for the empty one."""
    for i, (size, copies) in enumerate(stock):
        for taken in range(1, min(copies, room // size) + 1):
            yield (size,) * taken
            yield from (
                (size,) * taken + rest for rest in ways(stock[i + 1 :], room - taken * size)
            )


def stock_of(bins: list[Bin]) -> list[tuple[Fraction, int]]:
    return sorted(Counter(size for contents in bins for size in contents).items(), reverse=True)


def are_few(bins: list[Bin], capacity: Fraction, most: int = MOST_WAYS) -> bool:
    return next(islice(ways(stock_of(bins), capacity), most, None), None) is None


def equations(bins: list[Bin], capacity: Fraction) -> tuple[System, dict[Bin, str]]:
    """A variable for each way to fill a bin. The product of two is the bin with the items of both,
    if there is one, and 0 if there are not so many items. So the packings of some items are the
    monomials of one class, whose normal form has the least degree. With the fullest bins last,
    grevlex favours those."""
    stock = stock_of(bins)
    y = {way: f"y{i + 1}" for i, way in enumerate(sorted(ways(stock, capacity), key=sum))}
    system = [f"{y[size,]}^{copies + 1}" for size, copies in stock]
    for first, second in combinations_with_replacement(y, 2):
        both = tuple(sorted(first + second, reverse=True))
        if both in y:
            system.append(f"{y[first]}*{y[second]}-{y[both]}")
        elif any(both.count(size) > copies for size, copies in stock):
            system.append(f"{y[first]}*{y[second]}")
    return System(list(y.values()), 32003, system), y


def repack(bins: list[Bin], capacity: Fraction) -> list[Bin]:
    system, y = equations(bins, capacity)
    monomial = "*".join(y[contents] for contents in bins)
    (form,) = gfelim("reduce", system.text(), "--poly", monomial)["normal_forms"]
    powers = dict(re.findall(r"(y\d+)\^?(\d*)", form))
    return [way for way, name in y.items() if name in powers for _ in range(int(powers[name] or 1))]


def lower_bound(sizes: list[Fraction], capacity: Fraction) -> int:
    """Martello and Toth's: no item of at least `small` joins one that leaves less room."""
    halves = sum(2 * size > capacity for size in sizes)
    bounds = (
        sum(capacity if size > capacity - small else size for size in sizes if size >= small)
        for small in {Fraction(0), *(size for size in sizes if 2 * size <= capacity)}
    )
    return max(halves, ceil(max(bounds) / capacity))


def pack(sizes: list[Fraction], capacity: Fraction) -> tuple[list[Bin], int]:
    """The bins, and a number below which no packing goes."""
    bins: list[Bin] = [(size,) for size in sizes]
    if are_few(bins, capacity):
        bins = repack(bins, capacity)
        return bins, len(bins)
    # The ring would be too large, so some of the bins are repacked at a time.
    least, rng, idle = lower_bound(sizes, capacity), random.Random(0), 0
    while len(bins) > least and idle < PATIENCE:
        bins.sort(key=lambda contents: rng.random() / float(1.05 - sum(contents) / capacity))
        chosen: list[Bin] = []
        others: list[Bin] = []
        for contents in bins:
            (chosen if are_few([*chosen, contents], capacity, FEW_WAYS) else others).append(
                contents
            )
        repacked = repack(chosen, capacity) if len(chosen) > 1 else chosen
        idle = idle + 1 if len(repacked) == len(chosen) else 0
        bins = others + repacked
    return bins, least


def spell(number: Fraction) -> str:
    return f"{Decimal(number.numerator) / number.denominator:f}"


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("-c", "--capacity")
    options = parser.parse_args()
    items, capacity = read_instance(options.file, options.capacity)
    labels: dict[Fraction, list[str]] = {}
    for name, size in items:
        labels.setdefault(size, []).append(f"{name} {spell(size)}".strip())
    if max(labels) > capacity:
        print(f"There is no packing: {labels[max(labels)][0]} is over {spell(capacity)}.")
        return
    if options.equations:
        singles: list[Bin] = [(size,) for _, size in items]
        if not are_few(singles, capacity):
            fail(f"there are more than {MOST_WAYS} ways to fill a bin, too many for one system", 3)
        print(equations(singles, capacity)[0].text())
        return
    bins, least = pack([size for _, size in items], capacity)
    for number, contents in enumerate(sorted(bins, reverse=True), 1):
        names = ", ".join(labels[size].pop(0) for size in contents)
        print(f"bin {number} ({spell(sum(contents, Fraction(0)))} of {spell(capacity)}): {names}")
    if len(bins) == least:
        print("No packing has fewer bins.")
    else:
        print(f"The instance is too large to settle: the fewest bins are {least} to {len(bins)}.")


if __name__ == "__main__":
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    main()
