"""Policies that depend on the step.

Here one is an array with a first axis for the steps. The library holds only the first step's
choices and the changes that follow.
"""
from __future__ import annotations

from fractions import Fraction
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._actions import Actions
from ._arrays import dense
from ._errors import InputError, announce


def policy_to_core(actions: Actions, name: str, policy: object, horizon: int | None,
                   judged: bool = False,
                   tell: Callable[[list[str]], object] = announce) -> _core.Policy:
    """As `Actions.to_core`, but under a horizon the policy may have an axis for the steps."""
    if horizon is None:
        return actions.to_core(name, policy, judged, tell)
    array = dense(name, policy)
    if not _has_steps(actions, array, horizon):
        return actions.to_core(name, array, judged, tell)
    if len(array) != horizon:
        raise InputError(f"{name}: the shape is {array.shape}; for a policy that depends on the "
                         f"step, give (steps, states), which is ({horizon}, {actions.states})")
    if horizon == 0:
        return np.zeros(actions.states, np.uint32)
    first = actions.to_core(name, array[0], judged, tell)
    differs = (array[1:] != array[:-1]).any(axis=tuple(range(2, array.ndim)))
    changes: list[_core.Change] = []
    if array.ndim == 2:
        before, states = np.nonzero(differs)
        if len(states):
            positions = actions.chosen(name, states, array[before + 1, states], judged)
            changes += zip((before + 1).tolist(), states.tolist(), positions.tolist())
        return first, changes
    for step in (np.flatnonzero(differs.any(axis=1)) + 1).tolist():
        mixes = actions.to_core(f"{name}[{step}]", array[step], judged, tell)
        changes += [(step, s, mixes[s]) for s in np.flatnonzero(differs[step - 1]).tolist()]
    return first, changes


def _has_steps(actions: Actions, array: NDArray[Any], horizon: int) -> bool:
    """Where (steps, states) is (states, actions) too, integers and labels are actions."""
    if array.shape != (actions.states, len(actions.labels)):
        return array.ndim in (2, 3)
    names_actions = array.dtype.kind in "iuU" or all(isinstance(x, int) for x in array.flat)
    return array.shape == (horizon, actions.states) and names_actions


def changes_from_core(actions: Actions, changes: list[_core.Change]) -> list[_core.Change]:
    """With each action as its index in the model's arrays."""
    return [(step, s, actions.column_of(s, choice) if isinstance(choice, int)
             else {actions.column_of(s, position): share for position, share in choice.items()})
            for step, s, choice in changes]


def all_steps(actions: Actions, first: NDArray[Any], changes: list[_core.Change],
              horizon: int) -> NDArray[Any]:
    """Shaped (steps, states), or (steps, states, actions) if any choice is a mix."""
    now = first.copy()
    if now.ndim == 1 and any(isinstance(choice, dict) for _, _, choice in changes):
        now = (now[:, None] == np.arange(len(actions.labels))).astype(float)
    steps = np.empty((horizon, *now.shape), now.dtype)
    filled = 0
    for step, state, choice in changes:
        steps[filled:step] = now
        filled = step
        if now.ndim == 1:
            now[state] = choice
            continue
        now[state] = 0
        mix = choice if isinstance(choice, dict) else {choice: Fraction(1)}
        for action, share in mix.items():
            now[state, action] = share
    steps[filled:] = now
    return steps
