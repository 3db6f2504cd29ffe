"""The examples of docs/python.md, and the types as a user's checker sees them."""

import doctest
import inspect
import re
import tempfile
import unittest
from pathlib import Path

import gfelim
import mypy.api

MANUAL = (Path(__file__).parents[2] / "docs/python.md").read_text()
TYPED = """
from pathlib import Path
import gfelim

reveal_type(gfelim.gb(["x"], "x", 7, threads=1).reduce("x"))
reveal_type(gfelim.saturate(Path("a"), Path("b"))[:])
reveal_type(gfelim.syzygies([["x", "y"]], "x,y"))
reveal_type(gfelim.syzygies(["x", "y"], "x,y"))
reveal_type(gfelim.homology([[1, 2]]).betti)
gfelim.rank([[1]], 7, thread=1)
"""


class Manual(unittest.TestCase):
    def test_the_examples_run(self) -> None:
        examples = "\n".join(re.findall(r"```pycon\n(.*?)```", MANUAL, re.DOTALL))
        test = doctest.DocTestParser().get_doctest(examples, {}, "python.md", None, 0)
        failed, attempted = doctest.DocTestRunner().run(test)
        self.assertEqual(failed, 0)
        self.assertGreater(attempted, 20)

    def test_each_function_is_described(self) -> None:
        for name, function in inspect.getmembers(gfelim, inspect.isfunction):
            self.assertTrue(function.__doc__, name)
            self.assertTrue(name.startswith("_") or re.search(rf"`{name}\b", MANUAL), name)

    def test_the_types_reach_the_user(self) -> None:
        with tempfile.TemporaryDirectory() as cache:
            flags = ["--strict", "--config-file=", f"--cache-dir={cache}", "--no-error-summary"]
            report = mypy.api.run([*flags, "-c", TYPED])[0].replace("builtins.", "")
        types = ["str", "list[str]", "list[list[str]]", "list[list[str]]", "list[int]"]
        self.assertEqual(re.findall(r'Revealed type is "(.*)"', report), types)
        self.assertRegex("\n".join(re.findall("error: (.*)", report)), r'^Unexpected .*"thread".*$')
