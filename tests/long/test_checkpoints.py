"""--checkpoint. A disk that fills up stops the saving at a chosen state, while the run goes on."""

import hashlib
import random
import shutil
import signal
import struct
import time
import unittest
import zlib
from pathlib import Path

from support import EMULATED, Command, with_room

KEPT = Path(__file__).parent / "version-1"
SAVE = "--checkpoint state --checkpoint-every 0 --stats"
MAGIC = b"gfelim checkpoint\n"
EMPTY = len(MAGIC) + 8 + 32 + 24


class Checkpoints(Command):
    @property
    def state(self) -> Path:
        return self.folder / "state"

    def stop_at(self, line: str, size: int, **settings: object) -> str:
        self.state.unlink(missing_ok=True)
        return self.run_command(f"{line} {SAVE}", "", 0, preexec_fn=with_room(size), **settings)

    def check_states(self, line: str, name: str = "F4", others: str = "") -> None:
        """Resumes from early, middle, late and last states, each with less work left."""
        expected = self.run_command(f"{line} --stats")
        left = [self.rounds(name)]
        self.assertEqual(self.stop_at(line, 1 << 30), expected)
        saves = [row.split() for row in self.messages.splitlines() if row.startswith("saved")]
        peaks = [0]
        for size in (int(row[1]) for row in saves):
            peaks += [size] * (size > peaks[-1])
        for size in sorted({peaks[1], peaks[len(peaks) // 2 + 1 - len(peaks) % 2], peaks[-1]}):
            self.assertEqual(self.stop_at(line, size), expected)
            self.assertEqual(self.run_command(f"{line} {SAVE} {others}"), expected)
            self.assertTrue(self.rounds("resumed"), line)
            left.append(self.rounds(name))
        self.assertEqual(left, sorted(left, reverse=True), line)
        self.assertLess(left[1], left[0], line)
        self.assertGreater(left[1], left[-1], line)
        self.assertNotIn("state.gfelim-draft", self.files())


class Resuming(Checkpoints):
    def test_fields_and_orders(self) -> None:
        for family, options in [
            ("cyclic 6 65521", ""),
            ("mq 9 10 2 1", "--order deglex"),
            ("katsura 5 251", "--order elim:2 --method f4"),
            ("noon 4 16777213", "--order weights:2,1,1,3"),
            ("eco 7 9223372036854775783", "--max-degree 4"),
            ("katsura 4 2147483647", "--order lex --method f4 --exact"),
        ]:
            self.generate("in", family)
            self.check_states(f"gb in {options}", others="--device cpu:portable --seed 1")
        (self.folder / "in").write_text("x,y,z\n25\nx^200*y-a*z,\ny^2*z-x-a,\nz^2-x*y+1\n")
        self.check_states("gb in")

    def test_jobs_of_several_runs(self) -> None:
        self.generate("in", "cyclic 6 65521")
        self.check_states("solve in")
        self.check_states("gb in --order lex")
        self.check_states("eliminate in --vars x1,x2")
        self.generate("in", "cyclic 5 101")
        (self.folder / "by").write_text("x1,x2,x3,x4,x5\n101\nx1-1\n")
        self.check_states("saturate in by")
        self.run_command(f"saturate in in {SAVE}", status=2)

    def test_modules(self) -> None:
        self.generate("in", "commuting 3 101")
        self.check_states("syzygies in")
        self.generate("in", "katsura 4 101")
        self.check_states("gb in --cofactors")

    def test_homology(self) -> None:
        self.generate("in", "chessboard 5 5")
        self.check_states("betti in --field 2,3", "boundary")
        self.check_states("betti in --field 3 --cycles --reduced", "boundary", "--verify")
        for dimension in (1, 2, 3):
            self.generate(f"d{dimension}", f"boundary {dimension} in")
        self.check_states("betti d1 d2 d3 --boundaries --field 3", "boundary")

    @unittest.skipUnless(EMULATED, "needs the emulated GPU")
    def test_between_the_processor_and_a_gpu(self) -> None:
        self.generate("in", "katsura 7 65521")
        expected = self.run_command("gb in")
        self.stop_at("gb in --device cpu", 2000)
        from_cpu = self.state.read_bytes()
        self.assertEqual(self.stop_at("gb in --device cuda", 2000, program=[EMULATED]), expected)
        self.assertEqual(self.run_command(f"gb in --device cpu {SAVE}"), expected)
        self.assertTrue(self.rounds("resumed") and self.rounds("F4"))
        self.state.write_bytes(from_cpu)
        resumed = self.run_command(f"gb in --device cuda {SAVE}", program=[EMULATED])
        self.assertEqual(resumed, expected)
        self.assertTrue(self.rounds("resumed") and self.rounds("gpu"))

    def test_kills_at_any_moment(self) -> None:
        self.generate("in", "cyclic 7 65521")
        expected = self.run_command("gb in")
        chance = random.Random(1)
        for _ in range(12):
            process = self.start(f"gb in {SAVE}")
            assert process.stderr
            process.stderr.readline()
            time.sleep(chance.random() / 100)
            process.kill()
            self.assertIn(process.wait(), (0, -signal.SIGKILL))
        self.assertEqual(self.run_command(f"gb in {SAVE}"), expected)
        self.assertTrue(self.rounds("resumed"))
        self.assertEqual(self.files(), ["in", "state"])

    def test_the_result_does_not_replace_the_checkpoint(self) -> None:
        self.generate("in", "katsura 4 101")
        for _ in ("new", "existing"):
            self.run_command("gb in --checkpoint state -o ./state", status=2)
            self.assertIn("each needs a file of its own", self.messages)
            self.run_command(f"gb in {SAVE} -o out")
        self.assertTrue(self.rounds("resumed"))

    def test_an_interrupt_or_a_lack_of_memory_saves_at_once(self) -> None:
        self.generate("in", "cyclic 10 65521")
        for number in (signal.SIGHUP, signal.SIGINT, signal.SIGTERM):
            self.state.unlink(missing_ok=True)
            process = self.start("gb in --checkpoint state --stats")
            self.wait_for_round(process, "F4", 10)
            self.run_command("gb in --checkpoint state", status=2)
            self.assertIn("another run is using it", self.messages)
            process.send_signal(number)
            self.assertEqual(process.wait(), 130)
            # Only an interrupt in the brief update of the pairs finds nothing to save.
            if self.state.stat().st_size > EMPTY:
                break
        self.assertGreater(self.state.stat().st_size, EMPTY)
        self.state.unlink()
        self.generate("in", "katsura 10 65521")
        self.run_command("gb in --checkpoint state --memory 700K", status=3)
        self.assertIn("out of memory", self.messages)
        self.assertIn("a limit of 716800 bytes", self.messages)
        self.assertIn("the saved work is in state", self.messages)
        resumed = self.run_command("gb in --checkpoint state --stats")
        self.assertTrue(self.rounds("resumed"))
        self.assertEqual(resumed, self.run_command("gb in"))


class Format(Checkpoints):
    def test_files_of_version_1(self) -> None:
        for name, line, kind in [
            ("cyclic-5", "gb cyclic-5.txt", "F4"),
            ("chessboard-4-5", "betti chessboard-4-5.txt --field 2,3", "boundary"),
        ]:
            shutil.copy(KEPT / f"{name}.txt", self.folder)
            shutil.copy(KEPT / f"{name}.checkpoint", self.state)
            expected = self.run_command(f"{line} --stats")
            whole = self.rounds(kind)
            self.assertEqual(self.run_command(f"{line} {SAVE}"), expected)
            self.assertTrue(0 < self.rounds(kind) < whole)

    def test_the_documented_bytes(self) -> None:
        self.run_command(f"gb - {SAVE}", "x,y\n7\n2*x*y^200+2\n")
        data = self.state.read_bytes()
        terms = bytes([2, 0, 2, 2, 0, 1, 1, 200, 1, 2])
        key = hashlib.sha256(b"\2f4\0\0\7\0\2\1" + terms + b"\7grevlex\0\0").digest()
        monomials = bytes([2, 2, 0, 1, 1, 200, 1, 0])
        record = b"\7" + monomials + bytes([1, 1, 1, 1, 1, 0, 1, 0, 0, 1, 0])
        body = MAGIC + struct.pack("<Q", 1) + key + record + key
        body += struct.pack("<QQQ", len(record), 1, 0)
        self.assertEqual(data, body + struct.pack("<Q", zlib.crc32(body)))

    def refused(self, data: bytes, cause: str, line: str = "gb in") -> None:
        self.state.write_bytes(data)
        self.assertEqual(self.run_command(f"{line} {SAVE}", status=2), "")
        self.assertRegex(self.messages, f"gfelim: state: .*{cause}")
        self.assertEqual(self.state.read_bytes(), data)

    def test_refusals(self) -> None:
        shutil.copy(KEPT / "cyclic-5.txt", self.folder / "in")
        good = (KEPT / "cyclic-5.checkpoint").read_bytes()
        self.refused(b"my thesis\n", "not a checkpoint")
        self.refused(good.replace(MAGIC + b"\1", MAGIC + b"\2"), "format 2 needs a later")
        for at in (20 + 10, len(good) // 2, len(good) - 1):
            self.refused(good[:at], "damaged")
            self.refused(good[:at] + bytes([good[at] ^ 4]) + good[at + 1 :], "damaged")
        for options in (
            "--field 101",
            "--order deglex",
            "--order lex",
            "--exact",
            "--max-degree 5",
        ):
            self.refused(good, "another input", f"gb in {options}")
        self.generate("other", "katsura 5 65521")
        self.refused(good, "another input", "gb other")
        self.generate("other", "polygon 5")
        self.refused(good, "another input", "betti other")
        body = good[: EMPTY - 24] + b"\7" + good[EMPTY - 23 : -8]
        self.refused(body + struct.pack("<Q", zlib.crc32(body)), "not valid")
        self.run_command("gb in --checkpoint nowhere/state", status=2)
        self.assertIn("nowhere/state: No such file", self.messages)
        self.run_command("gb in --checkpoint .", status=2)
        self.run_command("gb in --checkpoint-every 5m", status=2)
        self.run_command("gb in --checkpoint new --checkpoint-every soon", status=2)
        self.assertEqual(self.files(), ["in", "other", "state"])
