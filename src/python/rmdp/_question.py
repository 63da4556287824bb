"""What is asked of a model."""
from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any, Callable, Iterable, Mapping, Union

import numpy as np

from . import _core
from ._arguments import Number, blaming, flag, number, one_of, printable, refuse, whole
from ._arrays import listed_states
from ._errors import InputError, announce
from ._model import Model
from ._steps import policy_to_core

States = Union[str, int, Iterable[int], Iterable[bool]]
Constants = Mapping[str, Union[Number, bool]]

_SETS = ("reach", "avoid", "until", "arrive", "stay", "occupy")


def states_of(model: Model, name: str, given: object) -> list[int]:
    if not isinstance(given, str):
        twinned = model._core.twinned_states()
        own = model.states - len(twinned)
        states = set(listed_states(name, given, model.states, own))
        return sorted(states | {own + i for i, state in enumerate(twinned) if state in states})
    with blaming(name):
        return model._core.parse_states(printable(given))


def has_bias(asked: Mapping[str, object]) -> bool:
    """Whether these fields ask for a long-run average."""
    return all(asked.get(key) is None for key in ("discount", "horizon", "reach", "arrive", "stay"))


@dataclass(frozen=True)
class Question:
    """The keywords that ask a question, as they were given."""

    discount: object
    average: object
    horizon: object
    reach: object
    avoid: object
    until: object
    arrive: object
    stay: object
    occupy: object
    minimize: object
    nature: object
    relative: object
    property: object
    const: object

    def of(self, model: Model, name: str, policy: object) -> dict[str, Any]:
        """The fields of an rmdp::Problem on this model. `name` is the policy's keyword."""
        asked = self.fields(partial(states_of, model),
                            partial(_core.property_fields, model._core, policy is not None))
        if policy is not None:
            asked["policy"] = policy_to_core(model._actions, name, policy, asked["horizon"])
        return asked

    def fields(self, find_states: Callable[[str, object], list[int]],
               read_property: Callable[[str, str], dict[str, Any]]) -> dict[str, Any]:
        """The fields of an rmdp::Problem without a policy."""
        asked = (self._by_keywords(find_states) if self.property is None
                 else self._by_property(read_property))
        return {**asked, "relative": flag("relative", self.relative), "policy": None}

    def _by_keywords(self, find_states: Callable[[str, object], list[int]]) -> dict[str, Any]:
        if self.const is not None:
            raise InputError("const needs a property")
        factor = number("discount", self.discount)
        if factor is not None and not 0 < factor <= 1:
            raise refuse("discount", self.discount, "is not above 0 and at most 1")
        if flag("average", self.average) and not has_bias(vars(self)):
            raise InputError("average takes neither a discount nor horizon, reach, arrive or stay")
        if self.avoid is not None and self.reach is None:
            raise InputError("avoid needs reach; to stop earning at a set, use until")
        sets = {name: find_states(name, getattr(self, name)) for name in _SETS
                if getattr(self, name) is not None}
        announce(f"{name}: the set holds no state" for name, states in sets.items() if not states)
        return {**sets, "discount": factor, "minimize": flag("minimize", self.minimize),
                "horizon": whole("horizon", self.horizon, 0, 2**32 - 1),
                "nature_helps": one_of("nature", self.nature, ("worst", "best")) == "best"}

    def _by_property(self, read: Callable[[str, str], dict[str, Any]]) -> dict[str, Any]:
        if not isinstance(self.property, str):
            raise refuse("property", self.property, "is not a string")
        others = [key for key in ("discount", "horizon", *_SETS) if getattr(self, key) is not None]
        others += [key for key in ("average", "minimize") if flag(key, getattr(self, key))]
        others += ["nature"] if one_of("nature", self.nature, ("worst", "best")) == "best" else []
        if others:
            raise InputError(f"{others[0]} does not go with property, which says what is asked")
        constants = _constants_text(self.const)
        with blaming("property"):
            return read(printable(self.property), constants)


def _constants_text(const: object) -> str:
    if const is None:
        return ""
    if not isinstance(const, Mapping):
        raise refuse("const", const, "is not a dict from names to values")
    parts = []
    for name, value in const.items():
        if not isinstance(name, str) or not name.isidentifier() or value is None:
            raise refuse("const", {name: value}, "is not a name with a value")
        is_truth = isinstance(value, (bool, np.bool_))
        parts.append(f"{name}={str(value).lower() if is_truth else number(name, value)}")
    return ",".join(parts)
