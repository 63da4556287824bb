"""What is asked of a model."""
from __future__ import annotations

from typing import Any, Callable, Iterable, Union

from . import _core
from ._arguments import blaming, flag, number, one_of, printable, refuse
from ._arrays import listed_states
from ._errors import InputError, announce
from ._model import Model

States = Union[str, int, Iterable[int], Iterable[bool]]


def states_of(model: Model, name: str, given: object) -> list[int]:
    if not isinstance(given, str):
        twinned = model._core.twinned_states()
        own = model.states - len(twinned)
        states = set(listed_states(name, given, model.states, own))
        return sorted(states | {own + i for i, state in enumerate(twinned) if state in states})
    with blaming(name):
        return model._core.parse_states(printable(given))


def question(find_states: Callable[[str, object], list[int]], *, discount: object, reach: object,
             avoid: object, until: object, minimize: object, nature: object, relative: object,
             average: bool, policy: _core.Policy | None = None) -> dict[str, Any]:
    """The fields of an rmdp::Problem."""
    factor = number("discount", discount)
    if factor is not None and not 0 < factor <= 1:
        raise refuse("discount", discount, "is not above 0 and at most 1")
    if factor is not None and reach is not None:
        raise InputError("reach takes no discount")
    if flag("average", average) and (factor is not None or reach is not None):
        raise InputError("average takes neither a discount nor reach")
    if avoid is not None and reach is None:
        raise InputError("avoid needs reach; to stop earning at a set, use until")
    given = {"reach": reach, "avoid": avoid, "until": until}
    sets = {name: find_states(name, states) for name, states in given.items() if states is not None}
    announce(f"{name}: the set holds no state" for name, states in sets.items() if not states)
    return {**sets, "discount": factor, "minimize": flag("minimize", minimize), "policy": policy,
            "nature_helps": one_of("nature", nature, ("worst", "best")) == "best",
            "relative": flag("relative", relative)}
