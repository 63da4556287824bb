"""The models of Gymnasium and QuantEcon, known by their attributes alone."""
from __future__ import annotations

from itertools import filterfalse
from typing import Any, Iterable, Mapping, Sequence

import numpy as np

from ._arguments import shown
from ._arrays import Array, dense, entries_of, indices
from ._errors import InputError


def _numbered(place: str, table: object) -> Iterable[tuple[Any, Any]]:
    if isinstance(table, Mapping):
        return table.items()
    if isinstance(table, (Sequence, np.ndarray)) and not isinstance(table, str):
        return enumerate(table)
    raise InputError(f"{place}: expected a dict or a list, and found {shown(table)}")


def _is_single(item: object) -> bool:
    return not isinstance(item, (tuple, list)) and getattr(item, "ndim", 0) == 0


def _outcomes(table: object) -> list[tuple[Any, ...]]:
    """State, action, probability, next state, reward, and whether the episode ends."""
    listed = []
    for state, actions in _numbered("env.P", table):
        stays = [(0, [(1, state, 0, True)])]
        for action, outcomes in list(_numbered(f"env.P[{state}]", actions)) or stays:
            for _, outcome in _numbered(f"env.P[{state}][{action}]", outcomes):
                if not isinstance(outcome, (tuple, list)) or len(outcome) != 4:
                    raise InputError(f"env.P[{state}][{action}]: {shown(outcome)} is not "
                                     "(probability, next state, reward, terminated)")
                listed.append((state, action, *outcome))
                for item in filterfalse(_is_single, listed[-1]):
                    raise InputError(f"env.P[{state}][{action}]: {shown(item)} is not one number; "
                                     "states and actions must be numbered from 0")
    if not listed:
        raise InputError("env.P: there are no transitions")
    return listed


def _changes_steps(wrapper: object) -> bool:
    """Gymnasium's own wrappers mostly watch, or change what is seen. Another's step may do more."""
    kinds = type(wrapper).__mro__
    changing = {"RewardWrapper", "ActionWrapper", "NormalizeReward", "MaxAndSkipObservation"}
    foreign = [kind for kind in kinds if kind.__module__.split(".")[0] not in ("gym", "gymnasium")]
    return (any(kind.__name__ in changing for kind in kinds)
            or any("step" in vars(kind) for kind in foreign))


def _require_true_table(env: object) -> None:
    """Refuses an environment whose `step` does something else than its table says."""
    inner = getattr(env, "unwrapped", env)
    while env is not inner and env is not None:
        if _changes_steps(env):
            raise InputError(f"env: the wrapper {type(env).__name__} may change rewards or moves, "
                             "which env.unwrapped.P does not show; pass env.unwrapped for the "
                             "environment without it")
        env = getattr(env, "env", None)
    if getattr(inner, "fickle_passenger", False):
        raise InputError("env: with fickle_passenger, step() changes the destination, which "
                         "env.unwrapped.P does not show; make it with fickle_passenger=False")


def gymnasium_arrays(env: object) -> dict[str, Any]:
    """The arguments of Model. They list each outcome by itself, as the environment does."""
    _require_true_table(env)
    env = getattr(env, "unwrapped", env)
    table: Any = env if isinstance(env, Mapping) else getattr(env, "P", None)
    if table is None:
        raise InputError(f"env: {shown(env)} has no table of transitions, env.unwrapped.P")
    columns = [list(column) for column in zip(*_outcomes(table))]
    state, action, following = (indices("env.P", columns[i]) for i in (0, 1, 3))
    states, actions = len(table), int(action.max()) + 1
    for what, column, end in (("state", state, states), ("next state", following, states),
                              ("action", action, 2**20)):
        for stray in column[(column < 0) | (column >= end)][:1]:
            raise InputError(f"env.P: the {what} {stray} is not from 0 to {end - 1}")
    pairs = state * actions + action
    lacking = np.flatnonzero(np.bincount(pairs, minlength=states * actions) == 0)
    positions = np.concatenate([pairs * states + following, lacking * states])

    def listing(name: str, given: list[Any], for_lacking: object) -> Array:
        array = dense(name, given + [for_lacking] * len(lacking))
        return Array(name, (states, actions, states), entries_of(name, array), positions)

    start = getattr(env, "initial_state_distrib", None)
    return {
        "P": listing("env.P", columns[2], 0), "R": listing("env.P's rewards", columns[4], -np.inf),
        "terminated": listing("env.P's endings", columns[5], False), "layout": "sas",
        "labels": {} if start is None else {
            "init": np.flatnonzero(dense("env.initial_state_distrib", start))},
    }


def quantecon_arrays(ddp: Any) -> dict[str, Any]:
    """The arguments of Model, from either of QuantEcon's formulations."""
    if not (hasattr(ddp, "Q") and hasattr(ddp, "R")):
        raise InputError(f"ddp: {shown(ddp)} has no Q and R, as a DiscreteDP has")
    if getattr(ddp, "s_indices", None) is None:
        return {"P": ddp.Q, "R": ddp.R, "layout": "sas"}
    return {"P": ddp.Q, "R": ddp.R, "s_indices": ddp.s_indices,
            "a_indices": getattr(ddp, "a_indices", None)}
