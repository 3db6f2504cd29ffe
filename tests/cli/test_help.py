"""Help, suggestions, the manual page and completion, for whatever commands the program lists."""

import re
import shlex
import shutil
import subprocess
import unittest

from test_cli import Command


class Help(Command):
    def examples(self) -> dict[str, str]:
        """The command's help has two lines for each command: its summary, and its example."""
        listing = self.run_command("--help").split("Commands:\n")[1].split("\n\n")[0]
        found = dict(re.findall(r"^  (\S+) +[A-Z].*\n +(gfelim .*)$", listing, re.MULTILINE))
        self.assertEqual(2 * len(found), len(listing.splitlines()))
        self.assertLessEqual({"gb", "rank", "betti", "stanley-reisner"}, set(found))
        return found

    def flags(self, name: str) -> list[str]:
        return re.findall(r"^  (?:-\w, )?(--[\w-]+)", self.run_command(f"help {name}"), re.M)

    def test_each_command_has_an_example_that_is_good_usage(self) -> None:
        for name, example in self.examples().items():
            self.assertIn(f"Example:\n  {example}\n", self.run_command(f"{name} --help"))
            self.assertRegex(example, rf"gfelim {name}( |$)")
            # The values of options are read once the usage has passed, and before any work.
            for line in re.findall(r"gfelim ([^|<>]*)", example):
                self.run_command(f"{line} -o - --device cpu --threads many", status=2)
                self.assertIn("--threads takes a whole number", self.messages, example)
        self.assertRegex(self.run_command("--version"), r"^gfelim \d+\.\d+\.\d+\n$")

    def test_each_command_and_option_is_suggested_for_a_doubled_letter(self) -> None:
        seen = set()
        for name in self.examples():
            self.run_command(name[0] + name, status=2)
            self.assertIn(f"did you mean '{name}'?", self.messages)
            for flag in set(self.flags(name)) - seen:
                self.run_command(f"{name} {flag[:3]}{flag[2:]}", status=2)
                self.assertIn(f"did you mean '{flag}'?", self.messages)
                seen.add(flag)
        for word, name in {"grobner": "gb", "homology": "betti", "nullspace": "kernel"}.items():
            self.run_command(word, status=2)
            self.assertIn(f"did you mean '{name}'?", self.messages)
        self.run_command("replay --fiel 7", status=2)
        self.assertIn("did you mean '--fields'?", self.messages)

    @unittest.skipUnless(shutil.which("groff"), "needs groff")
    def test_the_manual_page_has_all_the_help(self) -> None:
        formatter = ["groff", "-man", "-ww", "-Tascii", "-P-cbou"]
        page = subprocess.run(
            formatter, input=self.run_command("manual"), capture_output=True, text=True, check=True
        )
        self.assertEqual(page.stderr, "")
        text = " ".join(page.stdout.split())
        for name in self.examples():
            for line in self.run_command(f"help {name}").splitlines()[1:]:
                if not line.startswith(("Options", "Exit status")):
                    self.assertIn(" ".join(line.split()), text)

    def check_completion(self, shell: list[str], script: str) -> None:
        """The script defines `offer LINE`, which prints what the shell offers at the line's end."""
        if not shutil.which(shell[0]):
            self.skipTest(f"needs {shell[0]}")
        self.run_command(f"completion {shell[0]} -o _gfelim")
        names = list(self.examples())
        expected = {
            "": [*names, "help"],
            "help stan": ["stanley-reisner"],
            "gb in --order ": ["grevlex", "deglex", "lex"],
            "gb in --method ": ["auto", "f4", "fglm"],
            "gb --device c": ["cpu", "cuda"],
            "cover --model ": ["edges", "buses"],
            "ranking --order ": [],
            **{f"{name} --": self.flags(name) for name in names},
        }
        script += "".join(f"offer {shlex.quote('gfelim ' + line)}\n" for line in expected)
        result = subprocess.run(
            [*shell, "-c", script], cwd=self.folder, capture_output=True, text=True, timeout=60
        )
        self.assertEqual(result.stderr, "")
        offers = [sorted(set(line.split())) for line in result.stdout.splitlines()]
        self.assertEqual(
            dict(zip(expected, offers, strict=True)),
            {line: sorted(words) for line, words in expected.items()},
        )

    def test_bash_completes(self) -> None:
        script = """source _gfelim
            offer() {
                read -ra COMP_WORDS <<<"$1"
                [[ $1 == *' ' ]] && COMP_WORDS+=('')
                COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
                _gfelim gfelim "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
                echo "${COMPREPLY[*]}"
            }
        """
        self.check_completion(["bash"], script)

    def test_fish_completes(self) -> None:
        script = """source _gfelim
            function offer
                echo (complete -C $argv[1] | string split -f 1 \\t)
            end
        """
        self.check_completion(["fish", "--no-config"], script)

    def test_zsh_completes(self) -> None:
        # It completes only on a terminal. Its `compadd` is wrapped to record what matches.
        (self.folder / "setup").write_text("""PS1= fpath=($PWD $fpath)
            autoload compinit; compinit -u -D
            compadd() {
                local -a found
                if (( ! ${@[(I)-[ADO]]} )); then
                    builtin compadd -O found "$@"
                    print -rn -- "$found " >>offers
                fi
                builtin compadd "$@"
            }
            record() { _main_complete; compstate[list]=; compstate[insert]=; print >>offers }
            zle -C record complete-word record
            bindkey -e; bindkey '^I' record; bindkey @ kill-whole-line
        """)
        script = r"""zmodload zsh/zpty
            zpty shell zsh -fi
            type_in() {
                zpty -w shell $1'print $((6 * 7))done'
                zpty -r shell screen '*42done*'
            }
            offer() { : >offers; type_in $1$'\t@'; cat offers }
            type_in 'source ./setup; '
        """
        self.check_completion(["zsh", "-f"], script)
