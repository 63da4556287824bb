"""The model that a sketch stands for. Nothing is drawn here."""
from __future__ import annotations

import math
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from hypothesis import reject
from hypothesis import strategies as st
from numpy.typing import NDArray

from . import _core
from ._code import Call
from ._family import Family
from ._model import Model
from ._sketch import Row, Sketch, sketches

_LEAST_WELL_SCALED_MASS = Fraction(1, 100)


def _removable(kind: str, radius: Fraction) -> Fraction:
    """The most mass that nature can move. For KL it is rounded up."""
    if kind == "chi2":
        return radius / (1 + radius)
    if kind == "kl":
        return Fraction(math.ceil(-10**6 * math.expm1(-min(radius, Fraction(100)))), 10**6)
    return radius


class _Pair(NamedTuple):
    """A state's action. `rewards` has those of the successors that have their own."""

    reward: Fraction
    radius: Fraction
    masses: dict[int, Fraction]
    rewards: dict[int, Fraction]

    def divert(self, successor: int, mass: Fraction) -> None:
        """Gives it this much more, in proportion from all."""
        for other in self.masses:
            self.masses[other] *= 1 - mass
        self.masses[successor] = self.masses.get(successor, Fraction(0)) + mass


class _Draft:
    def __init__(self, family: Family, sketch: Sketch) -> None:
        self._family, self._sketch = family, sketch
        self._slots = [slot for slot, rows in enumerate(sketch.slots) if rows]
        self._width = max(family.actions.start, *map(len, sketch.slots))
        self._pairs = [[self._pair(state, action, row)
                        for action, row in enumerate(self._rows(slot))]
                       for state, slot in enumerate(self._slots)]

    def _rows(self, slot: int) -> list[Row]:
        """A state with too few actions repeats its last, which makes ties. The first has all."""
        rows = list(self._sketch.slots[slot])
        if not self._family.uneven_actions or slot == self._slots[0]:
            rows += rows[-1:] * (self._width - len(rows))
        rewards = self._family.rewards
        if self._sketch.shape == "near ties" and len(rows) > 1 and isinstance(rewards, tuple):
            least, greatest = rewards
            lead = (greatest - least) * self._sketch.slight / 100
            lead = -lead if rows[0].reward + lead > greatest else lead
            rows[1] = rows[0]._replace(reward=rows[0].reward + lead)
        return rows

    def _successor(self, state: int, offset: int) -> int:
        """The first state from that slot on to which the shape lets this one move."""
        shape, groups, size = self._sketch.shape, self._sketch.groups, len(self._sketch.slots)
        own = self._slots[state]
        step = {"periodic": 1, "closed": 0, "slow": 0}.get(shape)
        allowed = [slot for slot in self._slots
                   if step is None or (slot - own - step) % groups == 0]
        return self._slots.index(min(allowed or self._slots,
                                     key=lambda slot: (slot - own - offset) % size))

    def _pair(self, state: int, action: int, row: Row) -> _Pair:
        given = self._family.radius
        radius: Any = (given[(state, action)[:given.ndim]] if given is not None
                       else self._sketch.radius if row.radius is None else row.radius)
        removable = _removable(self._family.set, radius)
        first = self._successor(state, row.first.offset)
        pair = _Pair(row.reward, radius, {first: Fraction(1)}, {})
        if row.first.reward is not None:
            pair.rewards[first] = row.first.reward
        least = _LEAST_WELL_SCALED_MASS if self._family.well_scaled else Fraction(0)
        for move in row.further:
            successor = self._successor(state, row.first.offset + move.offset)
            left = pair.masses[first]
            mass = (move.mass if isinstance(move.mass, Fraction)
                    else removable if move.mass == "removable" else 1 - removable)
            mass = mass if mass < left else left / 2
            if move.reward is not None:
                pair.rewards.setdefault(successor, move.reward)
            if successor != first and min(mass, left - mass) >= least:
                pair.masses[first] -= mass
                pair.masses[successor] = pair.masses.get(successor, Fraction(0)) + mass
        if self._sketch.shape == "slow":
            pair.divert((state + 1) % len(self._slots), self._sketch.slight)
        return pair

    def _by_pair(self, part: str, lacking: object) -> NDArray[Any]:
        array = np.full((len(self._slots), self._width), lacking, object)
        for state, pairs in enumerate(self._pairs):
            array[state, :len(pairs)] = [getattr(pair, part) for pair in pairs]
        return array

    def _by_transition(self) -> tuple[NDArray[Any], NDArray[Any]]:
        """The probabilities and the rewards. An action that its state lacks stays there."""
        shape = (self._width, len(self._slots), len(self._slots))
        masses, rewards = np.full(shape, Fraction(0), object), np.full(shape, Fraction(0), object)
        for state, pairs in enumerate(self._pairs):
            masses[len(pairs):, state, state] = Fraction(1)
            rewards[len(pairs):, state, state] = -math.inf
            for action, pair in enumerate(pairs):
                for successor, mass in pair.masses.items():
                    if mass:
                        masses[action, state, successor] = mass
                        rewards[action, state, successor] = pair.rewards.get(successor, pair.reward)
        return masses, rewards

    def model(self) -> Model:
        family = self._family
        masses, rewards = self._by_transition()
        if not family.with_transition_rewards:
            rewards = self._by_pair("reward", -math.inf)
        radii = self._by_pair("radius", self._pairs[0][0].radius)
        if family.intervals:
            widths = np.where(masses == 0, 0, radii.T[:, :, None])
            keywords = {"lower": np.maximum(masses - widths, 0),
                        "upper": np.minimum(masses + widths, 1), "R": rewards, "layout": "ass"}
        else:
            keywords = {"P": masses, "R": rewards, "layout": "ass",
                        "radius": radii if len(set(radii.flat)) > 1 else radii[0, 0, ...]}
        if family.set != "tv":
            keywords["set"] = family.set
        if family.support != "full" or family.with_transition_rewards:
            keywords["support"] = family.support
        return Call(keywords).made()

    def unichain_model(self) -> Model:
        """While a set without state 0 can be closed, one of its states gets a leak to state 0.

        The leak is more than nature can stop, so no state needs a second. Few are changed, so the
        model keeps most of its shape. Under full support, a radius of 1 stops any leak.
        """
        leaking: set[int] = set()
        while True:
            model = self.model()
            verdict, one, other = _core.unichain(model._core, (None, None))
            if verdict == "holds":
                return model
            state = (other if 0 in one else one)[0] if verdict == "violated" else None
            if state is None or state in leaking:
                reject()
            leaking.add(state)
            for pair in self._pairs[state]:
                removable = _removable(self._family.set, pair.radius)
                pair.divert(0, removable + (1 - removable) * self._sketch.margin)


@st.composite
def drawn_model(draw: st.DrawFn, family: Family) -> Model:
    draft = _Draft(family, draw(sketches(family)))
    return draft.unichain_model() if family.unichain else draft.model()
