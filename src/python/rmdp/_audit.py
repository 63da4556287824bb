"""Judging another solver's answer."""
from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Callable, Mapping, NamedTuple

from . import _core
from ._arguments import ARITHMETICS, Number, at_least, flag, limits, number, one_of
from ._arrays import Array, to_array
from ._details import flat_q
from ._errors import InputError, announce, with_keywords
from ._model import Model, posed
from ._question import Constants, Question, States, has_bias
from ._radii import Radius
from ._steps import policy_to_core
from ._wording import short

PARTS = ("value", "policy", "bias", "gain", "lower", "upper", "q")


class Error(NamedTuple):
    """Proved bounds on the largest error over the states, and a state that has it."""

    lower: Fraction
    upper: Fraction
    state: int

    def __repr__(self) -> str:
        low, high = short(self.lower, 3, "ROUND_DOWN"), short(self.upper, 3, "ROUND_UP")
        size = short(self.upper, 3) if self.lower == self.upper else f"{low} to {high}"
        return f"<rmdp.Error: {size}, in state {self.state}>"


@dataclass(frozen=True, repr=False)
class Audit:
    """What `audit` found. It is true only if the answer passed.

    Attributes:
        verdict: "pass" or "fail", both proved, or "undecided".
        causes: Why the verdict is not "pass".
        diagnosis: Mistakes that were tried, and would explain nearly all of the error.
        error: Of the values or gains. This and the next two are None for a part that was not
            measured, or is off by an infinity.
        policy_loss: What the policy loses to an optimal one.
        bias_error: The bias's distance from a solution, up to a constant; or see the next.
        q_error: Of the Q-values, likewise.
        bias_is_residual: `bias_error` is only by how much the bias misses the Bellman equation.
        worst_state: The state of the first cause, or else of the first error.
        only_state: If the answer was one number, the initial state, for which alone it was judged.
        wrong_actions: The states whose action is proved wrong.
        arith: The arithmetic of the solve that the answer was held against.
    """

    verdict: str
    causes: tuple[str, ...]
    diagnosis: tuple[str, ...]
    error: Error | None
    policy_loss: Error | None
    bias_error: Error | None
    bias_is_residual: bool
    worst_state: int | None
    only_state: int | None
    wrong_actions: list[int] = field(hash=False)
    arith: str
    q_error: Error | None = None

    @classmethod
    def _of(cls, found: dict[str, Any]) -> Audit:
        errors = {key: found[key] and Error(*found[key])
                  for key in ("error", "policy_loss", "bias_error", "q_error")}
        words = {key: tuple(map(with_keywords, found[key])) for key in ("causes", "diagnosis")}
        return cls(**{**found, **errors, **words})

    @property
    def passed(self) -> bool:
        """Whether the verdict is "pass"."""
        return self.verdict == "pass"

    def __bool__(self) -> bool:
        return self.passed

    def _headline(self) -> str:
        return self.verdict + ("" if self.only_state is None else f", in state {self.only_state}")

    def __str__(self) -> str:
        mistakes = [f"diagnosis: {mistake}" for mistake in self.diagnosis]
        return "\n  ".join([self._headline(), *self.causes, *mistakes])

    def __repr__(self) -> str:
        return f"<rmdp.Audit: {'; '.join([self._headline(), *self.causes])}>"


def _numbers(name: str, given: object) -> Array | None:
    if given is None:
        return None
    array = to_array(name, given)
    if array.positions is not None or sum(length != 1 for length in array.shape) > 1:
        raise InputError(f"{name}: give a number for each state; the shape is {array.shape}")
    for entry in array.entries if isinstance(array.entries, list) else ():
        if isinstance(entry, str) and entry not in ("nan", "inf", "-inf"):
            number(name, entry)
    return array


def answer(model: Model, asked: dict[str, Any], parts: Mapping[str, object],
           tell: Callable[[list[str]], object] = announce) -> dict[str, Any]:
    """The fields of an rmdp::Answer, from some of the `PARTS`."""
    value, policy, bias, gain = (parts.get(name) for name in ("value", "policy", "bias", "gain"))
    for name, part in (("gain", gain), ("bias", bias)):
        if part is not None and not has_bias(asked):
            raise InputError(f"{name}: only the long-run average has one")
    if parts.get("q") is not None and has_bias(asked):
        raise InputError("q: the long-run average has no Q-values")
    if value is not None and gain is not None:
        raise InputError("gain: it is another name for value; give only one")
    if all(parts.get(name) is None for name in PARTS):
        raise InputError("there is no value, gain, policy or bias to judge")
    actions = (None if policy is None
               else policy_to_core(model._actions, "policy", policy, asked["horizon"], True, tell))
    q, counts = flat_q(model._actions, parts.get("q"))
    return {"value": _numbers("value", value) or _numbers("gain", gain), "policy": actions,
            "q": _numbers("q", q), "q_counts": counts,
            **{name: _numbers(name, parts.get(name)) for name in ("bias", "lower", "upper")}}


def audit(model: Model, *, value: object = None, policy: object = None, bias: object = None,
          gain: object = None, discount: Number | None = None, reach: States | None = None,
          avoid: States | None = None, until: States | None = None, minimize: bool = False,
          nature: str = "worst", relative: bool = False, radius: Radius | None = None,
          support: str | None = None, widen: Number | None = None, of_policy: object = None,
          tolerance: Number | None = None, diagnosis: bool = True, arith: str | None = None,
          time_limit: Number | None = None, threads: int | None = None, average: bool = False,
          lower: object = None, upper: object = None, q: object = None,
          horizon: int | None = None, arrive: States | None = None,
          stay: States | None = None, occupy: States | None = None,
          property: str | None = None, const: Constants | None = None,
          set: str | None = None) -> Audit:
    """Judges an answer. A value of NaN, a wrong length or an action that does not exist fails.

    The question is asked as in `solve`, by `discount` to `widen`, `average`, and `horizon` to
    `set`.

    Args:
        model: The model.
        value: Each state's value, or its gain where there is no discount. One number is that of
            the state labelled "init"; without such a state, one gain stands for all.
        policy: An action for each state, or (states, actions) probabilities. With a horizon, either
            may have a first axis for the steps.
        bias: Of an average reward.
        gain: Another name for the value of an average reward.
        lower: The solver's own lower bound on each value. The truth must not be below it.
        upper: Likewise, its upper bound.
        q: Each action's value: (states, actions), with anything where a state lacks the action; or
            for each state a list, in the order of its own actions.
        of_policy: The values are those of this policy, and not the optimal ones.
        tolerance: The largest error that passes, in each part of the answer. By default, 1e-6 of
            each entry's own size.
        diagnosis: Look for the reason of a failure, at the cost of several more solves.
        arith: Where to start. A verdict that hangs on more digits gets them.
        time_limit: After so many seconds, raise `LimitError`.
        threads: The most threads to use.
    """
    question = Question(discount, average, horizon, reach, avoid, until, arrive, stay, occupy,
                        minimize, nature, relative, property, const)
    model = posed(model, radius, support, widen, average, set)
    if of_policy is not None and policy is not None:
        raise InputError("policy: with of_policy, only values and a bias are judged")
    asked = question.of(model, "of_policy", of_policy)
    settings = {"tolerance": at_least("tolerance", tolerance, 0),
                "diagnose": flag("diagnosis", diagnosis),
                "arith": one_of("arith", arith, ARITHMETICS)}
    parts = answer(model, asked, dict(zip(PARTS, (value, policy, bias, gain, lower, upper, q))))
    announce(_core.caveats(model._core, asked))
    return Audit._of(_core.audit(model._core, asked, parts, settings, limits(time_limit, threads)))
