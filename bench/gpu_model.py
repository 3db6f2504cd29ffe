"""Predicts the time of jobs on two GPUs, from the counters of `--device model` and the cards'
published rates. No GPU is needed, and none is measured. The processor does each job's real work,
so the default jobs take up to half an hour and about 3 GiB."""

import argparse
import re
import resource
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

PRIME = "2147483647"
DEFAULT_JOBS = [f"dense 20000 20000 0 {PRIME} 1", f"mq 15 15 {PRIME} 1"]


@dataclass(frozen=True)
class Card:
    """Peak rates each second. A multiply-add counts as two operations, as vendors count it."""

    name: str
    int8_operations: float
    int32_operations: float
    memory_bytes: float
    bus_bytes: float = 31.5e9  # PCIe 4.0 x16


CARDS = [
    Card("GeForce RTX 4090", 660.6e12, 41.29e12, 1008e9),
    Card("A100 40 GB", 624e12, 19.5e12, 1555e9),
]


def device_seconds(card: Card, counters: dict[str, float]) -> dict[str, float]:
    """The shares of peak and the latencies are assumptions. Nothing is taken to overlap."""
    tensor = card.int8_operations / 2
    instructions_per_word = 40
    return {
        "cuBLAS": counters["blas_int8"] / (0.6 * tensor),
        "fused kernels": counters["fused_int8"] / (0.15 * tensor),
        "scalar work": counters["scalar"] * instructions_per_word / (card.int32_operations / 4),
        "device memory": counters["traffic"] / (0.7 * card.memory_bytes),
        "bus": (counters["bytes_up"] + counters["bytes_down"]) / (0.6 * card.bus_bytes),
        "launches and waits": counters["launches"] * 5e-6 + counters["syncs"] * 10e-6,
        "latency in kernels": counters["round_trips"] * 0.5e-6 + counters["pivots"] * 5e-6,
        "start-up": 0.5,
    }


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(program: str, job: str, device: str) -> tuple[float, dict[str, float]]:
    """The processor time of one thread, and the counters."""
    words = job.split()
    action = ["rank", "--field", words[-2]] if words[0] == "dense" else ["gb", "--leading"]
    with subprocess.Popen([program, "generate", *words], stdout=subprocess.PIPE) as source:
        before = processor_seconds()
        result = subprocess.run(
            [program, *action, "-", "--device", device, "--threads", "1", "--stats"],
            stdin=source.stdout,
            capture_output=True,
            text=True,
        )
        seconds = processor_seconds() - before
    if result.returncode or source.returncode:
        sys.exit(f"{job}: {result.stderr.strip() or 'it cannot be generated'}")
    counters = re.findall(r"^gpu (\w+) +(\S+)$", result.stderr, re.MULTILINE)
    return seconds, {name: float(value) for name, value in counters}


def print_row(name: str, cells: list[str]) -> None:
    print(f"| {' | '.join([name, *cells])} |")


def predict(program: str, job: str) -> None:
    seconds, counters = run(program, job, "model")
    if not counters:
        sys.exit(f"{job}: it gives a GPU nothing to do")
    if job.startswith("dense"):
        # Without reading the matrix. The stand-in has done just what the processor would do.
        seconds, alone = counters["jobs_s"], counters["stand_in_s"]
    else:
        alone = run(program, job, "cpu")[0]
    host = seconds - counters["stand_in_s"]
    costs = [{"host (measured)": host, **device_seconds(card, counters)} for card in CARDS]
    totals = [sum(cost.values()) for cost in costs]

    print(f"\n{job}: {', '.join(f'{name} {value:.3g}' for name, value in counters.items())}\n")
    print_row("Seconds", [card.name for card in CARDS])
    print_row("---", ["---:"] * len(CARDS))
    for name in costs[0]:
        print_row(name, [f"{cost[name]:.2f}" for cost in costs])
    print_row("predicted", [f"{total:.2f}" for total in totals])
    print_row(f"speed-up over one core ({alone:.1f} s)", [f"{alone / t:.0f}" for t in totals])
    sys.stdout.flush()


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m bench.gpu_model", description=__doc__)
    built = Path(__file__).resolve().parent.parent / "build" / "gfelim"
    parser.add_argument(
        "jobs", nargs="*", metavar="JOB", help="a dense matrix or a system for `gfelim generate`"
    )
    parser.add_argument("--program", type=Path, default=built, help="default: build/gfelim")
    options = parser.parse_args()
    if not options.program.is_file():
        parser.error(f"{options.program} is missing: build it with scripts/demo")
    if not all(len(job.split()) >= 3 for job in options.jobs):
        parser.error(f"a job is several words in quotes, as in '{DEFAULT_JOBS[1]}'")
    for job in options.jobs or DEFAULT_JOBS:
        predict(str(options.program.resolve()), job)


if __name__ == "__main__":
    main()
