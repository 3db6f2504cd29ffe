"""Exact linear algebra, Groebner bases and homology, over finite fields and the rationals.

Every function takes the keywords of `Settings`, releases the GIL, and is safe on any thread.
"""

from ._native.context import Settings
from ._native.library import get as _get
from .basis import Basis
from .errors import DeviceError, Error, GfelimWarning, InputError, LimitError
from .ideals import (
    count_solutions,
    divide,
    eliminate,
    gb,
    implicitize,
    intersect,
    member,
    quotient,
    real_solutions,
    reduce,
    saturate,
    solve,
)
from .linalg import column_profile, det, inverse, kernel, linsolve, matmul, rank, row_profile, rref
from .modules import HilbertSeries, Resolution, cofactors, hilbert, module_gb, resolution, syzygies
from .topology import (
    Covers,
    Homology,
    Ranking,
    betti,
    chain_betti,
    cover,
    homology,
    ranking,
    stanley_reisner,
)

__version__: str = _get("version").decode()

__all__ = [
    "Basis",
    "Covers",
    "DeviceError",
    "Error",
    "GfelimWarning",
    "HilbertSeries",
    "Homology",
    "InputError",
    "LimitError",
    "Ranking",
    "Resolution",
    "Settings",
    "betti",
    "chain_betti",
    "cofactors",
    "column_profile",
    "count_solutions",
    "cover",
    "det",
    "divide",
    "eliminate",
    "gb",
    "hilbert",
    "homology",
    "implicitize",
    "intersect",
    "inverse",
    "kernel",
    "linsolve",
    "matmul",
    "member",
    "module_gb",
    "quotient",
    "rank",
    "ranking",
    "real_solutions",
    "reduce",
    "resolution",
    "row_profile",
    "rref",
    "saturate",
    "solve",
    "stanley_reisner",
    "syzygies",
]
