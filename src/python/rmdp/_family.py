"""The keywords of `strategies.models`, checked."""
from __future__ import annotations

from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from hypothesis import strategies as st
from numpy.typing import NDArray

from ._arguments import SETS, SUPPORTS, flag, number, one_of, radius_of, refuse, whole
from ._arrays import dense
from ._errors import InputError
from ._radii import has_axes

# The test for one recurrent class always ends with so many states, and Hypothesis has room for the
# draws of so many rows.
_MOST_STATES = 20
_MOST_ACTIONS = 5


class Family(NamedTuple):
    states: range
    actions: range
    radius: NDArray[Any] | None
    rewards: st.SearchStrategy[Any] | tuple[Fraction, Fraction]
    set: str
    support: str
    unichain: bool
    one_radius: bool
    well_scaled: bool
    intervals: bool
    uneven_actions: bool
    with_transition_rewards: bool


def _counts(noun: str, exactly: object, least: object, most: object, usual: int,
            limit: int) -> range:
    low = whole(f"min_{noun}", least, 1, limit) or 1
    high = whole(f"max_{noun}", most, low, limit)
    count = whole(noun, exactly, low, high or limit)
    return range(count or low, (count or high or max(usual, low)) + 1)


def _radii(kind: str, given: object) -> NDArray[Any] | None:
    """Fractions, with up to two axes."""
    if not has_axes(given):
        return None if given is None else np.array(radius_of(kind, given), object)
    array = dense("radius", given)
    if array.ndim > 2 or not array.size or any(x is None for x in array.flat):
        raise refuse("radius", given, "is not one number, (states,) or (states, actions)")
    return np.array([radius_of(kind, x) for x in array.flat], object).reshape(array.shape)


def _rewards(given: object) -> st.SearchStrategy[Any] | tuple[Fraction, Fraction]:
    if isinstance(given, st.SearchStrategy):
        return given
    ends = (0, 1) if given is None else given if isinstance(given, (tuple, list)) else (given,) * 2
    least, greatest = [number("rewards", end) for end in ends] if len(ends) == 2 else (None, None)
    if least is None or greatest is None or least > greatest:
        raise refuse("rewards", given, "is neither a number nor (least, greatest)")
    return least, greatest


def family_of(*, radius: object, states: object, min_states: object, max_states: object,
              actions: object, max_actions: object, rewards: object, set: object, support: object,
              **flags: object) -> Family:
    kind = one_of("set", set, SETS) or "tv"
    radii = _radii(kind, radius)
    shape = () if radii is None else radii.shape
    if any(count not in (None, axis) for axis, count in zip(shape, (states, actions))):
        raise InputError(f"radius: the shape is {shape}, which does not fit states and actions")
    states = shape[0] if shape else states
    actions = shape[1] if len(shape) == 2 else actions
    family = Family(_counts("states", states, min_states, max_states, 6, _MOST_STATES),
                    _counts("actions", actions, None, max_actions, 3, _MOST_ACTIONS),
                    radii, _rewards(rewards), kind, one_of("support", support, SUPPORTS) or "full",
                    **{name: flag(name, given) for name, given in flags.items()})
    if family.intervals and kind != "tv":
        raise InputError(f"intervals: a model with intervals takes no {kind} set")
    return family
