"""Progress on a terminal, Ctrl-C, full disks and the memory limit."""

import fcntl
import os
import pty
import re
import select
import signal
import struct
import subprocess
import termios
import time
import unittest

from support import Command, with_room

ERASE = "\r\x1b[K"


class Progress(Command):
    def on_terminal(self, line: str) -> "tuple[subprocess.Popen[str], int]":
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 40, 0, 0))
        environment = os.environ | {"TERM": "xterm"}
        process = self.start(line, stdout=terminal, stderr=terminal, env=environment)
        os.close(terminal)
        return process, screen

    def read(self, screen: int, until: str = "\0") -> str:
        shown = ""
        while until not in shown and select.select([screen], [], [], 60)[0]:
            try:
                shown += os.read(screen, 4096).decode()
            except OSError:  # the command has ended
                break
        return shown

    def test_one_line_that_an_interrupt_clears(self) -> None:
        self.generate("in", "cyclic 10 65521")
        process, screen = self.on_terminal("gb in")
        shown = self.read(screen, "F4: degree")
        process.send_signal(signal.SIGINT)
        drawn, message = (shown + self.read(screen)).split(ERASE)
        self.assertEqual(message, "gfelim: interrupted\r\n")
        self.assertRegex(drawn, r"^(\rgb 0:\d\d:\d\d  [ -~]{0,27}\x1b\[K)+$")

    def test_it_makes_way_for_the_result_and_is_absent_from_pipes_and_short_runs(self) -> None:
        process, screen = self.on_terminal("rank - --field 7")
        piped = self.start("rank - --field 7")
        shown = self.read(screen, "rank 0:00:0")
        process.communicate("1 2\n3 4\n")
        self.assertRegex(
            (shown + self.read(screen)).split(ERASE)[1], r"^2\r\nrank took [ -~]*\r\n$"
        )
        self.assertRegex(piped.communicate("1 2\n3 4\n")[1], r"^rank took [ -~]*\n$")
        started = time.monotonic()
        shown = self.read(self.on_terminal("circle 7")[1])
        self.assertTrue("\x1b" not in shown or time.monotonic() - started > 1)


class Files(Command):
    def test_a_full_disk_damages_no_file(self) -> None:
        self.generate("in", "katsura 7 65521")
        for line in ("gb in -o old", "sweep 2 30 --svg old", "sweep 2 30 --svg new -o old"):
            (self.folder / "old").write_text("precious")
            self.run_command(line, status=3, preexec_fn=with_room(500))
            self.assertIn("File too large", self.messages)
            self.assertEqual((self.folder / "old").read_text(), "precious")
            self.assertEqual(self.files(), ["in", "old"])

    def test_a_full_disk_leaves_the_rows_of_a_sweep_whole(self) -> None:
        for name, ending in (("rows.csv", "\n"), ("rows.json", "}\n]}\n")):
            self.run_command(f"sweep 2 5 --rows {name}")
            before = (self.folder / name).read_text()
            room = with_room(len(before) + 50)
            self.run_command(f"sweep 2 30 --rows {name}", status=3, preexec_fn=room)
            self.assertEqual((self.folder / name).read_text(), before)
            self.assertEqual(self.run_command(f"sweep 2 30 --rows {name}"), "16 rows kept\n")
            self.assertTrue((self.folder / name).read_text().endswith(ending))

    def test_a_signal_leaves_neither_result_nor_picture(self) -> None:
        for number, status in ((signal.SIGTERM, -signal.SIGTERM), (signal.SIGINT, 130)):
            process = self.start("sweep 100000 200000 --method f4 -o rows --svg plot --stats")
            self.wait_for_round(process, "F4")
            process.send_signal(number)
            process.communicate()
            self.assertEqual(process.returncode, status)
            self.assertEqual(self.files(), [])


class Memory(Command):
    def peak(self, line: str, status: int) -> int:
        """In MiB."""
        self.run_command(f"{line} --stats -o out", status=status)
        found = re.search(r"peak memory +(\d+)", self.messages)
        assert found
        return int(found[1])

    @unittest.skipIf(os.environ.get("GFELIM_SANITIZE"), "the sanitizer takes memory of its own")
    def test_the_process_stays_near_the_limit(self) -> None:
        base = self.peak("circle 7", 0)
        self.generate("system", "cyclic 9 65521")
        self.generate("complex", "chessboard 8 8")
        for line in ("gb system", "betti complex --field 3", "circle 10000019 --basis"):
            self.assertLess(self.peak(f"{line} --memory 32M", 3), base + 32 + 8, line)
