"""Between lists that go by row, as the library's do, and arrays of shape (states, actions)."""
from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._actions import Actions
from ._arguments import shown
from ._arrays import dense
from ._errors import InputError, LimitError

# Past this, an array would take more than 4 GB.
_MOST_PAIRS = 500_000_000


def _shape(actions: Actions) -> tuple[int, int]:
    states, width = actions.states, len(actions.labels)
    if states * width > _MOST_PAIRS:
        raise LimitError(f"{states} states and {width} actions are too many for arrays")
    return states, width


def by_pair(actions: Actions, by_row: NDArray[Any], minimize: bool) -> NDArray[Any]:
    """A state without actions has its one number for each."""
    array = np.full(_shape(actions), np.inf if minimize else -np.inf, by_row.dtype)
    array[actions.is_terminal] = by_row[actions.first_row[:-1][actions.is_terminal], None]
    array[actions.state, actions.column] = by_row
    return array


def optimal_columns(actions: Actions, positions: list[list[int]]) -> list[list[int]]:
    columns = actions.column.tolist()
    return [sorted(columns[first + position] for position in own)
            for first, own in zip(actions.first_row.tolist(), positions)]


def rows_by_pair(actions: Actions, by_row: list[dict[int, Any]]) -> list[list[dict[int, Any]]]:
    """A state without actions has its one row for each."""
    width = _shape(actions)[1]
    rows: list[list[dict[int, Any]]] = [[{} for _ in range(width)] for _ in range(actions.states)]
    for state, column, row in zip(actions.state.tolist(), actions.column.tolist(), by_row):
        rows[state][column] = row
    for state in np.flatnonzero(actions.is_terminal).tolist():
        rows[state] = [dict(rows[state][0]) for _ in range(width)]
    return rows


def flat_q(actions: Actions, given: Any) -> tuple[object, list[int]]:
    """An answer's Q-values in one list, and how many of them each state has."""
    if given is None:
        return None, []
    listed = isinstance(given, (list, tuple))
    try:
        lists = given if listed else dense("q", given)
        counts = [len(own) for own in lists]
    except TypeError:
        raise InputError("q: give an array of shape (states, actions), or a list for each state; "
                         f"found {shown(given)}") from None
    if any(isinstance(own, (dict, str)) for own in lists):
        raise InputError("q: give each state's Q-values as a list")
    if set(counts) == {len(actions.labels)} and len(counts) <= actions.states:
        rows = actions.first_row[len(counts)]
        return (dense("q", lists)[actions.state[:rows], actions.column[:rows]],
                np.diff(actions.first_row[:len(counts) + 1]).tolist())
    return [x for own in lists for x in own], counts
