"""Exceptions and warnings, in which the library's flags become keywords."""
from __future__ import annotations

import os
import re
import sys
import warnings
from typing import Iterable


class InputError(ValueError):
    """Bad input. The message names the argument or the file, the place and the cause."""

    __module__ = "rmdp"


class LimitError(RuntimeError):
    """Valid input that is too large or too slow for the method, or for the time limit."""

    __module__ = "rmdp"


class Undecided(LimitError):
    """A question of yes or no, which the proved bounds leave open."""

    __module__ = "rmdp"


class Notice(UserWarning):
    """Something that you should know, such as that a row was divided by its sum."""

    __module__ = "rmdp"


# Each flag that the library's messages name, with the words that may follow it as its value.
_FLAGS = {
    "algorithm": "informed|agnostic|confidence", "arith": "exact|mpfr|double",
    "layout": "ass|sas|ssa", "support": "full|nominal", "digits": "D", "radius": r"\d[\d./e-]*",
    "discount": r"\d[\d./e-]*",
    **dict.fromkeys(("any-rewards", "arrive", "average", "avoid", "const", "counts", "epsilon",
                     "h0", "h-sigma", "horizon", "minimize", "observations", "occupy", "policy",
                     "property", "reach", "reward", "robust-only", "samples", "set",
                     "state-rewards", "stay", "strict", "transition-rewards", "transitions",
                     "until", "widen"), ""),
}
_FLAG = re.compile(r"(?<![^\s(])--(?:%s)(?![\w-])" % "|".join(
    f"{flag}(?: (?:{values}))?" if values else flag for flag, values in _FLAGS.items()))


def _keyword(flag: re.Match[str]) -> str:
    name, _, value = flag[0][2:].partition(" ")
    name = name.replace("-", "_")
    if name in ("average", "minimize", "observations", "strict"):
        return f"{name}=True"
    if value:
        return f"{name}={value!r}" if value.isalpha() and value.islower() else f"{name}={value}"
    return name if flag.string[flag.end():].startswith(":") else f"`{name}`"


def with_keywords(message: str) -> str:
    return re.sub(r"\brmdp (?=solve|audit|check)", "rmdp.", _FLAG.sub(_keyword, message))


def input_error(message: str) -> InputError:
    return InputError(with_keywords(message))


def limit_error(message: str) -> LimitError:
    return LimitError(with_keywords(message))


def announce(notices: Iterable[str], known: Iterable[str] = ()) -> tuple[str, ...]:
    """Warns of each notice that is not known already, at the user's line. Returns them all."""
    worded = tuple(map(with_keywords, notices))
    frame, level = sys._getframe(), 1
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    heard = set(map(with_keywords, known))
    for notice in worded:
        if notice not in heard:
            warnings.warn(notice, Notice, stacklevel=level)
    return worded
