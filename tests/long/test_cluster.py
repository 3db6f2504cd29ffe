"""The command under mpirun, which the environment's MPIRUN names, with local ranks."""

import json
import os
import random
import signal
import unittest
from pathlib import Path
from typing import Any

from support import EMULATED, PROGRAM, Command

MPIRUN = os.environ.get("MPIRUN", "")
SETTINGS = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_plm": "isolated",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_mtl": "^all",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_odls_base_sigkill_timeout": "1",
    # Open MPI does not free all that it takes.
    "ASAN_OPTIONS": "detect_leaks=0",
}


def on(ranks: int, *program: str) -> dict[str, Any]:
    launcher = [MPIRUN, "--oversubscribe", "--bind-to", "none", "-n", str(ranks)]
    return {"program": [*launcher, *(program or [PROGRAM])], "env": os.environ | SETTINGS}


def children(process: int) -> list[int]:
    lists = Path(f"/proc/{process}/task").glob("*/children")
    return [int(word) for path in lists for word in path.read_text().split()]


@unittest.skipUnless(MPIRUN, "needs Open MPI")
class Cluster(Command):
    def figure(self, name: str) -> float:
        (line,) = (line for line in self.messages.splitlines() if line.startswith(name))
        return float(line[len(name) :].split()[0])

    def lanes(self) -> int:
        rows = (line.split() for line in self.messages.splitlines())
        return sum(int(row[7]) for row in rows if row[:1] == ["F4"])

    def test_panels(self) -> None:
        for ranks, family, options in [
            (2, "katsura 9 65521", ""),
            (4, "katsura 9 2147483647", "--exact"),
            (3, "mq 11 12 2 1", ""),
            (4, "cyclic 7 251", "--order lex --verify"),
        ]:
            system = self.run_command(f"generate {family}")
            expected = self.run_command(f"gb - {options} --stats", system)
            alone = self.lanes()
            self.assertEqual(
                self.run_command(f"gb - {options} --stats", system, **on(ranks)), expected
            )
            self.assertEqual(self.messages.count("gb took"), 1)
            self.assertEqual(self.figure("cluster ranks"), ranks)
            self.assertLess(self.lanes(), alone)

    def test_homology(self) -> None:
        self.generate("in", "chessboard 6 7")
        line = "betti in --field 2,3"
        self.assertEqual(self.run_command(line, **on(2)), self.run_command(line))

    def test_dense_ranks_and_determinants(self) -> None:
        for ranks, command, shape, field in [
            (2, "det", "301 301 0", 65521),
            (4, "rank", "300 410 37", 2),
            (3, "rank", "500 200 350", 25),
            (4, "det", "3 3 0", 101),
        ]:
            self.generate("in", f"dense {shape} {field} 1")
            line = f"{command} in --field {field} --json"
            shared = json.loads(self.run_command(line, **on(ranks)))
            whole = json.loads(self.run_command(line))
            self.assertEqual(shared | {"seconds": 0}, whole | {"seconds": 0})

    def test_the_sign_of_a_determinant(self) -> None:
        size = 150
        places = random.Random(3).sample(range(size), size)
        rows = [[int(j == place) for j in range(size)] for place in places]
        odd = sum(a > b for i, a in enumerate(places) for b in places[i:]) % 2
        entries = "".join(f"{row[j]}\n" for j in range(size) for row in rows)
        market = f"%%MatrixMarket matrix array integer general\n{size} {size}\n{entries}"
        self.assertEqual(self.run_command("det - --field 7", market, **on(2)), f"{1 + 5 * odd}\n")
        text = json.dumps([rows[1], rows[0], *rows[2:]])
        self.assertEqual(self.run_command("det - --field 7", text, **on(4)), f"{6 - 5 * odd}\n")

    @unittest.skipIf(os.environ.get("GFELIM_SANITIZE"), "there, a block is copied when it grows")
    def test_memory_falls_with_the_ranks(self) -> None:
        """The matrix takes 11.7 MiB."""
        chance = random.Random(1)
        rows = [" ".join(chance.choices("0123456789", k=400)) + "\n" for _ in range(90)]
        (self.folder / "in").write_text("".join(chance.choices(rows, k=3750)))
        line = "rank in --field 2305843009213693951 --memory"
        self.run_command(f"{line} 10M", status=3)
        self.assertEqual(self.run_command(f"{line} 10M", **on(2)), "90\n")
        self.run_command(f"{line} 6500K", status=3, **on(2))
        self.assertEqual(self.messages.count("out of memory"), 1)
        self.assertEqual(self.run_command(f"{line} 6500K", **on(4)), "90\n")

    def test_sweeps(self) -> None:
        def answers(table: str) -> list[list[str]]:
            return [row.split(",")[:4] + row.split(",")[-7:] for row in table.splitlines()]

        self.run_command("sweep 2 12 --rows rows.csv")
        self.run_command("sweep 2 50 --rows rows.csv --svg plot.svg", **on(4))
        self.assertEqual(
            answers((self.folder / "rows.csv").read_text()), answers(self.run_command("sweep 2 50"))
        )
        self.assertEqual(self.files(), ["plot.svg", "rows.csv"])

    def test_a_checkpoint_serves_any_number_of_ranks(self) -> None:
        self.generate("in", "katsura 10 65521")
        self.run_command("gb in --checkpoint state --memory 700K", status=3)
        self.run_command("gb in --checkpoint state --checkpoint-every 0 --stats -o out", **on(2))
        self.assertTrue(self.rounds("resumed") and self.rounds("F4") and self.rounds("saved"))
        expected = self.run_command("gb in")
        self.assertEqual((self.folder / "out").read_text(), expected)
        self.assertEqual(self.run_command("gb in --checkpoint state"), expected)

    def test_a_failed_rank_ends_the_job(self) -> None:
        (self.folder / "out").write_text("old")
        (self.folder / "in").write_text("1 2\n3 4\n5 6\n7 ?\n")
        self.run_command("rank in --field 7 -o out", status=2, **on(4))
        self.assertIn("gfelim: rank 3: in:4:3: ", self.messages)
        self.run_command("gb missing -o out", status=2, **on(2))
        self.assertEqual(self.messages.count("gfelim: missing: No such file"), 1)
        self.generate("in", "cyclic 10 65521")
        process = self.start("gb in -o out --stats", **on(2))
        self.wait_for_round(process, "F4", 5)
        for rank in children(process.pid):
            if b"OMPI_COMM_WORLD_RANK=1\0" in Path(f"/proc/{rank}/environ").read_bytes():
                os.kill(rank, signal.SIGKILL)
        process.communicate(timeout=30)
        self.assertNotEqual(process.returncode, 0)
        self.assertEqual((self.folder / "out").read_text(), "old")
        self.assertEqual(self.files(), ["in", "out"])

    @unittest.skipUnless(EMULATED, "needs the emulated GPU")
    def test_on_emulated_gpus(self) -> None:
        self.generate("in", "katsura 8 251")
        self.generate("matrix", "dense 140 140 0 251 1")
        for line in ("gb in", "det matrix --field 251"):
            shared = self.run_command(f"{line} --device cuda --stats", **on(2, EMULATED))
            self.assertIn("on cuda:0", self.messages)
            self.assertEqual(shared, self.run_command(line))
