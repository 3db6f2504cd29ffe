"""Runs gfelim and the peers that are installed in turn, checks that their answers agree, and prints
times, ratios and peak memory. The exit status is 1 if gfelim fails or an answer differs."""

import argparse
import platform
import re
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from bench import report
from bench.cache import Cache
from bench.measure import GNU_TIME, measure
from bench.model import Case, Job, Result, Row, Tool
from bench.suites import SUITES


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m bench", description=__doc__)
    add = parser.add_argument
    built = Path(__file__).resolve().parent.parent / "build" / "gfelim"
    add("suites", nargs="*", metavar="SUITE", help=f"{', '.join(SUITES)} (default: quick)")
    add("--only", type=re.compile, default="", metavar="REGEX", help="on 'group: case'")
    add("--peers", type=re.compile, default="", metavar="REGEX", help="on a peer's name")
    add("--list", action="store_true", help="name the cases, and run nothing")
    add("--program", type=Path, default=built, help="default: build/gfelim")
    add("--device", default="cpu", help="gfelim's (default: cpu)")
    add("--threads", type=positive, default=1, help="default: 1")
    add("--repeat", type=positive, default=1, help="keep the best of so many runs")
    add("--timeout", type=positive, default=3600, metavar="SECONDS", help="default: 3600")
    add("--cache", type=Path, metavar="FILE", help="store slow peers' results, and reuse them")
    add("--slow", type=float, default=10, metavar="SECONDS", help="for --cache (default: 10)")
    add("--json", action="store_true")
    options = parser.parse_args()
    for name in options.suites:
        if name not in SUITES:
            parser.error(f"unknown suite '{name}'; there are {', '.join(SUITES)}")
    if not options.list and not options.program.is_file():
        parser.error(f"{options.program} is missing: build it with scripts/demo")
    if options.cache and not options.cache.parent.is_dir():
        parser.error(f"the folder of {options.cache} is missing")
    options.program = str(options.program.resolve())
    return options


def processor() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return model[1] if model else platform.machine()


def find_peers(cases: list[Case], wanted: re.Pattern[str]) -> dict[str, str]:
    """The version of each that is installed."""
    versions = {}
    for name, peer in {peer.name: peer for case in cases for peer in case.peers}.items():
        if not wanted.search(name):
            continue
        if (version := peer.version()) is None:
            print(f"{name} is not installed, and is left out", file=sys.stderr)
        else:
            versions[name] = version
    return versions


def generate(program: str, case: Case, folder: Path) -> Path:
    if case.source:
        (folder / "input").write_text(case.source(case.family))
        return folder / "input"
    source: list[str] = []
    for number, step in enumerate(case.family.split("|")):
        path = folder / f"input{number}"
        subprocess.run([program, "generate", *step.split(), *source, "-o", path], check=True)
        source = [str(path)]
    return path


def run_case(job: Job, peers: list[Tool], options: argparse.Namespace, cache: Cache) -> Row:
    """The tools take turns, so that a change in the machine's load affects all alike."""
    ours = job.case.ours
    settings = ["--device", options.device, "--threads", str(job.threads)]
    commands = {ours: [options.program, *ours.command(job), *settings]}
    commands |= {peer: peer.command(job) for peer in peers}
    results: dict[Tool, Result] = {
        peer: stored for peer in peers if (stored := cache.find(peer, job))
    }
    for _ in range(options.repeat):
        for tool, command in commands.items():
            results[tool] = measure(tool, command, job, options.timeout, results.get(tool))
    for peer in peers:
        cache.store(peer, job, results[peer])
    return Row(job.case, results[ours], {peer.name: results[peer] for peer in peers})


def main() -> int:
    options = parse_arguments()
    cases = [
        case
        for suite in options.suites or ["quick"]
        for case in SUITES[suite]
        if options.only.search(f"{case.group}: {case.name}")
    ]
    if not cases:
        sys.exit("no case matches")
    if options.list:
        print("\n".join(f"{case.group}: {case.name}" for case in cases))
        return 0
    if not GNU_TIME:
        print("peak memory needs GNU time (the Debian package time)", file=sys.stderr)

    found = find_peers(cases, options.peers)
    version = subprocess.check_output([options.program, "--version"], text=True).split()[-1]
    setting = report.Setting(
        processor(), options.threads, options.repeat, {"gfelim": version} | found
    )
    cache = Cache(options.cache, setting.processor, options.slow)
    rows: list[Row] = []
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # or a peer would run on
    try:
        for case in cases:
            peers = [peer for peer in case.peers if peer.name in found]
            with tempfile.TemporaryDirectory() as folder:
                job = Job(case, generate(options.program, case, Path(folder)), options.threads)
                rows.append(run_case(job, peers, options, cache))
            print(*report.cells_of_row(rows[-1], list(rows[-1].peers)), sep="  ", file=sys.stderr)
    except KeyboardInterrupt:
        print("interrupted: the report has the cases that were done", file=sys.stderr)
    print((report.as_json if options.json else report.markdown)(setting, rows))
    if len(rows) < len(cases):
        return 130
    return int(any(row.ours.failure or row.dissenters() for row in rows))


if __name__ == "__main__":
    sys.exit(main())
