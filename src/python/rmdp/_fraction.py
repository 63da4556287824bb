"""Fractions that print at any length. Python limits the digits of an int, and not of a Decimal."""
from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from typing import Callable


class LongFraction(Fraction):
    """A Fraction whose numerator or denominator may be past that limit."""

    __slots__ = ()

    def __repr__(self) -> str:
        return f"Fraction({Decimal(self.numerator)}, {Decimal(self.denominator)})"

    def __str__(self) -> str:
        top = str(Decimal(self.numerator))
        return top if self.denominator == 1 else f"{top}/{Decimal(self.denominator)}"

    def __format__(self, specification: str) -> str:
        return super().__format__(specification) if specification else str(self)

    def __reduce__(self) -> tuple[Callable[[str, str], LongFraction], tuple[str, str]]:
        # The oldest protocols of pickle would print an int in base 10.
        return _from_hex, (hex(self.numerator), hex(self.denominator))


def _from_hex(numerator: str, denominator: str) -> LongFraction:
    return LongFraction(int(numerator, 16), int(denominator, 16))
