"""What the examples share: reading an instance, and asking gfelim about its equations."""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn

Values = dict[str, int]


def fail(message: str, status: int = 2) -> NoReturn:
    print(f"{Path(sys.argv[0]).name}: {message}", file=sys.stderr)
    sys.exit(status)


def command_line(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("file", help="the instance, or - for standard input")
    parser.add_argument("--equations", action="store_true", help="print the system, and stop")
    return parser


def read_lines(path: str, blanks: str | None = None) -> list[tuple[str, str]]:
    """Each line that is not blank or a comment, after its place, such as 'grid.txt:3'."""
    try:
        data = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
    except OSError as error:
        fail(f"{path}: {error.strerror}")
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeError:
        text = data.decode("latin-1")
    lines = (re.sub(r"(^|\s)(#|//).*", "", line) for line in text.splitlines())
    name = "standard input" if path == "-" else path
    return [(f"{name}:{i}", line) for i, line in enumerate(lines, 1) if line.strip(blanks)]


@dataclass(frozen=True)
class System:
    variables: Sequence[str]
    field: int
    equations: Sequence[str]

    def text(self, values: Values | None = None) -> str:
        equations = [*self.equations, *(f"{x}-{c}" for x, c in (values or {}).items())]
        return f"{','.join(self.variables)}\n{self.field}\n" + ",\n".join(equations)


def gfelim(command: str, system: str, *options: str) -> Any:
    """Runs the program that GFELIM names, or that is on the PATH, or that was built here."""
    built = Path(__file__).resolve().parents[1] / "build" / "gfelim"
    program = os.environ.get("GFELIM") or shutil.which("gfelim") or str(built)
    try:
        done = subprocess.run(
            [program, command, "-", "--json", *options],
            input=system,
            capture_output=True,
            text=True,
        )
    except OSError as error:
        fail(f"cannot run {program}: {error.strerror}")
    if done.returncode:
        fail(done.stderr.strip(), done.returncode)
    return json.loads(done.stdout)


def deduce(system: System, values: Values, degree: int) -> Values | None:
    """The x = c in the basis up to a degree, once the values are added; None if it has 1."""
    basis = gfelim("gb", system.text(values), "--max-degree", str(degree))["basis"]
    if basis == ["1"]:
        return None
    linear = (re.fullmatch(r"([a-z]\w*)([+-]\d+)?", polynomial) for polynomial in basis)
    return {found[1]: -int(found[2] or 0) % system.field for found in linear if found}


def solutions(
    start: Values,
    deduction: Callable[[Values], Values | None],
    cases: Callable[[Values], list[Values]],
) -> Iterator[Values]:
    """A whole basis describes all solutions at once, and is vast if they are many. So where one of
    low degree leaves variables open, the cases of one are taken in turn, each with a new basis."""
    waiting = [start]
    while waiting:
        values = deduction(waiting.pop())
        if values is None:
            continue
        choices = cases(values)
        waiting += [values | choice for choice in reversed(choices)]
        if not choices:
            yield values
