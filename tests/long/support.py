"""Runs the command, which the environment's GFELIM names, in a folder of its own."""

import os
import resource
import shlex
import subprocess
import tempfile
import unittest
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

PROGRAM = os.environ["GFELIM"]
# The same program beside the emulated CUDA plugin.
EMULATED = os.environ.get("GFELIM_EMULATED", "")


def with_room(size: int) -> Callable[[], None]:
    """For preexec_fn: the disk is full once a file has so many bytes."""
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


class Command(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.messages = ""

    def start(
        self, line: str, program: Sequence[str] = (PROGRAM,), **settings: Any
    ) -> "subprocess.Popen[str]":
        pipes: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        command = [*program, *shlex.split(line), "-t", "1"]
        process = subprocess.Popen(command, cwd=self.folder, text=True, **pipes | settings)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.terminate)
        return process

    def run_command(self, line: str, given: str = "", status: int = 0, **settings: Any) -> str:
        process = self.start(line, **settings)
        out, self.messages = process.communicate(given, timeout=120)
        self.assertEqual(process.returncode, status, f"{line}: {self.messages}")
        return out

    def generate(self, name: str, family: str) -> None:
        self.run_command(f"generate {family} -o {name}")

    def rounds(self, name: str) -> int:
        """How many of them the last run's --stats listed."""
        return sum(line.split()[:1] == [name] for line in self.messages.splitlines())

    def files(self) -> list[str]:
        return sorted(path.name for path in self.folder.iterdir())

    def wait_for_round(self, process: "subprocess.Popen[str]", name: str, count: int = 1) -> None:
        assert process.stderr
        for line in process.stderr:
            count -= line.split()[:1] == [name]
            if not count:
                return
        self.fail(f"the run ended before that round of {name}")
