"""What is asked of a model."""
from __future__ import annotations

from typing import Any, Callable, Iterable, Union

import numpy as np

from . import _core
from ._arguments import blaming, flag, number, one_of, printable, refuse
from ._arrays import dense, indices
from ._errors import InputError, announce
from ._model import Model

States = Union[str, int, Iterable[int], Iterable[bool]]


def listed_states(name: str, given: object, states: int) -> list[int]:
    """From one state, several, or a flag for each."""
    if isinstance(given, Iterable) and not isinstance(given, (np.ndarray, bytes)):
        given = list(given)
    array = dense(name, given)
    if array.dtype == bool:
        if array.shape != (states,):
            raise InputError(f"{name}: the flags have the shape {array.shape}, not ({states},)")
        array = np.flatnonzero(array)
    if array.ndim > 1:
        raise InputError(f"{name}: the shape is {array.shape}; give a list of states")
    listed = indices(name, array).reshape(-1)
    for stray in listed[(listed < 0) | (listed >= states)][:1]:
        raise InputError(f"{name}: there is no state {stray} among {states}")
    return [int(state) for state in listed]


def states_of(model: Model, name: str, given: object) -> list[int]:
    if not isinstance(given, str):
        return listed_states(name, given, model.states)
    with blaming(name):
        return model._core.parse_states(printable(given))


def question(find_states: Callable[[str, object], list[int]], *, discount: object, reach: object,
             avoid: object, until: object, minimize: object, nature: object, relative: object,
             policy: _core.Policy | None = None) -> dict[str, Any]:
    """The fields of an rmdp::Problem."""
    factor = number("discount", discount)
    if factor is not None and not 0 < factor <= 1:
        raise refuse("discount", discount, "is not above 0 and at most 1")
    if factor is not None and reach is not None:
        raise InputError("reach takes no discount")
    if avoid is not None and reach is None:
        raise InputError("avoid needs reach; to stop earning at a set, use until")
    given = {"reach": reach, "avoid": avoid, "until": until}
    sets = {name: find_states(name, states) for name, states in given.items() if states is not None}
    announce(f"{name}: the set holds no state" for name, states in sets.items() if not states)
    return {**sets, "discount": factor, "minimize": flag("minimize", minimize), "policy": policy,
            "nature_helps": one_of("nature", nature, ("worst", "best")) == "best",
            "relative": flag("relative", relative)}
