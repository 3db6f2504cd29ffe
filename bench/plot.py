"""Plots the ratios of `python3 -m bench --json`, read from files, as SVG on standard output.
A case that is in several files takes its figure from the last."""

import json
import math
import sys
from html import escape
from pathlib import Path

LABELS, DECADE, ROW, TOP = 250, 170, 16, 40


def read_ratios(paths: list[str]) -> dict[str, float]:
    """Against the fastest peer of each case."""
    ratios = {}
    for path in paths:
        for case in json.loads(Path(path).read_text())["cases"]:
            if found := [peer["ratio"] for peer in case["peers"].values() if peer["ratio"]]:
                ratios[case["case"].replace(" over F_", "|").split("|")[0]] = min(found)
    return ratios


def text(x: float, y: float, anchor: str, content: str) -> str:
    return f'<text x="{x:.0f}" y="{y}" text-anchor="{anchor}">{escape(content)}</text>'


def plot(ratios: dict[str, float]) -> str:
    low = math.floor(math.log10(min(1.0, *ratios.values())))
    high = math.ceil(math.log10(max(10.0, *ratios.values())))
    width, height = LABELS + DECADE * (high - low) + 40, TOP + ROW * len(ratios) + 10

    def place(ratio: float) -> float:
        return LABELS + DECADE * (math.log10(ratio) - low)

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        'font-family="sans-serif" font-size="11">',
        f'<rect width="{width}" height="{height}" fill="white"/>',
        text(LABELS, 14, "start", "The peer's time over gfelim's, on a log scale"),
    ]
    for tick in (10.0**power for power in range(low, high + 1)):
        parts.append(f'<path d="M{place(tick):.0f} {TOP - 4}V{height - 6}" stroke="#ccc"/>')
        parts.append(text(place(tick), TOP - 8, "middle", f"{tick:g}×"))
    for index, (name, ratio) in enumerate(ratios.items()):
        y = TOP + ROW * index + ROW // 2
        bar = f"M{place(1):.0f} {y}H{place(ratio):.0f}"
        parts.append(f'<path d="{bar}" stroke="#3b6ea5" stroke-width="10"/>')
        parts.append(text(LABELS - 8, y + 4, "end", name))
        parts.append(text(place(max(ratio, 1)) + 5, y + 4, "start", f"{ratio:.1f}"))
    return "\n".join([*parts, "</svg>"])


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    print(plot(read_ratios(sys.argv[1:])))
