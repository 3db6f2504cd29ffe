"""The benchmark driver, with a stand-in for msolve. The environment's GFELIM names the program."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = os.environ["GFELIM"]
ROOT = Path(__file__).resolve().parents[2]
HONEST = f'exec "{PROGRAM}" gb "$8" --format msolve'


class Driver(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def bench(self, peer, *arguments, status=0):
        program = self.folder / "msolve"
        program.write_text(f'#!/bin/sh\n[ "$1" = -V ] && echo 1.2.3 && exit\n{peer}\n')
        program.chmod(0o755)
        run = subprocess.run(
            [sys.executable, "-m", "bench", "--program", PROGRAM, "--only", "cyclic 6", *arguments],
            cwd=ROOT,
            env=os.environ | {"PATH": f"{self.folder}:{os.environ['PATH']}"},
            capture_output=True,
            text=True,
        )
        self.assertEqual(run.returncode, status, run.stdout + run.stderr)
        return run.stdout

    def test_agreeing_peers_get_a_ratio(self):
        (case,) = json.loads(self.bench(HONEST, "--json", "--repeat", "2"))["cases"]
        self.assertIn("msolve", case["peers"])
        self.assertRegex(case["gfelim"]["device"], "^cpu")
        for peer in case["peers"].values():
            self.assertAlmostEqual(peer["ratio"], peer["seconds"] / case["gfelim"]["seconds"])

    def test_another_answer_fails_the_run_and_gets_no_ratio(self):
        table = self.bench("echo '[1]:'", "--peers", "msolve", status=1)
        self.assertIn("ANSWERS DIFFER", table)
        self.assertNotIn("×", table)

    def test_a_failing_peer_is_reported(self):
        self.assertIn("status 7", self.bench("exit 7", "--peers", "msolve"))

    def test_a_stored_result_is_marked_and_tied_to_its_setting(self):
        cache = ["--peers", "msolve", "--cache", str(self.folder / "cache"), "--slow", "0"]
        self.assertNotIn("(stored)", self.bench(HONEST, *cache))
        self.assertIn("(stored)", self.bench("exit 7", *cache))
        self.assertIn("status 7", self.bench("exit 7", *cache, "--threads", "2"))
