"""The draws of a model, laid out so that Hypothesis, which shrinks only draws, shrinks it well.

A model has slots, and each slot may hold a state. A row names its successors by their slots, so it
keeps its meaning when another state goes. Every draw is plainest at its least value: an empty slot,
no further action or successor, a row that stays, a reward of 0.

Each model first draws a style, such as deterministic rows or rewards at the ends alone. Extremes
then come together in one model far more often than if each row drew its own.
"""
from __future__ import annotations

from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, Sequence, TypeVar, Union

from hypothesis import strategies as st

from ._arguments import number
from ._family import Family
from ._palettes import (ANY_MASSES, COARSE_REWARDS, END_REWARDS, FINE_REWARDS, MASSES, SLIGHT,
                        Palette, radius_palette)

T = TypeVar("T")

# A mass may also be just what nature can remove, or all but that.
Mass = Union[Fraction, str]
_AT_THE_RADIUS = ("removable", "rest")


class Move(NamedTuple):
    """A row's first move is so many slots on from its state, and each other from that first.

    The first has the mass that the others leave.
    """

    offset: int
    reward: Fraction | None
    mass: Mass = Fraction(0)


class Row(NamedTuple):
    reward: Fraction
    radius: Fraction | None
    first: Move
    further: Sequence[Move] = ()


class Sketch(NamedTuple):
    """All that was drawn for one model.

    Attributes:
        shape: "free"; "periodic", which steps through `groups` of slots; "closed", in which each
            group keeps to itself; "slow", in which each leaks; or "near ties".
        slight: That leak, or the lead in a near tie.
        margin: In a unichain model, the share of the rest by which a leak outdoes nature.
        radius: Of each row without its own.
        slots: Each one's actions. An empty slot has none.
    """

    shape: str
    groups: int
    slight: Fraction
    margin: Fraction
    radius: Fraction | None
    slots: list[list[Row]]


def _rewards(family: Family, shares: Palette) -> st.SearchStrategy[Any]:
    if isinstance(family.rewards, st.SearchStrategy):
        return family.rewards.map(partial(number, "rewards"))
    least, greatest = family.rewards
    rewards = [least + (greatest - least) * share for share in shares]
    # A range across 0 should shrink to it.
    return st.sampled_from([Fraction(0), *rewards] if least < 0 <= greatest else rewards)


def _radii(family: Family) -> st.SearchStrategy[Fraction | None]:
    if family.radius is not None:
        return st.none()
    radii = radius_palette(family.set, family.well_scaled)
    return st.sampled_from([radius for radius in radii if radius != 1 or not family.unichain])


def _made(kind: Any, *parts: st.SearchStrategy[Any]) -> st.SearchStrategy[Any]:
    """Far quicker to set up than `st.builds`."""
    return st.tuples(*parts).map(lambda drawn: kind(*drawn))


@st.composite
def _slot(draw: st.DrawFn, may_be_empty: bool, states: st.SearchStrategy[list[Row]],
          absorbing: st.SearchStrategy[Row], eighths_absorbing: int) -> list[Row]:
    if may_be_empty and draw(st.integers(0, 15)) == 0:
        return []
    return [draw(absorbing)] if draw(st.integers(1, 8)) <= eighths_absorbing else draw(states)


@st.composite
def sketches(draw: st.DrawFn, family: Family) -> Sketch:
    def pick(*choices: T) -> T:
        return draw(st.sampled_from(choices))

    # Most conjectures that fail do so on a few states. Empty slots give enough models of one.
    sizes = [n for n in (*family.states, 2, 3, 3, 4) if n in family.states and n > 1]
    size = pick(*sorted(sizes or [1]))
    shape = pick(*["free"] * 6, "periodic", "closed",
                 *(() if family.well_scaled else ("slow", "near ties")))
    groups, slight = pick(2, 3, size), pick(*SLIGHT)
    margin = pick(Fraction(1, 2), *SLIGHT[:1 if family.well_scaled else None])
    radius = draw(_radii(family))
    own_radii = _radii(family) if not family.one_radius and pick(False, False, True) else st.none()
    rewards = _rewards(family, pick(FINE_REWARDS, FINE_REWARDS, COARSE_REWARDS, END_REWARDS,
                                    END_REWARDS))
    masses: tuple[Mass, ...] = pick(MASSES, MASSES if family.well_scaled else ANY_MASSES)
    masses += _AT_THE_RADIUS * pick(2, 2, 30)
    least_further, most_further = pick((0, 2), (0, 1), (0, 0), (1, 1), (1, 2), (min(size, 5),) * 2)
    eighths_absorbing = pick(1, 0, 0, 4, 6)
    most_actions = pick(*family.actions, *[family.actions[-1]] * 3)
    lasting_rewards = _rewards(family, pick(END_REWARDS, END_REWARDS, END_REWARDS, FINE_REWARDS))

    on_the_way = rewards if family.with_transition_rewards else st.none()
    first = _made(Move, st.integers(0, size - 1), on_the_way)
    other = _made(Move, st.integers(1, max(size - 1, 1)), on_the_way, st.sampled_from(masses))
    further = (st.lists(other, min_size=least_further, max_size=most_further) if most_further
               else st.just([]))
    states = st.lists(_made(Row, rewards, own_radii, first, further), min_size=1,
                      max_size=most_actions)
    absorbing = _made(Row, lasting_rewards, own_radii, st.just(Move(0, None)))
    slots: list[list[Row]] = []
    for left in range(size - 1, -1, -1):
        may_be_empty = sum(map(bool, slots)) + left >= family.states.start
        slots.append(draw(_slot(may_be_empty, states, absorbing, eighths_absorbing)))
    return Sketch(shape, groups, slight, margin, radius, slots)
