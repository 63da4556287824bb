"""What the paper's guarantees ask of a model."""
from __future__ import annotations

import time
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from . import _core
from ._arguments import ARITHMETICS, MOST_DIGITS, Limits, Number, limits, one_of, whole
from ._errors import InputError, Undecided, announce
from ._model import Model, posed, unused_discount
from ._radii import Radius
from ._solve import Result, solved
from ._wording import brief, short


class Verdict(str):
    """One of "holds", "violated" and "undecided". The last is neither true nor false."""

    __slots__ = ()

    def __bool__(self) -> bool:
        if self == "undecided":
            raise Undecided("the search ended before it showed whether the model is unichain")
        return self == "holds"


class Span(NamedTuple):
    """Proved bounds on H, the larger of 1 and the least span of an optimal bias.

    `upper` is None where no bound could be proved.
    """

    lower: Fraction
    upper: Fraction | None

    def __str__(self) -> str:
        if self.upper == self.lower:
            return short(self.lower)
        low = short(self.lower, rounding="ROUND_DOWN")
        if self.upper is None:
            return f"at least {low}"
        return f"{low} to {short(self.upper, rounding='ROUND_UP')}"


@dataclass(frozen=True, repr=False)
class Check:
    """What `check` found.

    Attributes:
        unichain: Whether every policy has one recurrent class, whatever nature does: "holds",
            "violated" or "undecided". As a condition it is true, is false, or raises `Undecided`.
        witness: If violated, two disjoint sets of states that can each be closed.
        nominal: The optimal average reward without nature.
        robust: The same against nature.
        H0: The span without nature; None if the gain differs between states, so that there is none.
        H_sigma: The same against nature.
        sigma: The largest radius.
    """

    unichain: str
    witness: tuple[list[int], list[int]] | None = field(hash=False)
    nominal: Result
    robust: Result
    H0: Span | None
    H_sigma: Span | None
    sigma: Fraction

    def __repr__(self) -> str:
        return (f"<rmdp.Check: unichain {self.unichain}, nominal gain {brief(self.nominal.value)}, "
                f"robust gain {brief(self.robust.value)}, H0 {self.H0}, H_sigma {self.H_sigma}>")


def check(model: Model, *, radius: Radius | None = None, support: str | None = None,
          arith: str | None = None, digits: int | None = None, time_limit: Number | None = None,
          threads: int | None = None, set: str | None = None) -> Check:
    """Tests the paper's Assumption 1, and finds the optimal gains and the spans H0 and Hσ.

    The command `rmdp check` also tries the paper's claims on the model.

    Args:
        model: A model without intervals.
        radius: As for `solve`, like the next three.
        set: "tv", "kl", "chi2" or "contamination".
        support: "full" or "nominal".
        arith: "exact", "mpfr" or "double".
        digits: With "mpfr", the bounds on a span agree to so many digits.
        time_limit: After so many seconds, raise `LimitError`.
        threads: The most threads to use.
    """
    announce(unused_discount(posed(model)))
    model = posed(model, radius, support, average=True, set=set)
    if model.has_intervals:
        raise InputError("model: it has intervals, and the paper speaks of total-variation balls")
    settings = {"arith": one_of("arith", arith, ARITHMETICS), "bias_bounds": True,
                "digits": whole("digits", digits, 0, MOST_DIGITS)}
    allowed, most_threads = limits(time_limit, threads)
    start = time.monotonic()

    def left() -> Limits:
        return None if allowed is None else allowed - (time.monotonic() - start), most_threads

    def with_span(which: Model) -> tuple[Result, Span | None]:
        result = solved(which, {"policy": None}, settings, left())
        exists, lower, upper = _core.optimal_span(which._core, result._core, left())
        return result, Span(lower, upper) if exists else None

    robust, h_sigma = with_span(model)
    nominal, h0 = with_span(model.with_radius(0)) if model.radius else (robust, h_sigma)
    verdict, one, other = _core.unichain(model._core, left())
    return Check(Verdict(verdict), (one, other) if verdict == "violated" else None, nominal, robust,
                 h0, h_sigma, model.radius)
