"""One question at several radii."""
from __future__ import annotations

import math
from fractions import Fraction
from functools import cached_property
from typing import Any, Iterable, NamedTuple

from . import _core
from ._arguments import number, refuse
from ._errors import InputError
from ._model import Model, posed
from ._radii import Radius, has_axes
from ._solve import Result, solve


class ActionChange(NamedTuple):
    """It is proved that no action of the state is optimal at every radius from `start` to `end`.

    The actions `before` may be optimal before the change, and those `after` may be after it.
    """

    start: Any
    end: Any
    state: int
    before: list[int]
    after: list[int]


class Curve(list[Result]):
    """The result at each radius. Nothing is claimed between the radii tried.

    Attributes:
        radii: As they were given, but each number as a Fraction.
        optimal: The results without the given policy; or the same results, if there is none.
    """

    __module__ = "rmdp"

    def __init__(self, radii: list[Any], results: list[Result], optimal: list[Result]) -> None:
        super().__init__(results)
        self.radii = radii
        self.optimal = optimal

    @cached_property
    def changes(self) -> list[ActionChange]:
        """Where the optimal actions change, as the radius grows. Arrays keep the order given."""
        order = list(range(len(self.radii)))
        if not any(map(has_axes, self.radii)):
            order.sort(key=self.radii.__getitem__)
        best = [self.optimal[at] for at in order]
        actions = best[0].model._actions

        def columns(state: int, positions: list[int]) -> list[int]:
            return [actions.column_of(state, at) for at in positions]

        found = _core.action_changes([result.model._core for result in best],
                                     [result._core for result in best], best[0]._time_limit)
        return [ActionChange(self.radii[order[start]], self.radii[order[end]], state,
                             columns(state, before), columns(state, after))
                for start, end, state, before, after in found]

    @cached_property
    def losses(self) -> list[Fraction | float]:
        """At each radius, a proved bound on what the result's policy loses in any state.

        It is the loss itself where the results are exact.
        """
        return [_loss(own, best) for own, best in zip(self, self.optimal)]


def _loss(own: Result, best: Result) -> Fraction | float:
    if own is best:
        return own.policy_loss_bound or Fraction(0)
    relative = own._core.summary()["relative"]

    def gap(x: Fraction | float, y: Fraction | float) -> Fraction | float:
        if isinstance(x, float) or isinstance(y, float):
            return Fraction(0) if x == y else math.inf
        return abs(x - y) + sum(result.error_bound * (abs(value) if relative else 1)
                                for result, value in ((own, x), (best, y)))

    return max(map(gap, own.exact, best.exact))


def radius_curve(model: Model, radii: Iterable[Radius], **question: Any) -> Curve:
    """Answers one question at each of these radii.

    Args:
        model: The model. Each radius replaces its own.
        radii: Numbers, or arrays with a radius for each state or each state and action.
        question: The keywords of `solve`. With a `policy`, the results are that policy's.
    """
    if posed(model).has_intervals:
        raise InputError("model: one with intervals has no radius to vary")
    if "radius" in question:
        raise InputError("radius: give them all as `radii`")
    if isinstance(radii, str) or not isinstance(radii, Iterable) or getattr(radii, "ndim", 1) == 0:
        raise refuse("radii", radii, "is not a list")
    tried: list[Any] = [given if has_axes(given) else number("radii", given) for given in radii]
    if not tried or any(radius is None for radius in tried):
        raise InputError("radii: give at least one radius, and no None")
    results = [solve(model, radius=radius, **question) for radius in tried]
    if question.pop("policy", None) is None:
        return Curve(tried, results, results)
    return Curve(tried, results, [solve(model, radius=radius, **question) for radius in tried])
