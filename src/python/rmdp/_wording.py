"""Pieces of reprs."""
from __future__ import annotations

from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" + ("" if count == 1 else "s")


def short(x: Fraction, digits: int = 6, rounding: str = "ROUND_HALF_EVEN") -> str:
    """A few digits, of a number of any size."""
    context = Context(digits, rounding, Emin=-10**9, Emax=10**9)
    rounded = context.normalize(context.divide(Decimal(x.numerator), Decimal(x.denominator)))
    return format(rounded, "f" if -5 < rounded.adjusted() < 9 else "e")


def brief(array: NDArray[Any]) -> str:
    """On one line, without the middle of a long array."""
    return " ".join(np.array2string(array, precision=6, threshold=8, separator=", ").split())
