"""Runs the examples of each page in turn, in a folder of its own, and compares their output.

The environment's GFELIM names the program, which has the shared library and the Python package
beside it. CC and GFELIM_SANITIZE say how those were built.
"""

import importlib.util
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from pages import PAGES, ROOT, Block, agrees, blocks, runs

BUILD = Path(os.environ.get("GFELIM", ROOT / "build/gfelim")).resolve().parent
SANITIZERS = os.environ.get("GFELIM_SANITIZE")
PEERS = ("gudhi", "networkx", "numpy", "scipy", "sympy")


class Examples(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        (self.folder / "build").symlink_to(BUILD)
        shutil.copytree(ROOT / "examples", self.folder / "examples")

    def shell(self, command: str) -> tuple[int, str]:
        paths = {"PATH": f"{BUILD}:{os.environ['PATH']}", "PYTHONPATH": f"{BUILD}/python"}
        done = subprocess.run(
            ["bash", "-c", command],
            cwd=self.folder,
            env=os.environ | paths,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=120,
        )
        return done.returncode, done.stdout

    def check(self, command: str, shown: str | None, *, may_fail: bool = False) -> None:
        status, printed = self.shell(command)
        if (status and not may_fail) or (shown is not None and not agrees(shown, printed)):
            page = "" if shown is None else f"The page shows:\n{shown}"
            self.fail(f"{command}\n{page}It ends with status {status}, and prints:\n{printed}")

    def check_console(self, block: Block) -> None:
        for run in runs(block):
            with self.subTest(line=run.line):
                refused = re.search(r"(?m)^gfelim[\w-]*: (?!warning)", run.shown) is not None
                self.check(run.command, run.shown, may_fail=refused)

    def check_c(self, block: Block, shown: str | None) -> None:
        is_whole = "int main(" in block.text
        (self.folder / ("example.c" if is_whole else "fragment.inc")).write_text(block.text)
        source = "example.c" if is_whole else str(Path(__file__).with_name("fragment.c"))
        command = [os.environ.get("CC", "cc"), "-std=c11", "-Wall", "-Wno-unused-function"]
        command += ["-Werror", "-I.", f"-I{ROOT}/include", source, "-o", "example"]
        command += [f"-L{BUILD}", f"-Wl,-rpath,{BUILD}", "-lgfelim"]
        command += [f"-fsanitize={SANITIZERS}"] if SANITIZERS else []
        self.check(f"{shlex.join(command)} && ./example", shown)

    def check_python(self, source: str, arguments: str, shown: str | None) -> None:
        if SANITIZERS:
            self.skipTest("Python cannot load a sanitized library")
        for peer in PEERS:
            if re.search(rf"\b{peer}\b", source) and not importlib.util.find_spec(peer):
                self.skipTest(f"needs {peer}")
        (self.folder / "example.txt").write_text(source, "utf-8")
        self.check(f"{shlex.quote(sys.executable)} -B {arguments} example.txt", shown)

    def check_page(self, page: Path) -> None:
        found = blocks(page)
        for block, after in zip(found, [*found[1:], None], strict=False):
            shown = after.text if after and after.language == "text" else None
            with self.subTest(line=block.line):
                if block.language == "console":
                    self.check_console(block)
                elif block.language == "c":
                    self.check_c(block, shown)
                elif block.language == "python":
                    self.check_python(block.text, "", shown)
        # As one session, in which each line keeps its number.
        session = ""
        for block in (block for block in found if block.language == "pycon"):
            session += "\n" * (block.line - 1 - session.count("\n")) + block.text
        if session:
            self.check_python(session, "-m doctest", "")


def _add_test(page: Path) -> None:
    name = "examples" if page.parent.name == "examples" else page.stem.lower().replace("-", "_")
    setattr(Examples, f"test_{name}", lambda self: self.check_page(page))


for each in PAGES:
    _add_test(each)


class Comparison(unittest.TestCase):
    def test_it_ignores_times_and_devices_and_what_is_left_out(self) -> None:
        self.assertTrue(agrees("1\ngb took 1.0 s on cuda:0\n", "1\ngb took 0.002 s on cpu\n"))
        self.assertTrue(agrees('{"a": 1}\n', '{"a": 1, "device": "cpu", "seconds": 0.1}\n'))
        self.assertTrue(agrees("1\n...\n4…7\n", "1\n2\n3\n4567\n"))

    def test_it_ignores_nothing_else(self) -> None:
        for shown in ("", "1\n", "2\n", "1\n3\n", "1\n2\n3\n", "1…2\n", ".\n2\n", "...\n1\n"):
            self.assertFalse(agrees(shown, "1\n2\n"), shown)

    def test_a_command_may_have_several_lines(self) -> None:
        text = "$ cat <<'END'\n$ a\nEND\n$ a\n"
        self.assertEqual([run.shown for run in runs(Block(1, "console", text))], ["", ""])
        (run,) = runs(Block(1, "console", "$ echo a |\n  cat\na\n"))
        self.assertEqual((run.command, run.shown), ("echo a |\n  cat\n", "a\n"))


if __name__ == "__main__":
    unittest.main()
