"""The command as a user meets it. The environment's GFELIM names the program."""

import gzip
import json
import os
import re
import resource
import shlex
import shutil
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

PROGRAM = os.environ["GFELIM"]
CIRCLE = "x,y\n101\nx^2+y^2-1,\nx*y-3\n"
BASIS = "x,y\n101\nx*y-3,\nx^2+y^2-1,\ny^3+3*x-y\n# dimension 0, degree 4\n"
ENDLESS = "generate chessboard 20 20"


class Command(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        (self.folder / "in").write_text(CIRCLE)

    def start(self, line, **settings):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        command = [PROGRAM, *shlex.split(line)]
        process = subprocess.Popen(command, cwd=self.folder, text=True, **pipes | settings)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def run_command(self, line, given="", status=0, **settings):
        process = self.start(line, **settings)
        out, self.messages = process.communicate(given, timeout=60)
        self.assertEqual(process.returncode, status, f"{line}: {self.messages}")
        return out

    def json_of(self, line, given=""):
        result = json.loads(self.run_command(line + " --json", given))
        self.assertEqual(self.messages, "")
        return result

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())


class Results(Command):
    def test_a_basis_is_a_system_and_the_device_goes_to_standard_error(self):
        self.assertEqual(self.run_command("gb in --device cpu"), BASIS)
        self.assertRegex(self.messages, r"^gb took \d+\.\d+ s on cpu .*\n$")
        self.assertEqual(self.run_command("gb -", BASIS), BASIS)
        (self.folder / "packed").write_bytes(gzip.compress(CIRCLE.encode("utf-16")))
        line = "--seed=7 -t 1 gb --exact --verify --memory 1.5GiB -- packed"
        self.assertEqual(self.run_command(line), BASIS)

    def test_json(self):
        result = self.json_of("gb in --leading --field 7")
        self.assertEqual(result["basis"], ["x*y", "x^2", "y^3"])
        self.assertEqual(result["variables"], ["x", "y"])
        self.assertEqual((result["field"], result["dimension"], result["degree"]), ("7", 0, "4"))
        self.assertEqual(self.json_of("gb -", "x\n7\n0")["basis"], [])
        result = self.json_of("rank - --field 3", "1 2 0\n2 1 0\n")
        self.assertEqual((result["rank"], result["rows"], result["cols"]), (1, 2, 3))
        result = self.json_of("betti - --reduced", "a b\nb c\nc a\nd\n")
        self.assertEqual((result["betti"], result["faces"]), ([1, 1], [4, 3]))
        self.assertIsInstance(self.json_of("devices"), dict)

    def test_msolve_format(self):
        lines = self.run_command("gb in --format msolve").splitlines()
        self.assertEqual(
            [line for line in lines if not line.startswith("#")],
            ["[1*x^1*y^1+98,", "1*x^2+1*y^2+100,", "1*y^3+3*x^1+100*y^1]:"],
        )

    @unittest.skipUnless(shutil.which("Singular"), "needs Singular")
    def test_singular_reads_our_scripts(self):
        for system in (CIRCLE, "R,exit\n25\nR^2-a*exit,exit^2-1", "a,I\n9\na^2-alpha,I^2-a"):
            script = self.run_command("gb - --format singular", system)
            script += f"vdim(std({re.search(r'ideal (.*) =', script)[1]})); quit;"
            answer = subprocess.check_output(["Singular", "-q"], input=script, text=True)
            self.assertEqual(answer, "4\n")

    def test_generated_families_have_their_known_invariants(self):
        def of(family, job, given=""):
            return self.json_of(job, self.run_command("generate " + family, given))

        self.assertEqual(of("mq 5 9 65521 1", "gb -")["degree"], "1")
        self.assertEqual(of("katsura 5 65521", "gb -")["degree"], "16")
        self.assertEqual(of("torus 3", "betti - --field 5")["betti"], [1, 3, 3, 1])
        self.assertEqual(of("matching 5", "betti -")["betti"], [1, 6])
        self.assertEqual(of("dense 30 90 11 9 1", "rank - --field 9")["rank"], 19)
        torus = self.run_command("generate torus 3")
        self.assertEqual(of("boundary 3", "rank - --field 5", torus)["rank"], 6 * 27 - 1)

    def test_the_manual_shows_real_runs(self):
        manual = (Path(__file__).parents[2] / "docs" / "command-line.md").read_text()
        runs = re.findall(r"^\$ (.*)\n((?:[^$`].*\n)*)", manual, re.MULTILINE)
        self.assertTrue(runs)
        for line, shown in runs:
            line = line.replace("gfelim", shlex.quote(PROGRAM))
            run = subprocess.run(line, shell=True, capture_output=True, text=True)
            self.assertEqual(run.stdout, shown)

    def test_stats_are_aligned(self):
        self.assertEqual(self.run_command("gb in --stats"), BASIS)
        header, row = self.messages.splitlines()[:2]
        ends = [[word.end() for word in re.finditer(r"\S+", line)][1:] for line in (header, row)]
        self.assertEqual(*ends)
        self.assertIn("degree", header)
        self.assertRegex(self.messages, r"peak memory +\d")


class Usage(Command):
    def test_mistakes_are_named(self):
        for line, message in {
            "": "a command is needed",
            "beti in": "did you mean 'betti'",
            "gb in --feild 7": "did you mean '--field'",
            "gb in -json": "did you mean '--json'",
            "gb in --reduced": "gb does not take --reduced",
            "gb in --leading=1": "takes no value",
            "gb in --order --json": "--order needs a value",
            "gb in --threads -1": "--threads takes a whole number",
            "gb in --seed 18446744073709551616": "--seed takes a whole number",
            "gb in --memory 1e3": "--memory takes a size",
            "gb in --format tex": "--format takes",
            "gb in --json --format m2": "exclude each other",
            "gb in --field 6": "6 = 2 * 3 is not a prime",
            "gb": "gb needs FILE",
            "gb in in": "one argument too many",
            "gb nowhere": "nowhere: No such file",
            "gb .": "Is a directory",
            "gb in -o nowhere/out": "cannot write nowhere/out",
            "rank in": "--field",
            "gb -": "<stdin>:1:1: the input is empty",
        }.items():
            self.assertEqual(self.run_command(line, status=2), "")
            self.assertIn(message, self.messages)

    def test_the_memory_limit_gives_status_3(self):
        self.run_command("gb in --memory 1K", status=3)
        self.assertIn("out of memory", self.messages)


class Output(Command):
    def test_a_file_is_replaced_behind_its_link_and_keeps_its_mode(self):
        (self.folder / "in").chmod(0o640)
        (self.folder / "link").symlink_to("in")
        self.assertEqual(self.run_command("gb in -o link"), "")
        self.assertEqual((self.folder / "in").read_text(), BASIS)
        self.assertEqual((self.folder / "in").stat().st_mode & 0o777, 0o640)
        self.assertEqual(self.files(), ["in", "link"])

    def test_a_failure_leaves_the_old_file(self):
        def fill_up_soon():
            resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 16, 1 << 16))

        self.run_command("gb - -o in", "x\n7\ny", status=2)
        self.run_command(ENDLESS + " -o in", status=3, preexec_fn=fill_up_soon)
        self.assertIn("gfelim: cannot write in: File too large\n", self.messages)
        self.assertEqual((self.folder / "in").read_text(), CIRCLE)
        self.assertEqual(self.files(), ["in"])

    def test_a_named_pipe_is_written_in_place(self):
        os.mkfifo(self.folder / "pipe")
        reader = os.open(self.folder / "pipe", os.O_RDONLY | os.O_NONBLOCK)
        self.addCleanup(os.close, reader)
        self.run_command("gb in -o pipe")
        self.assertEqual(os.read(reader, 1000).decode(), BASIS)

    def test_a_closed_pipe_ends_the_run(self):
        for restore_signals, status in ((True, -signal.SIGPIPE), (False, 3)):
            process = self.start(ENDLESS, restore_signals=restore_signals)
            process.stdout.close()
            self.assertEqual(process.wait(timeout=60), status)

    def test_signals_leave_no_file_behind(self):
        for number, status in ((signal.SIGINT, 130), (signal.SIGTERM, -signal.SIGTERM)):
            process = self.start(
                "gb - -o in", preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
            )
            # This is more than a pipe holds, so the program is reading when it returns.
            process.stdin.write(" " * (1 << 20))
            process.stdin.flush()
            start = time.monotonic()
            process.send_signal(number)
            self.assertEqual(process.wait(timeout=60), status)
            self.assertLess(time.monotonic() - start, 10)
            self.assertEqual((self.folder / "in").read_text(), CIRCLE)
            self.assertEqual(self.files(), ["in"])
