"""Checks of single arguments. Each refusal names the argument, and None passes through."""
from __future__ import annotations

import numbers
import reprlib
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from typing import Any, Iterator, Union

import numpy as np

from . import _core
from ._errors import InputError

Number = Union[int, float, Fraction, Decimal, str, "np.integer[Any]", "np.floating[Any]"]
Limits = tuple[Union[float, None], Union[int, None]]

ARITHMETICS = ("exact", "mpfr", "double")
LAYOUTS = ("ass", "sas", "ssa")
SETS = ("tv", "kl", "chi2", "contamination")
SUPPORTS = ("full", "nominal")
MOST_DIGITS = 100_000


def shown(value: object) -> str:
    """A short repr."""
    try:
        return reprlib.repr(value)
    except ValueError:  # Python refuses to print a very long integer.
        return "the number"


def refuse(name: str, value: object, cause: str) -> InputError:
    return InputError(f"{name}: {shown(value)} {cause}")


@contextmanager
def blaming(name: str) -> Iterator[None]:
    """Puts the argument's name before a refusal of the library's."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def printable(text: str) -> str:
    """Without lone surrogates, which UTF-8 cannot hold."""
    return text.encode(errors="replace").decode()


def spelt(value: object) -> Fraction | str | None:
    """A rational as it is, any other number as the library reads it, and None for no number."""
    if isinstance(value, (numbers.Rational, np.integer)):
        ratio: Any = value
        return Fraction(int(ratio.numerator), int(ratio.denominator))
    if isinstance(value, float):
        return float.__repr__(value)
    if isinstance(value, np.floating):
        return np.format_float_scientific(value, unique=True)
    if isinstance(value, Decimal):
        return str(value) if value.is_finite() else "nan" if value.is_nan() else str(float(value))
    return printable(value) if isinstance(value, str) else None


def number(name: str, value: object) -> Fraction | None:
    if value is None:
        return None
    scalar = value[()] if isinstance(value, np.ndarray) and value.ndim == 0 else value
    spelling = None if isinstance(scalar, bool) else spelt(scalar)
    if isinstance(spelling, Fraction):
        return spelling
    if spelling is None or spelling in ("nan", "inf", "-inf"):
        raise refuse(name, value, "is not a finite number")
    with blaming(name):
        return _core.parse_number(spelling)


def at_least(name: str, value: object, least: int) -> Fraction | None:
    given = number(name, value)
    if given is not None and given < least:
        raise refuse(name, value, f"is below {least}")
    return given


def positive(name: str, value: object) -> Fraction | None:
    given = number(name, value)
    if given is not None and given <= 0:
        raise refuse(name, value, "is not positive")
    return given


def share(name: str, value: object) -> Fraction | None:
    given = number(name, value)
    if given is not None and not 0 <= given <= 1:
        raise refuse(name, value, "is not between 0 and 1")
    return given


def radius_of(kind: str, value: object) -> Fraction | None:
    """The argument `radius`, which only KL and χ² let exceed 1."""
    return at_least("radius", value, 0) if kind in ("kl", "chi2") else share("radius", value)


def whole(name: str, value: object, least: int = 0, most: int = 2**64 - 1) -> int | None:
    given = number(name, value)
    if given is not None and (given.denominator != 1 or not least <= given <= most):
        raise refuse(name, value, f"is not a whole number from {least} to {most}")
    return None if given is None else int(given)


def flag(name: str, value: object) -> bool:
    if not isinstance(value, (int, np.bool_)) or value not in (0, 1):
        raise refuse(name, value, "is neither True nor False")
    return bool(value)


def one_of(name: str, value: object, allowed: tuple[str, ...]) -> str | None:
    if value is not None and (not isinstance(value, str) or value not in allowed):
        raise refuse(name, value, "is not one of " + ", ".join(map(repr, allowed)))
    return value


def seconds(time_limit: object) -> float | None:
    given = positive("time_limit", time_limit)
    return None if given is None else float(min(given, Fraction(10**9)))


def limits(time_limit: object, threads: object) -> Limits:
    return seconds(time_limit), whole("threads", threads, 1, 4096)
