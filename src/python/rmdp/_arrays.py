"""Whatever holds numbers, dense or sparse, as the flat array that the library reads."""
from __future__ import annotations

from fractions import Fraction
from typing import Any, Iterable, Mapping, NamedTuple, Union

import numpy as np
from numpy.typing import NDArray

from ._arguments import shown, spelt
from ._errors import InputError

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Entries = Union[NDArray[Any], list[Union[Fraction, str]]]


class Array(NamedTuple):
    """As rmdp::Array."""

    name: str
    shape: tuple[int, ...]
    entries: Entries
    positions: Ints | None = None


def is_sparse(source: object) -> bool:
    return hasattr(source, "tocsr") and hasattr(source, "tocoo")


def is_stack(source: object) -> bool:
    """Whether it is a list of matrices of which some are sparse, as pymdptoolbox takes them."""
    if isinstance(source, np.ndarray):
        return source.dtype == object and source.ndim == 1 and any(map(is_sparse, source))
    return isinstance(source, (list, tuple)) and any(map(is_sparse, source))


def _holds_narrower(part: Any, width: int) -> bool:
    """Whether a float of fewer bytes is anywhere in these nested lists."""
    if isinstance(part, (list, tuple)):
        plain = set(map(type, part)) <= {float, int}
        return not plain and any(_holds_narrower(item, width) for item in part)
    return (isinstance(part, (np.ndarray, np.floating)) and part.dtype.kind == "f"
            and part.itemsize < width)


def _with_doubles(part: Any) -> Any:
    if isinstance(part, (list, tuple)):
        return [_with_doubles(item) for item in part]
    return _as_doubles(np.asarray(part))[()] if _holds_narrower(part, 8) else part


def dense(name: str, source: Any) -> NDArray[Any]:
    if isinstance(source, np.ma.MaskedArray) and np.any(source.mask):
        raise InputError(f"{name}: the array has masked entries; fill them in")
    if isinstance(source, np.ndarray) and source.dtype == object and source.ndim == 1:
        source = list(source) if any(isinstance(x, np.ndarray) for x in source) else source
    try:
        array: NDArray[Any] = np.asarray(source)
        # To give a list one type, NumPy would lengthen a narrow float, and round a long integer.
        listed = isinstance(source, (list, tuple))
        if listed and array.dtype.kind in "fO" and _holds_narrower(source, array.itemsize):
            source = _with_doubles(source)
            array = np.asarray(source)
        if listed and array.dtype == float and (np.isfinite(array) & (abs(array) >= 2**53)).any():
            array = np.asarray(source, dtype=object)
    except (ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"{name}: this is no array of numbers ({error})") from None
    return array


def _spelt_entries(name: str, flat: NDArray[Any]) -> list[Fraction | str]:
    entries = []
    for item in flat:
        spelling = spelt(bool(item) if isinstance(item, np.bool_) else item)
        if spelling is None:
            ragged = isinstance(item, (list, tuple, np.ndarray))
            raise InputError(f"{name}: the rows differ in length" if ragged
                             else f"{name}: {shown(item)} is not a number")
        entries.append(spelling)
    return entries


def _as_doubles(array: NDArray[Any]) -> NDArray[Any]:
    """Narrow floats as the doubles that have the same shortest decimals. Others are left."""
    if array.dtype.kind != "f" or array.itemsize >= 8:
        return array
    distinct, which = np.unique(array.reshape(-1), return_inverse=True)
    wide = np.array([float(str(spelt(x))) for x in distinct], dtype=np.float64)
    return np.reshape(wide[which], array.shape)


def entries_of(name: str, array: NDArray[Any]) -> Entries:
    flat, kind, width = array.reshape(-1), array.dtype.kind, array.dtype.itemsize
    if kind == "f" and width == 2:
        return _as_doubles(flat)
    if kind == "b" or (kind == "f" and width <= 8):
        return np.require(flat, flat.dtype.newbyteorder("="), ["C", "A"])
    if kind == "i" or (kind == "u" and flat.max(initial=0) < 2**63):
        return np.require(flat, np.int64, ["C", "A"])
    if kind in "fuOU":
        return _spelt_entries(name, flat)
    raise InputError(f"{name}: entries of the type {array.dtype} are not real numbers")


def _sparse_parts(name: str, matrix: Any) -> tuple[tuple[int, ...], Ints, NDArray[Any]]:
    """The shape, the positions and the entries. Repeated entries add up, as SciPy has it."""
    if not is_sparse(matrix):
        array = dense(name, matrix)
        listed = np.flatnonzero(array)
        return array.shape, listed.astype(np.int64), array.reshape(-1)[listed]
    shape = tuple(map(int, matrix.shape))
    if np.prod(shape, dtype=object) >= 2**56:
        raise InputError(f"{name}: an array of shape {shape} is too large")
    if len(shape) != 2:
        listing = matrix.tocoo(copy=True)
        listing.sum_duplicates()
        flat = np.ravel_multi_index(listing.coords, shape)
        return shape, np.asarray(flat, np.int64), listing.data
    rows = matrix.tocsr()
    try:
        rows.check_format()
    except ValueError as error:
        raise InputError(f"{name}: the sparse matrix is damaged ({error})") from None
    if not rows.has_canonical_format:
        rows = rows.copy()
        rows.sum_duplicates()
    positions = np.repeat(np.arange(shape[0], dtype=np.int64) * shape[1], np.diff(rows.indptr))
    positions += rows.indices
    return shape, positions, rows.data


def _stacked(name: str, matrices: Any) -> Array:
    shapes, positions, data = zip(*(_sparse_parts(name, matrix) for matrix in matrices))
    for a, shape in enumerate(shapes):
        if shape != shapes[0]:
            raise InputError(f"{name}: matrix {a} has the shape {shape}, and matrix 0 {shapes[0]}")
        np.add(positions[a], a * int(np.prod(shape)), out=positions[a])
    if len({part.dtype for part in data}) > 1:
        data = tuple(map(_as_doubles, data))
    return Array(name, (len(shapes), *shapes[0]), entries_of(name, np.concatenate(data)),
                 np.concatenate(positions))


def to_array(name: str, source: object) -> Array:
    if isinstance(source, Array):
        return source
    if is_stack(source):
        return _stacked(name, source)
    if is_sparse(source):
        shape, positions, data = _sparse_parts(name, source)
        return Array(name, shape, entries_of(name, data), positions)
    array = dense(name, source)
    return Array(name, array.shape, entries_of(name, array))


def with_three_axes(array: Array, layout: str) -> Array:
    """A matrix with a row for each pair, as the array of this layout that it flattens."""
    if len(array.shape) != 2 or layout == "ssa" or 0 in array.shape:
        return array
    states = array.shape[1]
    actions, rest = divmod(array.shape[0], states)
    if rest:
        return array
    first = (actions, states) if layout == "ass" else (states, actions)
    return array._replace(shape=(*first, states))


def indices(name: str, source: object) -> Ints:
    """Whole numbers, which may be held as floats."""
    array = dense(name, source)
    if array.dtype == object and all(isinstance(x, (int, np.integer)) for x in array.flat):
        array = np.array(array.tolist())
    if array.dtype.kind not in "iuf":
        raise InputError(f"{name}: expected whole numbers, and found {shown(source)}")
    odd = array[~((array == np.trunc(array)) & (array > -2**62) & (array < 2**62))]
    if odd.size:
        raise InputError(f"{name}: {odd[0]} is not a whole number below 2**62")
    return array.astype(np.int64)


def listed_states(name: str, given: object, *counts: int) -> list[int]:
    """From one state, several, or a flag for each. The flags may number any of `counts`."""
    if isinstance(given, Iterable) and not isinstance(given, (np.ndarray, Mapping, str, bytes)):
        given = list(given)
    array = dense(name, given)
    if array.ndim > 1:
        raise InputError(f"{name}: the shape is {array.shape}; give a list of states")
    if array.dtype == bool:
        if array.ndim == 0 or len(array) not in counts:
            raise InputError(f"{name}: the flags have the shape {array.shape}, not ({counts[0]},)")
        array = np.flatnonzero(array)
    listed = indices(name, array).reshape(-1)
    if len(listed) in counts and len(set(listed)) < len(listed) and listed.max() <= 1:
        raise InputError(f"{name}: these 0s and 1s could be states or flags; give flags as bool")
    for stray in listed[(listed < 0) | (listed >= counts[0])][:1]:
        raise InputError(f"{name}: there is no state {stray} among {counts[0]}")
    return [int(state) for state in listed]
