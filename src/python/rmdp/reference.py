"""The true values of a model, to state a conjecture with.

Each is a `Fraction` where it is known exactly, and otherwise an `Enclosure`, whose comparisons are
proved or raise `rmdp.Undecided`. KL and χ² balls give one, and so may a model with many biases.
"""
from __future__ import annotations

import math
from fractions import Fraction
from typing import Any, Iterable

from . import _core
from ._check import Verdict, check
from ._enclosure import Enclosure, Proved, Real, between, ends_of
from ._errors import InputError, Undecided
from ._model import Model, posed
from ._solve import solve

__all__ = ["Enclosure", "H0", "H_sigma", "gain", "gains", "is_unichain", "span", "values"]


def _arithmetic(model: Model) -> str:
    return "mpfr" if model.set in ("kl", "chi2") and model.radius else "exact"


def _posed(model: Model, question: dict[str, Any]) -> Model:
    """With the question's own sets, which it takes out of the question."""
    radius, support, widen, kind = (question.pop(name, None)
                                    for name in ("radius", "support", "widen", "set"))
    return posed(model, radius, support, widen, set=kind)


def values(model: Model, **question: Any) -> list[Any]:
    """Each state's answer to a question, asked by the keywords of `rmdp.solve`.

    An infinite total is a float.
    """
    model = _posed(model, question)
    result = solve(model, arith=question.pop("arith", _arithmetic(model)), **question)

    def enclosed(x: Fraction) -> Proved:
        error = result.error_bound * (abs(x) if question.get("relative") else 1)
        return between(x - error, x + error)

    return [x if isinstance(x, float) else enclosed(x) for x in result.exact]


def gains(model: Model, **question: Any) -> list[Any]:
    """Each state's long-run average. It takes such keywords as `radius` and `policy`."""
    return values(model, **{**question, "average": True})


def gain(model: Model, **question: Any) -> Any:
    """The one gain of all states.

    Raises:
        InputError: The gain differs between states.
        Undecided: It may differ: the gains are not exact, and the model is not unichain.
    """
    model = _posed(model, question)
    lowers, uppers = zip(*map(ends_of, gains(model, **question)))
    if max(lowers) > min(uppers):
        raise InputError("the gain differs between states; use `gains`, or draw unichain models")
    # Stopping at `until` may split a unichain model.
    if lowers != uppers and (question.get("until") is not None or not is_unichain(model)):
        raise Undecided("the bounds leave open whether all states have one gain; use `gains`")
    return between(max(lowers), min(uppers))


def span(vector: Iterable[Real]) -> Any:
    """The greatest entry less the least. With an infinite entry, it is infinite."""
    entries = list(vector)
    if any(isinstance(x, float) and math.isinf(x) for x in entries):
        return math.inf
    lowers, uppers = zip(*map(ends_of, entries))
    return between(max(max(lowers) - min(uppers), Fraction(0)), max(uppers) - min(lowers))


def H_sigma(model: Model) -> Any:
    """The larger of 1 and the least span of an optimal robust bias.

    Raises:
        InputError: The gain differs between states, so that there is no such bias.
        Undecided: No bound on it could be proved.
    """
    model = posed(model, average=True)
    found = check(model, arith=_arithmetic(model)).H_sigma
    if found is None:
        raise InputError("the gain differs between states, so no bias solves the equation; draw "
                         "unichain models")
    if found.upper is None:
        raise Undecided(f"the span is {found} if there is one, and no upper bound was proved")
    return between(found.lower, found.upper)


def H0(model: Model) -> Any:
    """The same without nature."""
    return H_sigma(posed(model, radius=0))


def is_unichain(model: Model) -> bool:
    """Whether every policy has one recurrent class, whatever nature does.

    Raises:
        Undecided: The search was too long, which it never is with up to 20 states.
    """
    return bool(Verdict(_core.unichain(posed(model)._core, (None, None))[0]))
