"""What suites are made of, and what comes of running them."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Job:
    """An input, ready to be run."""

    case: "Case"
    path: Path
    threads: int


class Tool(ABC):
    """One program doing one kind of job. It writes its answer to standard output."""

    name: str

    def version(self) -> str | None:
        """None if the program is not installed."""
        return ""

    @abstractmethod
    def command(self, job: Job) -> list[str]:
        """May write files beside the job's input."""

    @abstractmethod
    def answer(self, job: Job, output: Path) -> str:
        """A short text, the same for all tools that agree."""

    def own_seconds(self, output: Path) -> float | None:
        """The time by the tool's own clock, where that of the whole process would be unfair."""
        return None


@dataclass(frozen=True)
class Case:
    group: str
    family: str  # the arguments of `gfelim generate`; several are piped, as in "torus 9|boundary 2"
    field: int
    ours: Tool  # its command is the arguments of gfelim
    peers: tuple[Tool, ...]
    runs: int = 1  # processes in one measurement
    source: Callable[[str], str] | None = None  # gives the family's input, if `generate` does not

    @property
    def name(self) -> str:
        field = f"F_{self.field}" if self.field else "Q"
        return f"{self.family} over {field}" + (f" x{self.runs}" if self.runs > 1 else "")


@dataclass(frozen=True)
class Result:
    seconds: float = 0
    mebibytes: float | None = None
    answer: str = ""
    device: str = ""
    failure: str = ""
    stored: bool = False  # taken from the cache, not measured in this run


@dataclass(frozen=True)
class Row:
    case: Case
    ours: Result
    peers: dict[str, Result]

    def ratio(self, peer: str) -> float | None:
        """How many times faster gfelim is, if both gave the same answer."""
        theirs = self.peers.get(peer)
        if theirs is None or theirs.failure or self.ours.failure or peer in self.dissenters():
            return None
        return theirs.seconds / self.ours.seconds

    def dissenters(self) -> list[str]:
        return [
            name
            for name, theirs in self.peers.items()
            if not theirs.failure and not self.ours.failure and theirs.answer != self.ours.answer
        ]
