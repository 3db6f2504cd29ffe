"""An installed gfelim, under the prefix in the environment's GFELIM_PREFIX.

GFELIM_BUILD names the build that it came from. scripts/test-install sets both.
"""

import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

PREFIX = Path(os.environ["GFELIM_PREFIX"])
BUILD = Path(os.environ["GFELIM_BUILD"])
DOCS = Path(__file__).parents[2] / "docs"


def block(page: str, language: str) -> str:
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text(), re.DOTALL)[0]


class Installed(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.environment = os.environ | {"PATH": f"{PREFIX}/bin:{os.environ['PATH']}"}

    def shell(self, line: str) -> str:
        command = ["bash", "-eo", "pipefail", "-c", line]
        settings = {"cwd": self.folder, "env": self.environment, "timeout": 60}
        result = subprocess.run(command, capture_output=True, text=True, **settings)
        self.assertEqual(result.returncode, 0, f"{line}\n{result.stdout}{result.stderr}")
        return result.stdout


class Commands(Installed):
    def test_the_manual_shows_real_runs(self) -> None:
        self.assertEqual(self.shell("command -v gfelim"), f"{PREFIX}/bin/gfelim\n")
        runs = re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", block("install.md", "console"), re.M)
        self.assertGreater(len(runs), 1)
        for line, shown in runs:
            self.assertEqual(self.shell(line), shown)

    def test_homology(self) -> None:
        result = self.shell("gfelim generate torus 3 | gfelim betti - --field 3 --json")
        self.assertEqual(json.loads(result)["betti"], [1, 3, 3, 1])

    def test_the_libraries_that_load_on_first_use(self) -> None:
        self.assertIn("modulus: a^2+4*a+2", self.shell("gfelim field 25"))
        self.assertIn('"twins": 8', self.shell("gfelim twins 100 --json").replace('"8"', "8"))

    def test_the_manual_page_and_the_completions_are_the_programs(self) -> None:
        for file, command in {
            "man/man1/gfelim.1": "manual",
            "bash-completion/completions/gfelim": "completion bash",
            "zsh/*-*s/_gfelim": "completion zsh",
            "fish/vendor_completions.d/gfelim.fish": "completion fish",
        }.items():
            (path,) = PREFIX.glob(f"share/{file}")
            self.assertEqual(path.read_text(), self.shell(f"gfelim {command}"))


class Library(Installed):
    def setUp(self) -> None:
        super().setUp()
        (self.library,) = PREFIX.glob("lib*/**/libgfelim.so")
        self.environment["PKG_CONFIG_PATH"] = str(self.library.parent / "pkgconfig")
        (self.folder / "example.c").write_text(block("c-api.md", "c"))
        self.expected = block("c-api.md", "text")

    def test_it_exports_the_functions_of_the_header_and_no_other_name(self) -> None:
        declared = self.shell(f"cc -E -P {PREFIX}/include/gfelim.h")
        declared = re.findall(r'"default"\)\)\)[^(]*\b(gfe_\w+)\(', declared)
        exported = self.shell(f"nm --dynamic --defined-only {self.library}")
        self.assertCountEqual([line.split()[-1] for line in exported.splitlines()], declared)
        self.assertGreater(len(declared), 100)
        self.assertRegex(self.shell(f"objdump -p {self.library}"), r"SONAME +libgfelim\.so\.\d+\n")

    def test_no_file_refers_to_the_source_or_the_build(self) -> None:
        for path in PREFIX.rglob("*"):
            if path.suffix in (".pc", ".cmake"):
                self.assertNotRegex(path.read_text(), r"/usr/local|/tmp/")
        for path in (self.library, *PREFIX.glob("bin/*")):
            self.assertNotIn(str(DOCS.parent), self.shell(f"objdump -p {path}"))

    def test_find_package(self) -> None:
        (self.folder / "CMakeLists.txt").write_text(block("c-api.md", "cmake"))
        self.shell(f"cmake -B build -DCMAKE_PREFIX_PATH={PREFIX}; cmake --build build")
        self.assertEqual(self.shell("build/example"), self.expected)
        self.assertIn(str(PREFIX), self.shell("ldd build/example"))

    def test_pkg_config_and_a_strict_compiler(self) -> None:
        self.environment["LD_LIBRARY_PATH"] = str(self.library.parent)
        self.assertEqual(self.shell(block("c-api.md", "sh") + "./example"), self.expected)
        flags = "-Wall -Wextra -Wpedantic -Werror -fsyntax-only $(pkg-config --cflags gfelim)"
        self.shell(f"cc -std=c99 {flags} example.c")
        self.shell(f"c++ -std=c++11 {flags} -x c++ {PREFIX}/include/gfelim.h")

    def test_the_program_and_the_library_find_the_plugin(self) -> None:
        """In a copy, the emulator's plugin takes its place, since that runs without a GPU."""
        place = self.library.parent.relative_to(PREFIX) / "gfelim/libgfelim-cuda.so"
        self.assertEqual((PREFIX / place).exists(), (BUILD / "libgfelim-cuda.so").exists())
        emulated = BUILD / "tests/emulated/libgfelim-cuda.so"
        if not emulated.exists():
            self.skipTest("needs the emulator, which is built with the tests")
        copy = shutil.copytree(PREFIX, self.folder / "copy", symlinks=True)
        (copy / place).parent.mkdir(exist_ok=True)
        shutil.copy(emulated, copy / place)
        (self.folder / "link").symlink_to(copy / "bin/gfelim")
        result = self.shell("echo 1 | ./link rank - --field 7 --device cuda --json")
        self.assertIn('"device": "cuda:0', result)
        self.environment["LD_LIBRARY_PATH"] = str((copy / place).parents[1])
        self.assertEqual(self.shell(block("c-api.md", "sh") + "./example cuda"), self.expected)

    def test_the_program_finds_the_mpi_plugin(self) -> None:
        if not (BUILD / "libgfelim-mpi.so").exists():
            self.skipTest("needs a build with MPI")
        # A cluster of one rank needs no mpirun.
        line = "echo 1 | GFELIM_MPI=1 gfelim rank - --field 7"
        self.assertEqual(self.shell(line), "1\n")
