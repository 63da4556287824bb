"""A radius for each state, or for each state and action, as one for each row of a model."""
from __future__ import annotations

from typing import Any, NamedTuple, Sequence, Union

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._actions import Actions
from ._arguments import Number
from ._arrays import Array, dense, is_sparse, to_array
from ._errors import InputError

Radius = Union[Number, Sequence[Number], Sequence[Sequence[Number]], NDArray[Any]]


class RowRadii(NamedTuple):
    """It shares no memory with the array that it came from."""

    by_row: Array


def has_axes(radius: object) -> bool:
    return isinstance(radius, (list, tuple, range)) or getattr(radius, "ndim", 0) > 0


def fitted_radius(model: _core.Model, radius: Any) -> object:
    """An array as `RowRadii`, and anything else as it is.

    The array may leave out the absorbing copies that were added for the ends of episodes.
    """
    if isinstance(radius, RowRadii) or not has_axes(radius):
        return radius
    array = dense("radius", radius.toarray() if is_sparse(radius) else radius)
    actions = Actions(model)
    own, width = actions.states - len(model.twinned_states()), len(actions.labels)
    if len(array) not in (own, actions.states) or array.shape[1:] not in ((), (width,)):
        raise InputError(f"radius: the shape is {array.shape}; give one number, ({own},) or "
                         f"({own}, {width})")
    # The copies keep the radius 0, whatever they are given.
    state = np.minimum(actions.state, len(array) - 1)
    by_row = array[state] if array.ndim == 1 else array[state, actions.column]
    return RowRadii(to_array("radius", by_row))
