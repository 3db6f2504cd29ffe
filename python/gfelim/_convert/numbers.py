"""Integers and fractions of any length as text. `str` and `int` refuse more than 4300 digits."""

from __future__ import annotations

import numbers
import operator
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any, Union

from ..errors import InputError

Number = Union[int, Fraction]

# From here on, a double may be a whole number that was rounded.
EXACT_FLOATS = 2**53


def is_instance(value: object, module: str, kind: str) -> bool:
    """Without importing the module: if that has not happened, it has no instances."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], kind))


def exact(value: Any) -> Number:
    if hasattr(value, "__index__"):
        return operator.index(value)
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if not isinstance(value, float):
        raise TypeError(f"{value!r} is no integer or fraction")
    if not value.is_integer() or abs(value) >= EXACT_FLOATS:
        raise InputError(f"{value!r} is not exact: give an integer or a Fraction")
    return int(value)


def to_text(value: Number) -> str:
    if value.denominator != 1:
        return f"{to_text(value.numerator)}/{to_text(value.denominator)}"
    whole = value.numerator
    return str(whole) if whole.bit_length() < 2000 else format(Decimal(whole), "f")


def to_integer(text: str | bytes) -> int:
    if len(text) < 600:
        return int(text)
    return int(Decimal(text if isinstance(text, str) else text.decode()))


def to_number(text: str) -> Number:
    numerator, _, denominator = text.partition("/")
    if denominator:
        return Fraction(to_integer(numerator), to_integer(denominator))
    return to_integer(numerator)
