"""The bases of circle ideals: in lex by the default method, and in grevlex by F4 alone."""

from bench.model import Case, Job
from bench.suites.groebner import MSOLVE, Gfelim, Singular


class GfelimWith(Gfelim):
    def __init__(self, options: str) -> None:
        self.options = options.split()

    def command(self, job: Job) -> list[str]:
        return super().command(job) + self.options


class SingularInLex(Singular):
    name = "Singular (lex)"
    order = "lp"


LEX, F4 = GfelimWith("--order lex"), GfelimWith("--method f4")

FULL = [
    Case("lex", "sphere 2 10007 1", 10007, LEX, (SingularInLex(),)),
    *(Case("lex", f"sphere 2 {q} 1", q, LEX, ()) for q in (100003, 1000003, 10000019)),
    *(Case("method f4", f"sphere 2 {q} 1", q, F4, (MSOLVE,)) for q in (4001, 10007)),
]
