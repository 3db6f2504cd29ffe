"""The results as a Markdown table or as JSON."""

import json
from dataclasses import asdict, dataclass
from statistics import geometric_mean

from bench.model import Result, Row


@dataclass(frozen=True)
class Setting:
    processor: str
    threads: int
    repeat: int
    versions: dict[str, str]  # of gfelim and of the peers that were found


def cells_of(result: Result | None) -> list[str]:
    if result is None or result.failure:
        return [result.failure.replace("|", "/") if result else "", ""]
    return [
        f"{result.seconds:.3f}" + (" (stored)" if result.stored else ""),
        f"{result.mebibytes:.0f}" if result.mebibytes else "",
    ]


def cells_of_row(row: Row, peers: list[str]) -> list[str]:
    cells = [row.case.name.replace("|", ", "), *cells_of(row.ours)]
    for peer in peers:
        ratio = row.ratio(peer)
        verdict = "ANSWERS DIFFER" if peer in row.dissenters() else ""
        cells += [*cells_of(row.peers.get(peer)), f"{ratio:.2f}×" if ratio else verdict]
    return cells


def summaries(rows: list[Row], peers: list[str]) -> list[str]:
    lines = []
    for group in dict.fromkeys(row.case.group for row in rows):
        members = [row for row in rows if row.case.group == group]
        for peer in peers:
            ratios = [ratio for row in members if (ratio := row.ratio(peer))]
            if len(ratios) > 1:
                lines.append(
                    f"- {group}, against {peer}, {len(ratios)} of {len(members)} cases: "
                    f"geometric mean {geometric_mean(ratios):.2f}×, least {min(ratios):.2f}×"
                )
    return lines


def markdown(setting: Setting, rows: list[Row]) -> str:
    peers = list(dict.fromkeys(peer for row in rows for peer in row.peers))
    header = ["Case", "gfelim s", "MiB"]
    for peer in peers:
        header += [f"{peer} s", "MiB", "Ratio"]
    table = [header, ["---"] + ["--:"] * (len(header) - 1)]
    table += [cells_of_row(row, peers) for row in rows]
    devices = dict.fromkeys(row.ours.device for row in rows if row.ours.device)
    versions = ", ".join(f"{name} {version}" for name, version in setting.versions.items())
    lines = [
        f"{setting.processor}; {', '.join(devices)}; {versions}; best of {setting.repeat}.",
        "",
        *("| " + " | ".join(cells) + " |" for cells in table),
        "",
        *summaries(rows, peers),
    ]
    if any(result.stored for row in rows for result in row.peers.values()):
        lines.append("- Stored times are from an earlier run on the same processor and input.")
    return "\n".join(lines).rstrip()


def as_json(setting: Setting, rows: list[Row]) -> str:
    cases = [
        {
            "case": row.case.name,
            "group": row.case.group,
            "agree": not row.dissenters(),
            "gfelim": asdict(row.ours),
            "peers": {
                name: asdict(result) | {"ratio": row.ratio(name)}
                for name, result in row.peers.items()
            },
        }
        for row in rows
    ]
    return json.dumps(asdict(setting) | {"cases": cases}, indent=1)
