"""Solving a model, and having the result checked."""
from __future__ import annotations

import math
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arguments import (ARITHMETICS, MOST_DIGITS, Limits, Number, flag, limits, one_of, positive,
                         printable, refuse, seconds, shown, whole)
from ._arrays import Array, Floats
from ._details import by_pair, optimal_columns, rows_by_pair
from ._errors import InputError, announce, with_keywords
from ._model import Model, posed
from ._question import Constants, Question, States, has_bias
from ._radii import Radius, RowRadii, fitted_radius
from ._steps import all_steps, changes_from_core
from ._wording import brief, short

# What a result claims beside its arrays. Some are made only when they are asked for.
_CLAIMS = ("exact", "exact_bias", "bias_bounds", "error_bound", "policy_loss_bound", "span",
           "verdict", "policy_changes")


class BiasBounds(NamedTuple):
    """Each solution h of the Bellman equation with h[anchor] = 0 lies between these."""

    anchor: int
    lower: list[Fraction]
    upper: list[Fraction]


class Result:
    """What `solve` found. Two results are equal if they claim the same of equal models.

    Attributes:
        model: The model that was solved, with any set, radius, support or width of the call.
        value: Each state's discounted value, total or chance; without a discount, its gain. These
            are the floats nearest to `exact`.
        verdict: Of a property's threshold: "holds" or "refuted", both proved, or "undecided".
            Without a threshold, None.
        bias: Of an average reward, with least entry 0; otherwise None.
        error_bound: No entry of `exact` is further from the truth. With `relative`, it is a share
            of the entry's size.
        policy_loss_bound: The most that `policy` loses in any state, or None if that is not known.
        span: Of the bias, or else of the finite values.
        arith: The arithmetic that gave the answer, which may be higher than you asked for.
        complete: False if a limit stopped the work short of the accuracy. The bounds still hold.
        notices: What you should know about the result.
    """

    __module__ = "rmdp"

    def __init__(self, model: Model, core: _core.Result) -> None:
        summary = core.summary()
        self._core = core
        self._horizon = summary["horizon"]
        self._minimize = summary["minimize"]
        self._posing: tuple[object, ...] = (None,) * 4
        self._time_limit: float | None = None
        self.model: Model = model
        self.value: Floats = np.frombuffer(core.value())
        self.verdict: str | None = summary["verdict"]
        bias = core.bias()
        self.bias: Floats | None = np.frombuffer(bias) if bias else None
        self.error_bound: Fraction = summary["error_bound"]
        self.policy_loss_bound: Fraction | None = summary["policy_loss_bound"]
        self.span: Fraction = summary["span"]
        self.arith: str = summary["arith"]
        self.complete: bool = summary["complete"]
        self.notices: tuple[str, ...] = ()

    @classmethod
    def from_json(cls, model: Model, text: str | bytes) -> Result:
        """Loads what `to_json` or `rmdp solve --json` wrote. Only `verify` asks whether it is true.

        A set, radius, support or width that the result records is laid over the model.

        Raises:
            InputError: The text is no result, or speaks of other states or actions.
        """
        model = posed(model)
        if not isinstance(text, (str, bytes)):
            raise refuse("text", text, "is not a string")
        encoded = printable(text).encode() if isinstance(text, str) else text
        posed_core, core, given = _core.parse_result(model._core, encoded)
        if core.bias():
            posed_core = posed_core.with_discount(None)
        result = cls(Model._of(posed_core, model.notices), core)
        radii = given["radii"]
        radius = RowRadii(Array("radius", (len(radii),), radii)) if radii else given["radius"]
        result._posing = (radius, given["support"], given["widen"], given["set"])
        result.notices = tuple(map(with_keywords, core.summary()["notices"]))
        return result

    @cached_property
    def policy(self) -> NDArray[Any]:
        """Each state's action, as an index into the model's arrays and `action_labels`.

        A randomised policy that you gave comes back as (states, actions). With a horizon there is
        a first axis for the steps; `policy_at` and `policy_changes` spare you that large array.
        """
        if self._horizon is None:
            return self.policy_at(0)
        return all_steps(self.model._actions, self.policy_at(0), self.policy_changes, self._horizon)

    def policy_at(self, step: int) -> NDArray[Any]:
        """Each state's action at this step, from 0."""
        last = 2**32 - 1 if self._horizon is None else max(self._horizon - 1, 0)
        return self.model._actions.from_core(self._core.policy(whole("step", step, 0, last) or 0))

    @cached_property
    def policy_changes(self) -> list[tuple[int, int, int | dict[int, Fraction]]]:
        """Each (step, state, action): from that step on, the state takes that action, or mix."""
        return changes_from_core(self.model._actions, self._core.policy_changes())

    @cached_property
    def exact(self) -> list[Fraction | float]:
        """The values that `error_bound` is about, as Fractions. An infinite total is a float."""
        values: list[Fraction | float] = list(self._core.exact_value())
        for state, sign in enumerate(self._core.infinite()):
            if sign:
                values[state] = sign * math.inf
        return values

    @cached_property
    def exact_bias(self) -> list[Fraction] | None:
        """The bias as Fractions. Only `bias_bounds` bounds the error of an inexact one."""
        return self._core.exact_bias() or None

    @cached_property
    def bias_bounds(self) -> BiasBounds | None:
        """Of an inexact result, if you asked for them and they could be proved."""
        bounds = self._core.bias_bounds()
        return None if bounds is None else BiasBounds(*bounds)

    @cached_property
    def _details(self) -> _core.Details:
        return _core.details(self.model._core, self._core, False, self._time_limit)

    @cached_property
    def _rows(self) -> _core.Details:
        return _core.details(self.model._core, self._core, True, self._time_limit)

    @cached_property
    def q(self) -> Floats | None:
        """Each action's value at step 0, as (states, actions). An average has none.

        These are the floats nearest to `exact_q`. An action that its state lacks has -inf, or inf
        if you minimise.
        """
        if self.bias is not None:
            return None
        return by_pair(self.model._actions, np.frombuffer(self._details.q()), self._minimize)

    @cached_property
    def exact_q(self) -> NDArray[Any] | None:
        """The Q-values that `q_error_bound` is about, as an array of Fractions and infinities."""
        if self.bias is not None:
            return None
        return by_pair(self.model._actions, np.array(self._details.exact_q(), object),
                       self._minimize)

    @cached_property
    def q_error_bound(self) -> Fraction | None:
        """No entry of `exact_q` is further from the truth. It is never relative."""
        return None if self.bias is not None else self._details.q_error_bound()

    @cached_property
    def optimal_actions(self) -> list[list[int]]:
        """For each state, the actions that the bounds cannot rule out: if exact, the tied ones."""
        return optimal_columns(self.model._actions, self._details.optimal_actions())

    @cached_property
    def worst_rows(self) -> list[list[dict[int, float]]]:
        """Nature's row for each state and action: {successor: probability}, or {} if it is lacking.

        These are the floats nearest to `exact_worst_rows`.
        """
        return rows_by_pair(self.model._actions, self._rows.worst_rows(False))

    @cached_property
    def exact_worst_rows(self) -> list[list[dict[int, Fraction]]]:
        """The same in Fractions. Each of these rows lies in its set."""
        return rows_by_pair(self.model._actions, self._rows.worst_rows(True))

    def _answer(self) -> dict[str, object]:
        """What an audit judges: the fractions, unless the floats beside them were changed."""
        made = Result(self.model, self._core)
        q = vars(self).get("q")
        return {"q": self.exact_q if q is not None and _same(self, made, "q") else q,
                "value": self.exact if _same(self, made, "value") else self.value,
                "bias": self.exact_bias if _same(self, made, "bias") else self.bias,
                "policy": self.policy}

    def to_json(self) -> str:
        """An rmdp-result/1 document, as `rmdp solve --json` prints it."""
        return self._core.to_json(self.model._core)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Result):
            return NotImplemented
        return (posed(self.model, average=True) == posed(other.model, average=True)
                and self.to_json() == other._core.to_json(self.model._core)
                and _claims_agree(self, other))

    def __hash__(self) -> int:
        return hash(bytes(self._core.value()))

    def __getstate__(self) -> dict[str, Any]:
        return {name: part for name, part in vars(self).items()
                if name not in ("_details", "_rows")}

    def __repr__(self) -> str:
        bound = short(self.error_bound, 2, "ROUND_UP")
        accuracy = f"within {bound}" if self.error_bound else "exact"
        policy = (brief(self.policy) if self._horizon is None
                  else f"{brief(self.policy_at(0))} at step 0")
        verdict = "" if self.verdict is None else f"{self.verdict}, "
        return (f"<rmdp.Result: {verdict}value {brief(self.value)}, policy {policy}, {accuracy}"
                + ("" if self.complete else ", incomplete") + ">")


def _same(one: Result, other: Result, array: str) -> bool:
    return np.array_equal(getattr(one, array), getattr(other, array))


def _claims_agree(one: Result, other: Result) -> bool:
    """Of two results with the same core: whether no attribute of either was changed."""
    made = {*vars(one), *vars(other)}
    return (all(_same(one, other, name) for name in ("value", "policy", "bias") if name in made)
            and all(getattr(one, name) == getattr(other, name) for name in _CLAIMS if name in made))


def solved(model: Model, asked: dict[str, Any], settings: dict[str, Any],
           allowed: Limits) -> Result:
    result = Result(model, _core.solve(model._core, asked, settings, allowed))
    result._time_limit = settings.get("time_limit")
    result.notices = announce(result._core.summary()["notices"],
                              known=[*model.notices, model._core.rescaling()])
    return result


def solve(model: Model, *, discount: Number | None = None, reach: States | None = None,
          avoid: States | None = None, until: States | None = None, minimize: bool = False,
          nature: str = "worst", relative: bool = False, policy: object = None,
          radius: Radius | None = None, support: str | None = None, widen: Number | None = None,
          arith: str | None = None, digits: int | None = None, tolerance: Number | None = None,
          bias_bounds: bool = False, time_limit: Number | None = None,
          threads: int | None = None, average: bool = False,
          horizon: int | None = None, arrive: States | None = None,
          stay: States | None = None, occupy: States | None = None,
          property: str | None = None, const: Constants | None = None,
          set: str | None = None) -> Result:
    """Finds the values and a policy, exactly or with a proved bound on the error.

    A set of states is a list of indices, a flag for each state, or a string of labels such as
    "goal & !fall". The scale of an answer is the larger of 1 and its largest finite value. By
    default each value is also within 1e-6 of its own size, and so is the policy's loss there.

    Args:
        model: The model.
        property: A question as PRISM writes it, such as 'Pmax=? [F "goal"]', in place of the
            keywords from `discount` to `nature`.
        const: The values of its constants, by name.
        discount: Above 0 and below 1 for discounted values, and 1 for the total reward. Without it,
            the long-run average.
        average: The long-run average, even if the model names a discount.
        horizon: Only so many steps count, and the policy may depend on the step.
        arrive: Asks for the total reward until this set, infinite for a run that never arrives.
        stay: Asks for the chance of never leaving this set.
        occupy: Asks for the long-run share of time in this set; with a horizon, for the chance of
            being there after the last step.
        reach: Asks for the chance of ever reaching this set. Rewards are ignored.
        avoid: With `reach`: without first entering this set.
        until: These states stay where they are and earn 0.
        minimize: The rewards are costs.
        nature: "worst" opposes the agent, and "best" helps it.
        relative: The tolerance and the error bound are relative to each value.
        policy: Evaluates this policy: an action for each state, or (states, actions) probabilities.
            With a horizon, either may have a first axis for the steps.
        radius: Replaces the radii for this call: one number, (states,) or (states, actions).
        support: Likewise the model's support, with "full" or "nominal".
        set: Likewise what a radius measures: "tv", "kl", "chi2" or "contamination".
        widen: Lets each positive probability be off by this much, for this call.
        arith: "exact", "mpfr" or "double". By default exact for a small model, and else double.
        digits: With "mpfr", the error is at most 10**-digits times the scale. The default is 30.
        tolerance: With "double", it is at most this times the scale. The default is 1e-9.
        bias_bounds: Prove bounds on an inexact bias too.
        time_limit: After so many seconds, return the best bound proved so far. The result of a
            large model takes a while to make, so its solve stops early enough for that.
        threads: The most threads to use. By default, every core.

    Raises:
        InputError: An argument is bad, or does not fit the model.
        LimitError: An exact solve would be too large, or no bound was proved in time.
    """
    question = Question(discount, average, horizon, reach, avoid, until, arrive, stay, occupy,
                        minimize, nature, relative, property, const)
    radii = fitted_radius(posed(model)._core, radius)
    model = posed(model, radii, support, widen, average, set)
    asked = question.of(model, "policy", policy)
    settings = {"arith": one_of("arith", arith, ARITHMETICS), "time_limit": seconds(time_limit),
                "digits": whole("digits", digits, 0, MOST_DIGITS),
                "tolerance": positive("tolerance", tolerance),
                "bias_bounds": flag("bias_bounds", bias_bounds)}
    if bias_bounds and not has_bias(asked):
        raise InputError("bias_bounds: only the long-run average has a bias")
    result = solved(model, asked, settings, limits(None, threads))
    result._posing = (radii, support, widen, set)
    return result


def verify(model: Model, result: Result, *, time_limit: Number | None = None) -> bool:
    """Whether the independent checker proves all that the result claims about this model.

    The checker shares no code with the solver, and works in exact arithmetic. A result whose
    attributes were changed is not verified. A set, radius, support or width given to `solve` is
    part of the result's question, and is laid over the model here too.

    Raises:
        LimitError: The checker reached one of its limits, or `time_limit` seconds, undecided.
    """
    model = posed(model)
    if not isinstance(result, Result):
        raise InputError(f"result: {shown(result)} is not an rmdp.Result")
    radius, support, widen, kind = result._posing
    try:
        model = posed(model, radius, support, None if model.has_intervals else widen, set=kind)
    except InputError:  # The question cannot be asked of this model.
        return False
    return (_core.verify(model._core, result._core, limits(time_limit, None))
            and _claims_agree(Result(model, result._core), result))
