"""A model's rows, spread over arrays in the layout "ass"."""
from __future__ import annotations

from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._actions import Actions
from ._errors import InputError, LimitError

# Past this, a dense array would take more than 4 GB.
_MOST_ENTRIES = 500_000_000


class Table:
    def __init__(self, model: _core.Model, actions: Actions, exact: bool, sparse: bool) -> None:
        self._states, self._width = actions.states, len(actions.labels)
        if exact and sparse:
            raise InputError("exact: SciPy's sparse matrices hold no fractions")
        if self._width * self._states * (1 if sparse else self._states) > _MOST_ENTRIES:
            raise LimitError(f"{self._states} states and {self._width} actions are too many for "
                             + ("arrays" if sparse else "dense arrays; give sparse=True"))
        self._actions, self._exact, self._sparse = actions, exact, sparse
        table = model.table(exact)
        self.nature_sees_rewards = table["nature_sees_rewards"]
        self._numbers = table["numbers"]
        self._row = np.repeat(np.arange(len(actions.column)),
                              np.frombuffer(table["lengths"], np.int64))
        self._next = np.frombuffer(table["next"], np.int64)

    def _column(self, name: str) -> NDArray[Any]:
        numbers = self._numbers[name]
        return np.array(numbers, object) if isinstance(numbers, list) else np.frombuffer(numbers)

    def _filled(self, shape: tuple[int, ...], filling: float) -> NDArray[Any]:
        if self._exact:
            return np.full(shape, Fraction(filling) if np.isfinite(filling) else filling, object)
        return np.full(shape, filling, np.float64)

    def by_pair(self, name: str, lacking: float) -> NDArray[Any]:
        """Of shape (states, actions). A state without actions has 0 for each."""
        array = self._filled((self._states, self._width), lacking)
        array[self._actions.is_terminal] = self._filled((), 0)
        array[self._actions.state, self._actions.column] = self._column(name)
        return array

    def by_transition(self, name: str, lacking: float, terminal: float) -> Any:
        """Of shape (actions, states, states). A pair without a row stays in its state."""
        actions = self._actions
        listed = np.zeros((self._width, self._states), bool)
        listed[actions.column, actions.state] = True
        idle_action, idle_state = np.nonzero(~listed)
        stays = self._filled(idle_state.shape, lacking)
        stays[actions.is_terminal[idle_state]] = self._filled((), terminal)
        action = np.concatenate([actions.column[self._row], idle_action])
        state = np.concatenate([actions.state[self._row], idle_state])
        following = np.concatenate([self._next, idle_state])
        entries = np.concatenate([self._column(name), stays])
        if not self._sparse:
            array = self._filled((self._width, self._states, self._states), 0)
            array[action, state, following] = entries
            return array
        from scipy.sparse import csr_matrix  # type: ignore[import]
        rows = csr_matrix((entries, (action * self._states + state, following)),
                          (self._width * self._states, self._states))
        return [rows[a * self._states:(a + 1) * self._states] for a in range(self._width)]
