"""Takes the examples out of the manual. docs/development.md says how they are written."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", ROOT / "examples/README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCED = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)


@dataclass(frozen=True)
class Block:
    line: int
    language: str
    text: str


@dataclass(frozen=True)
class Run:
    line: int
    command: str
    shown: str


def blocks(page: Path) -> list[Block]:
    text = page.read_text("utf-8")
    return [
        Block(
            line=text.count("\n", 0, found.start(3)) + 1,
            language=found[2],
            text=re.sub(f"(?m)^{found[1]}", "", found[3]),
        )
        for found in FENCED.finditer(text)
    ]


def _goes_on(command: str) -> bool:
    document = re.search(r"<<\s*['\"]?(\w+)", command.replace("<<<", ""))
    if document:
        return document[1] not in command.splitlines()
    return command.rstrip().endswith(("\\", "|", "&&"))


def runs(block: Block) -> Iterator[Run]:
    """The commands of a console block, each with the lines that follow it."""
    lines = block.text.splitlines(keepends=True)
    at = 0
    while at < len(lines):
        if not lines[at].startswith("$ "):
            raise ValueError(f"line {block.line}: a console block starts with '$ '")
        start, command, shown = at, lines[at][2:], ""
        while (at := at + 1) < len(lines) and _goes_on(command):
            command += lines[at]
        while at < len(lines) and not lines[at].startswith("$ "):
            shown += lines[at]
            at += 1
        yield Run(block.line + start, command, shown)


def _steady(text: str) -> str:
    """Without times, devices and blanks at the ends of lines."""
    text = re.sub(r"(?m)^[\w-]+ took [\d.]+ s on .*\n", "", text)
    text = re.sub(r', "device": "[^"]*", "seconds": [\d.]+', "", text)
    return re.sub(r"(?m) +$", "", text).rstrip("\n") + "\n"


def agrees(shown: str, printed: str) -> bool:
    """A line that is '...' stands for any lines, and '…' for any text within a line."""
    pattern = "".join(
        r"(?:.*\n)*?" if line == "..." else ".*".join(map(re.escape, line.split("…"))) + r"\n"
        for line in _steady(shown).splitlines()
    )
    return re.fullmatch(pattern, _steady(printed)) is not None
