"""Interrupts, threads, forks and errors. This needs no other package, and the commands on PATH."""

import concurrent.futures
import functools
import importlib.metadata
import os
import pickle
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
import unittest
from pathlib import Path

import gfelim

CIRCLE = ["x^2+y^2-1", "x*y-3"]


def cyclic(size: int) -> tuple[list[str], str, int]:
    command = ["gfelim", "generate", "cyclic", str(size), "65521"]
    variables, field, polynomials = subprocess.check_output(command, text=True).split("\n", 2)
    return polynomials.split(","), variables, int(field)


def python(script: str, **settings: object) -> "subprocess.CompletedProcess[str]":
    command = [sys.executable, "-c", script]
    return subprocess.run(command, capture_output=True, text=True, timeout=60, **settings)


class Runtime(unittest.TestCase):
    def assert_stops(self, call: object, *arguments: object) -> None:
        """The timer's thread can send the signal only if the call has released the GIL."""
        self.addCleanup(signal.signal, signal.SIGINT, signal.getsignal(signal.SIGINT))
        signal.signal(signal.SIGINT, signal.default_int_handler)
        timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
        self.addCleanup(timer.cancel)
        start = time.monotonic()
        timer.start()
        self.assertRaises(KeyboardInterrupt, call, *arguments)
        self.assertLess(time.monotonic() - start, 1.3)

    def test_ctrl_c_ends_the_work_and_the_next_call_runs(self) -> None:
        self.assert_stops(gfelim.gb, *cyclic(11))
        deadline = time.monotonic() + 5
        while threading.active_count() > 1 and time.monotonic() < deadline:
            time.sleep(0.01)
        self.assertEqual(threading.active_count(), 1)
        self.assertEqual(gfelim.gb(CIRCLE, "x,y", 101).degree, 4)

    def test_a_basis_outlives_an_interrupt(self) -> None:
        basis = gfelim.gb(["x^2-y*z-y-z-1"], "x,y,z", 65521, memory=2**32)
        self.assert_stops(basis.reduce, "x^1500")
        self.assertEqual(basis.reduce("x^2"), "y*z+y+z+1")

    def test_ctrl_c_stops_a_wait_for_input(self) -> None:
        reading, writing = os.pipe()
        self.addCleanup(os.close, reading)
        self.addCleanup(os.close, writing)
        self.assert_stops(gfelim.betti, f"/dev/fd/{reading}")

    def test_threads_have_their_own_calls_and_share_a_basis(self) -> None:
        system = cyclic(6)
        shared = gfelim.gb(*system)
        powers = [f"{shared.variables[0]}^{n}" for n in range(12)]
        with concurrent.futures.ThreadPoolExecutor(4) as pool:
            bases = [pool.submit(gfelim.gb, *system) for _ in range(8)]
            forms = pool.map(shared.reduce, powers)
            self.assertEqual(shared.reduce_all(powers), list(forms))
        self.assertEqual({basis.result() for basis in bases}, {shared})
        self.assertEqual(shared.degree, 156)

    def test_the_child_of_a_fork_has_threads_too(self) -> None:
        result = python("""if True:
            import gfelim, multiprocessing, random
            rows = [[random.getrandbits(60) for _ in range(400)] for _ in range(400)]
            def rank(_): return gfelim.rank(rows, 2**61 - 1, threads=2)
            first = rank(0)
            with multiprocessing.get_context("fork").Pool(2) as pool:
                print(first, *pool.map(rank, range(2)))""")
        self.assertEqual(result.stdout, "400 400 400\n", result.stderr)

    def test_a_call_resumes_from_its_checkpoint(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "state")
            self.assert_stops(functools.partial(gfelim.gb, checkpoint=path), *cyclic(11))
            with self.assertRaisesRegex(gfelim.InputError, "state"):
                gfelim.gb(*cyclic(5), checkpoint=path)
            path.unlink()
            basis = gfelim.gb(*cyclic(5), checkpoint=path, checkpoint_every=0)
            saved = path.read_bytes()
            for copy in (basis, pickle.loads(pickle.dumps(basis))):
                self.assertEqual((copy.degree, copy.reduce("1")), (70, "1"))
            self.assertEqual(path.read_bytes(), saved)
            self.assertEqual(gfelim.gb(*cyclic(5), checkpoint=str(path)), gfelim.gb(*cyclic(5)))

    def test_errors_have_types(self) -> None:
        for settings, error, message in (
            ({"memory": 1000}, gfelim.LimitError, "memory"),
            ({"device": "cuda:99"}, gfelim.DeviceError, "(?i)cuda"),
            ({"device": "abacus"}, gfelim.InputError, "abacus"),
            ({"order": "best"}, gfelim.InputError, "best"),
            ({"threads": -1}, gfelim.InputError, "threads is negative"),
            ({"checkpoint_every": 1}, gfelim.InputError, "needs a checkpoint"),
            ({"thread": 1}, TypeError, "unexpected keyword argument 'thread'"),
        ):
            with self.subTest(message), self.assertRaisesRegex(error, message):
                gfelim.gb(CIRCLE, "x,y", 101, **settings)

    def test_a_missing_library_is_named(self) -> None:
        """In a copy of the package, the library asks for names that no system has."""
        for soname, message in (
            (b"libgmp.so", r"ImportError: .*libgmp\.no.*apt-get install libgmp10"),
            (b"libflint.so", r"LimitError: .*needs a library.*libflint\.no"),
        ):
            with tempfile.TemporaryDirectory() as folder:
                package = shutil.copytree(Path(gfelim.__file__).parent, Path(folder, "gfelim"))
                library = package / "libgfelim.so"
                library.write_bytes(library.read_bytes().replace(soname, soname[:-2] + b"no"))
                result = python("import gfelim; gfelim.rank([[1]], 4)", cwd=folder)
            self.assertRegex(result.stderr.splitlines()[-1], message)

    def test_no_other_package_is_needed_or_imported(self) -> None:
        self.assertIsNone(importlib.metadata.requires("gfelim"))
        self.assertEqual(importlib.metadata.version("gfelim"), gfelim.__version__)
        result = python("""if True:
            import gfelim, sys
            print(gfelim.kernel([[1, 1]], 7), gfelim.gb(["2*x"], "x")[0], gfelim.betti([[1, 2]]))
            print({"numpy", "scipy", "sympy", "networkx", "typing_extensions"} & set(sys.modules))
        """)
        self.assertEqual(result.stdout, "[[1, 6]] x [1, 0]\nset()\n", result.stderr)
