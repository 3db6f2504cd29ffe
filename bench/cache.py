"""Slow peers' results, kept between runs."""

import hashlib
import json
from pathlib import Path

from bench.model import Job, Result, Tool


def digest_of(path: Path) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            digest.update(block)
    return digest.hexdigest()


class Cache:
    """A result serves again only for the same input, peer, version, threads and processor."""

    def __init__(self, path: Path | None, processor: str, least_seconds: float) -> None:
        self.path = path
        self.processor = processor
        self.least_seconds = least_seconds
        self.entries = json.loads(path.read_text()) if path and path.exists() else []

    def key(self, tool: Tool, job: Job) -> dict[str, object]:
        return {
            "case": job.case.name,
            "peer": tool.name,
            "version": tool.version(),
            "threads": job.threads,
            "processor": self.processor,
            "input": digest_of(job.path),
        }

    def find(self, tool: Tool, job: Job) -> Result | None:
        if not self.entries:
            return None
        key = self.key(tool, job)
        for entry in self.entries:
            if key.items() <= entry.items():
                return Result(entry["seconds"], entry["mebibytes"], entry["answer"], stored=True)
        return None

    def store(self, tool: Tool, job: Job, result: Result) -> None:
        if not self.path or result.stored or result.failure or result.seconds < self.least_seconds:
            return
        self.entries.append(
            self.key(tool, job)
            | {"seconds": result.seconds, "mebibytes": result.mebibytes, "answer": result.answer}
        )
        draft = self.path.with_name(self.path.name + ".new")
        draft.write_text(json.dumps(self.entries, indent=1) + "\n")
        draft.replace(self.path)
