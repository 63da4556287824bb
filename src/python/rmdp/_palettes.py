"""The numbers that strategies draw from. All are decimals, which print as they are.

Hypothesis shrinks toward the start of a list, so each begins with its plainest numbers. A number is
listed as many times as it is to be likely.
"""
from __future__ import annotations

from fractions import Fraction
from functools import cache

Palette = tuple[Fraction, ...]


def _listed(*parts: tuple[int, str]) -> Palette:
    return tuple(Fraction(text) for times, texts in parts for text in texts.split()
                 for _ in range(times))


_TENTHS = "0.1 0.9 0.2 0.8 0.3 0.7 0.4 0.6"
_HUNDREDTHS = "0.25 0.75 0.05 0.95 0.01 0.99 0.13 0.37 0.48 0.62 0.71 0.86"
_NEAR_THE_ENDS = "0.001 0.999 0.000001 0.999999 0.000000000001"

# Shares of the range of rewards. A model keeps to the ends, to coarse shares, or to any.
END_REWARDS = _listed((6, "0 1"))
COARSE_REWARDS = END_REWARDS + _listed((4, "0.5"))
FINE_REWARDS = COARSE_REWARDS + _listed((2, _TENTHS), (1, _HUNDREDTHS))

MASSES = _listed((4, "0.5"), (2, _TENTHS), (1, _HUNDREDTHS))
ANY_MASSES = MASSES + _listed((2, _NEAR_THE_ENDS))
# A leak between groups of states, or the lead of one action over its copy.
SLIGHT = _listed((1, "0.1 0.01 0.001 0.000001"))

DISCOUNTS = _listed((3, "0.5"), (4, "0.9 0.99"), (1, "0.1 0.8 0.3 0.95 0.01 0.999 0.999999"))


@cache
def radius_palette(kind: str, well_scaled: bool) -> Palette:
    radii = _listed((4, "0"), (5, "0.1"), (3, "0.5 0.2"), (2, "1 0.3 0.05 0.01"),
                    (1, "0.9 0.4 0.6 0.25 0.75 0.15 0.02"))
    if kind in ("kl", "chi2"):
        radii += _listed((1, "2 4 9 100"))
    return radii if well_scaled else radii + _listed((1, "0.001 0.000001"))
