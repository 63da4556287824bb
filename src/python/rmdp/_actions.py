"""A model's actions as one axis, shared by its arrays and its policies.

The library numbers each state's actions by themselves. Here an action has one index in all states.
"""
from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import Any, Callable, Sequence, Union

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arguments import at_least, shown
from ._arrays import Ints, dense, indices
from ._errors import InputError, announce

Label = Union[int, str]

# As for a model's rows.
_NEAR_ONE = Fraction(1, 1000)


class Actions:
    def __init__(self, model: _core.Model) -> None:
        labels, first_row, label_of_row = model.actions()
        self.first_row: Ints = np.frombuffer(first_row, np.int64)
        self.states = len(self.first_row) - 1
        numbers = [label for label in labels if isinstance(label, int)]
        self.labels: Sequence[Label]
        if len(numbers) == len(labels) and all(0 <= label < 2**31 for label in numbers):
            self.labels = range(max(numbers, default=0) + 1)
            columns = numbers
        else:
            self.labels = tuple(sorted(numbers) if len(numbers) == len(labels) else labels)
            column_of = {label: column for column, label in enumerate(self.labels)}
            columns = [column_of[label] for label in labels]
        which = np.frombuffer(label_of_row, np.int64)
        # A state without actions has one row, which any action stands for.
        self.is_terminal: NDArray[np.bool_] = which[self.first_row[:-1]] < 0
        self.column: Ints = np.array([*columns, 0], np.int64)[which]

    @cached_property
    def state(self) -> Ints:
        """That of each row."""
        return np.repeat(np.arange(self.states, dtype=np.int64), np.diff(self.first_row))

    def positions(self, states: Ints, columns: Ints) -> Ints:
        """Each action's position among those of its state, or -1 if the state lacks it."""
        width = len(self.labels)
        keys = self.state * width + self.column
        order = np.argsort(keys, kind="stable")
        wanted = np.where((columns >= 0) & (columns < width), states * width + columns, -1)
        rows = order[np.minimum(np.searchsorted(keys[order], wanted), len(keys) - 1)]
        found = np.where(keys[rows] == wanted, rows - self.first_row[states], -1)
        return np.where(self.is_terminal[states], 0, found)

    def column_of(self, state: int, position: int) -> int:
        """The index in the model's arrays of the state's action at this position."""
        return int(self.column[self.first_row[state] + position])

    def from_core(self, policy: bytearray | list[dict[int, Fraction]]) -> NDArray[Any]:
        if isinstance(policy, bytearray):
            chosen: Ints = self.column[self.first_row[:-1] + np.frombuffer(policy, np.uint32)]
            return chosen
        shares = np.zeros((self.states, len(self.labels)))
        for state, mix in enumerate(policy):
            for position, probability in mix.items():
                shares[state, self.column_of(state, position)] = probability
        return shares

    def to_core(self, name: str, policy: object, judged: bool = False,
                tell: Callable[[list[str]], object] = announce) -> _core.Stationary:
        """A policy that is `judged` may have the wrong length, and actions that do not exist."""
        array = dense(name, policy)
        if array.ndim not in (1, 2):
            raise InputError(f"{name}: give an action for each state, or an array of probabilities "
                             f"of shape (states, actions); found {shown(policy)}")
        if not judged and len(array) != self.states:
            if len(array) > self.states or not self.is_terminal[len(array):].all():
                raise InputError(f"{name}: it has {len(array)} states, and the model {self.states}")
            array = np.concatenate([array, np.repeat(array[:1], self.states - len(array), 0)])
        if array.ndim == 2:
            return self._mixed(name, array, judged, tell)
        states = np.arange(len(array), dtype=np.int64)
        return self.chosen(name, states, array, judged).astype(np.uint32)

    def chosen(self, name: str, states: Ints, actions: NDArray[Any], judged: bool) -> Ints:
        """The position of each of these actions, given by index or by label, within its state."""
        return self._chosen(name, states, self._columns(name, actions), judged)

    def _columns(self, name: str, array: NDArray[Any]) -> Ints:
        if array.dtype.kind not in "UO" or not any(isinstance(x, str) for x in array):
            return indices(name, array)
        known = {str(self.labels[column]): column for column in np.unique(self.column)}
        return np.array([known.get(str(label), -1) for label in array], np.int64)

    def _chosen(self, name: str, states: Ints, columns: Ints, judged: bool) -> Ints:
        states = np.minimum(states, self.states - 1)
        positions = self.positions(states, columns)
        if not judged and (positions < 0).any():
            state = states[np.argmin(positions)]
            raise InputError(f"{name}: state {state} does not have the action given for it")
        # The library takes a position past the last for a label that counts on.
        last = self.first_row[states + 1] - 1
        past = last - self.first_row[states] + np.clip(columns - self.column[last], 1, 2**30)
        return np.where(positions < 0, past, positions)

    def _mixed(self, name: str, array: NDArray[Any], judged: bool,
               tell: Callable[[list[str]], object]) -> list[dict[int, Fraction]]:
        if array.shape[1] != len(self.labels):
            raise InputError(f"{name}: the shape is {array.shape}, and the model has "
                             f"{self.states} states and {len(self.labels)} actions")
        # Only numbers can be seen to be 0 before they are read.
        given = array != 0 if array.dtype.kind in "biuf" else np.ones(array.shape, bool)
        chances: dict[tuple[int, int], Fraction] = {}
        for s, a in np.argwhere(given).tolist():
            chance = at_least(f"{name}[{s}, {a}]", 1 if array.dtype == bool else array[s, a], 0)
            if chance is None:
                raise InputError(f"{name}[{s}, {a}]: None is not a number")
            if chance:
                chances[s, a] = chance
        states, columns = np.array(list(chances), np.int64).reshape(-1, 2).T
        mixes: list[dict[int, Fraction]] = [{} for _ in array]
        for s, position, chance in zip(states, self._chosen(name, states, columns, judged).tolist(),
                                       chances.values()):
            mixes[s][position] = mixes[s].get(position, 0) + chance
        rescaled = False
        for state, mix in enumerate(mixes):
            if state < self.states and self.is_terminal[state]:
                mix[0] = Fraction(1)
            total = sum(mix.values(), Fraction(0))
            if abs(total - 1) > _NEAR_ONE:
                raise InputError(f"{name}: the probabilities of state {state} do not sum to 1")
            rescaled |= total != 1
            mixes[state] = {position: x / total for position, x in mix.items()}
        if rescaled:
            tell([f"{name}: probabilities that do not sum to exactly 1 were divided by their sum"])
        return mixes
