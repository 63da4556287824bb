"""A number that is known only between proved bounds, and so cannot always be compared."""
from __future__ import annotations

import math
import numbers
from fractions import Fraction
from typing import Any, Union

from ._arguments import number, refuse
from ._errors import Undecided
from ._wording import short


class Enclosure:
    """A number from `lower` to `upper`, which differ. It does arithmetic as a Fraction does.

    A comparison is proved, or raises `rmdp.Undecided`. So a tie is never decided: give the claim
    some slack. A float beside it is read as its shortest decimal.
    """

    __module__ = "rmdp.reference"

    def __init__(self, lower: Fraction, upper: Fraction) -> None:
        self.lower, self.upper = lower, upper

    def __add__(self, other: Real) -> Proved:
        lower, upper = ends_of(other)
        return between(self.lower + lower, self.upper + upper)

    def __mul__(self, other: Real) -> Proved:
        products = [x * y for x in ends_of(self) for y in ends_of(other)]
        return between(min(products), max(products))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Enclosure:
        return Enclosure(-self.upper, -self.lower)

    def __abs__(self) -> Enclosure:
        return Enclosure(max(self.lower, -self.upper, Fraction(0)), max(self.upper, -self.lower))

    def __sub__(self, other: Real) -> Proved:
        return self + -between(*ends_of(other))

    def __rsub__(self, other: Real) -> Proved:
        return -self + other

    def __truediv__(self, other: Real) -> Proved:
        return self * _inverse(other)

    def __rtruediv__(self, other: Real) -> Proved:
        return _inverse(self) * between(*ends_of(other))

    def __pow__(self, exponent: int) -> Proved:
        if not isinstance(exponent, int) or exponent < 0:
            raise refuse("exponent", exponent, "is not a whole number from 0 up")
        base = self if exponent % 2 else abs(self)
        return between(base.lower**exponent, base.upper**exponent)

    def _is_below(self, other: Real, if_tied: bool) -> bool:
        if isinstance(other, float) and math.isinf(other):
            return other > 0
        lower, upper = ends_of(other)
        if self.upper < lower or (self.upper == lower and if_tied):
            return True
        if self.lower > upper or (self.lower == upper and not if_tied):
            return False
        raise Undecided(f"the bounds leave open how {self} compares with {between(lower, upper)}")

    def __lt__(self, other: Real) -> bool:
        return self._is_below(other, False)

    def __le__(self, other: Real) -> bool:
        return self._is_below(other, True)

    def __gt__(self, other: Real) -> bool:
        return not self <= other

    def __ge__(self, other: Real) -> bool:
        return not self < other

    def __eq__(self, other: Any) -> bool:
        is_number = isinstance(other, (Enclosure, numbers.Number))
        return is_number and self._is_below(other, True) and not self._is_below(other, False)

    def __bool__(self) -> bool:
        return self != 0

    def __float__(self) -> float:
        return float((self.lower + self.upper) / 2)

    def __repr__(self) -> str:
        return (f"<{short(self.lower, 17, 'ROUND_FLOOR')} to "
                f"{short(self.upper, 17, 'ROUND_CEILING')}>")


Proved = Union[Fraction, Enclosure]
Real = Union[Proved, float]


def between(lower: Fraction, upper: Fraction) -> Proved:
    return lower if lower == upper else Enclosure(lower, upper)


def ends_of(x: Real) -> tuple[Fraction, Fraction]:
    if isinstance(x, Enclosure):
        return x.lower, x.upper
    exact = number("an operand", x)
    if exact is None:
        raise refuse("an operand", x, "is not a number")
    return exact, exact


def _inverse(x: Real) -> Proved:
    lower, upper = ends_of(x)
    if lower != upper and lower <= 0 <= upper:
        raise Undecided(f"the bounds leave open whether the divisor {x} is 0")
    return between(1 / upper, 1 / lower)
