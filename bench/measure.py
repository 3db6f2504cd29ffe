"""Runs one tool on one job."""

import os
import re
import shutil
import signal
import subprocess
import threading
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from bench.model import Job, Result, Tool

# A child's peak memory starts from its parent's, so it is measured under a parent that is small.
GNU_TIME = shutil.which("time")


class RunError(Exception):
    pass


def kill_group(leader: int) -> None:
    with suppress(ProcessLookupError):
        os.killpg(leader, signal.SIGKILL)


def run(command: list[str], output: Path, log: Path, timeout: float) -> float:
    """Returns the wall time. A timer ends the process, since waiting with a timeout polls."""
    with output.open("wb") as out, log.open("wb") as err:
        start = time.perf_counter()
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=out, stderr=err, start_new_session=True
        )
        timer = threading.Timer(timeout, kill_group, [process.pid])
        timer.start()
        try:
            process.wait()
            seconds = time.perf_counter() - start
        finally:
            timer.cancel()
            if process.returncode is None:
                kill_group(process.pid)
    if process.returncode and seconds >= timeout:
        raise RunError(f"over {timeout:g} s")
    if process.returncode:
        message = log.read_text(errors="replace").strip().rsplit("\n", 1)[-1]
        raise RunError(f"status {process.returncode}: {message[:80]}")
    return seconds


def measure_once(tool: Tool, command: list[str], job: Job, timeout: float) -> Result:
    output, log, peak = (job.path.with_name(name) for name in ("output", "log", "peak"))
    wrapper = [GNU_TIME, "-f", "%M", "-o", str(peak)] if GNU_TIME else []
    seconds = run(wrapper + command, output, log, timeout)
    if job.case.runs > 1:
        seconds = sum(run(command, output, log, timeout) for _ in range(job.case.runs))
    device = re.search(r"took \S+ s on (.*)", log.read_text(errors="replace"))
    return Result(
        seconds=tool.own_seconds(output) or seconds,
        mebibytes=int(peak.read_text()) / 1024 if GNU_TIME else None,
        answer=tool.answer(job, output),
        device=device[1] if device else "",
    )


def measure(
    tool: Tool, command: list[str], job: Job, timeout: float, earlier: Result | None
) -> Result:
    """Measures once more, and keeps the better time."""
    if earlier and (earlier.failure or earlier.stored):
        return earlier
    try:
        result = measure_once(tool, command, job, timeout)
    except (RunError, OSError, ValueError) as error:
        return Result(failure=str(error))
    if earlier and earlier.answer != result.answer:
        return Result(failure="two runs gave different answers")
    return replace(result, seconds=min(result.seconds, earlier.seconds)) if earlier else result
