"""Models: from arrays, from other libraries and from files, and back."""
from __future__ import annotations

import hashlib
import os
from fractions import Fraction
from functools import cached_property
from typing import AbstractSet, Any, Mapping, Sequence, Union

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._actions import Actions, Label
from ._arguments import (LAYOUTS, SETS, SUPPORTS, Number, blaming, flag, one_of, printable,
                         radius_of, refuse, share, shown)
from ._arrays import Array, is_stack, listed_states, to_array, with_three_axes
from ._core import Model as CoreModel
from ._errors import InputError, announce
from ._foreign import gymnasium_arrays, quantecon_arrays
from ._radii import Radius, RowRadii, fitted_radius, has_axes
from ._table import Table
from ._wording import counted, short

Path = Union[str, bytes, "os.PathLike[str]", "os.PathLike[bytes]"]


def _path(name: str, path: Path) -> bytes:
    try:
        encoded = os.fsencode(path)
    except (TypeError, ValueError):
        raise refuse(name, path, "is not a path") from None
    if b"\0" in encoded:
        raise refuse(name, path, "is not a path")
    return encoded


def _states_of(shape: tuple[int, ...]) -> int:
    """Of three axes, two count the states."""
    return sorted(shape)[1] if len(shape) == 3 else shape[-1] if shape else 0


def _terminal_states(given: AbstractSet[object], states: int) -> Array:
    """A list with an entry for each state would be read as flags."""
    listed = listed_states("terminated", given, states)
    return to_array("terminated", [True] * states if len(listed) == states else listed)


def _labels(labels: object, states: int) -> dict[str, list[int]]:
    if not isinstance(labels, Mapping) or not all(isinstance(name, str) for name in labels):
        raise refuse("labels", labels, "is not a dict from names to sets of states")
    return {printable(name): listed_states(f"labels[{name!r}]", given, states)
            for name, given in labels.items()}


class Model:
    """A robust MDP with exact numbers. It never changes, and keeps no reference to your arrays.

    Two models are equal if they have the same `to_json()`, and any variables of their states agree.

    An array may be NumPy's, nested lists, a sparse one of SciPy's, or a list of sparse matrices.
    Its entries may be floats, integers, `Fraction`s, `Decimal`s, or strings such as "1/3".

    Args:
        P: The transition probabilities, with three axes, or (states, states) for a chain. A row
            whose sum is within 0.001 of 1 is divided by it.
        R: The rewards, of shape (states,), (states, actions), or that of P. A reward of -inf marks
            an action that the state lacks.
        layout: The order of P's axes: "ass" for (actions, states, states), "sas" or "ssa". It is
            needed where there are as many actions as states. With "ass" or "sas", P may be a matrix
            with a row for each pair.
        radius: How far nature may move a row: one number, (states,) or (states, actions).
        set: What a radius measures: "tv" (the default; half the L1 distance), "kl", "chi2" or
            "contamination". "kl" and "chi2" keep to a row's successors, and allow radii above 1.
        support: "full" lets nature move mass to any state, and "nominal" to a row's successors.
            The default is "full", but it must be stated where a row of positive radius has
            transitions with different rewards.
        lower: With `upper`, the ends of an interval for each probability. P may then be None, and
            must otherwise lie between them. Only a row whose ends are all equal may have a radius.
        upper: See `lower`.
        widen: Makes each positive probability p the interval from p - widen to p + widen.
        terminated: Where episodes end: flags shaped as R may be, or a set of states. A list
            is one of states if it is shorter than a list of flags.
        s_indices: With `a_indices`, the pair that each row of P belongs to, as in QuantEcon.
            (pairs,) then takes the place of (states, actions), which only `radius` may still be.
        a_indices: See `s_indices`.
        labels: Named sets of states, for `reach`, `avoid` and `until`.
        strict: Refuse a row whose sum is not exactly 1.

    Attributes:
        notices: What you were warned of when the model was made.
    """

    __module__ = "rmdp"
    # A model that Hypothesis drew prints as the call that made it.
    _call: object = None

    def __init__(self, P: object = None, R: object = None, layout: str | None = None,
                 radius: object = None, *, support: str | None = None, lower: object = None,
                 upper: object = None, widen: Number | None = None, terminated: object = None,
                 s_indices: object = None, a_indices: object = None,
                 labels: Mapping[str, object] | None = None, strict: bool = False,
                 set: str | None = None) -> None:
        layout = one_of("layout", layout, LAYOUTS)
        if R is None:
            raise InputError("R: give the rewards, or 0")
        if P is None and lower is None and upper is None:
            raise InputError("P: give the transition probabilities, or lower and upper")
        if layout is None and is_stack(P if upper is None else upper):
            layout = "ass"
        # Beside s_indices, the library's arrays have no axis of actions.
        by_action = None
        if s_indices is not None and has_axes(radius) and len(to_array("radius", radius).shape) > 1:
            radius, by_action = None, radius
        given = {"transitions": ("P", P), "rewards": ("R", R), "radius": ("radius", radius),
                 "lower": ("lower", lower), "upper": ("upper", upper),
                 "s_indices": ("s_indices", s_indices), "a_indices": ("a_indices", a_indices)}
        arrays = {field: to_array(name, source) for field, (name, source) in given.items()
                  if source is not None}
        main = arrays.get("upper", arrays.get("transitions"))
        shape = main.shape if main else ()
        if isinstance(terminated, AbstractSet):
            terminated = _terminal_states(terminated, _states_of(shape))
        if terminated is not None:
            arrays["terminated"] = to_array("terminated", terminated)
        if layout is not None and s_indices is None:
            arrays.update({field: with_three_axes(array, layout) for field, array in arrays.items()
                           if array.shape == shape and field != "radius"})
        core, notices = _core.from_arrays({
            **dict.fromkeys([*given, "terminated"]), **arrays, "layout": layout,
            "strict": flag("strict", strict), "lists_outcomes": isinstance(P, Array),
            "set": one_of("set", set, SETS),
            "labels": _labels({} if labels is None else labels, _states_of(shape))})
        self._core = _changed(core, by_action, support, widen)
        self.notices: tuple[str, ...] = announce(notices)

    @classmethod
    def _of(cls, core: CoreModel, notices: tuple[str, ...] = ()) -> Model:
        model = cls.__new__(cls)
        model._core, model.notices = core, notices
        return model

    @classmethod
    def from_gymnasium(cls, env: object, radius: object = None, *, support: str | None = None,
                       widen: Number | None = None, strict: bool = False,
                       set: str | None = None) -> Model:
        """From an environment with the table `env.unwrapped.P`, such as FrozenLake, or that table.

        Nothing is earned after a transition that is `terminated`. If it leads to a state that would
        go on, as in Taxi, it enters an absorbing copy that is added after the last state. The
        states in which an episode may start have the label "init". The other arguments are those
        of `Model`.
        """
        # An array may count the absorbing copies, which only the model knows.
        one, array = (None, radius) if has_axes(radius) else (radius, None)
        model = cls(**gymnasium_arrays(env), radius=one, support=support, strict=strict, set=set)
        return posed(model, array, widen=widen)

    @classmethod
    def from_quantecon(cls, ddp: object, radius: object = None, *, support: str | None = None,
                       widen: Number | None = None, strict: bool = False,
                       set: str | None = None) -> Model:
        """From a `DiscreteDP`, in either formulation. The other arguments are those of `Model`.

        Give `discount=ddp.beta` when you solve or audit it, or else `average=True`.
        """
        model = cls(**quantecon_arrays(ddp), radius=radius, support=support, widen=widen,
                    strict=strict, set=set)
        beta = share("ddp.beta", getattr(ddp, "beta", None))
        return cls._of(model._core.with_discount(beta or None), model.notices)

    @cached_property
    def _actions(self) -> Actions:
        return Actions(self._core)

    @property
    def states(self) -> int:
        """How many states there are."""
        return self._core.states()

    @property
    def actions(self) -> int:
        """The length of the axis of actions. A state may lack some."""
        return len(self._actions.labels)

    @property
    def pairs(self) -> int:
        """How many state-action pairs there are."""
        return self._core.pairs()

    @property
    def transitions(self) -> int:
        """How many transitions there are."""
        return self._core.transitions()

    @property
    def state_labels(self) -> Sequence[Label]:
        """What the file calls each state."""
        return self._core.state_labels()

    @property
    def action_labels(self) -> Sequence[Label]:
        """What the file calls each action. Actions that are numbers from 0 up index themselves."""
        return self._actions.labels

    @property
    def labels(self) -> dict[str, list[int]]:
        """The named sets of states."""
        return self._core.labels()

    @property
    def set(self) -> str:
        """What a radius measures: "tv", "kl", "chi2" or "contamination"."""
        return self._core.set()

    @property
    def support(self) -> str:
        """Where nature may move mass: "full" or "nominal"."""
        return "nominal" if self._core.is_nominal() else "full"

    @property
    def radius(self) -> Fraction:
        """The largest radius of any row."""
        return self._core.largest_radius()

    @property
    def discount(self) -> Fraction | None:
        """The discount that the model's source names. A call must repeat it, or overrule it."""
        return self._core.discount()

    @property
    def has_intervals(self) -> bool:
        """Whether some probability is an interval."""
        return self._core.has_intervals()

    def with_radius(self, radius: Radius) -> Model:
        """The same model with this radius: one number, (states,) or (states, actions).

        The rows in which episodes end keep the radius 0.
        """
        return posed(self, radius=radius)

    def with_set(self, set: str) -> Model:
        """The same model, with radii that measure "tv", "kl", "chi2" or "contamination"."""
        return posed(self, set=set)

    def with_support(self, support: str) -> Model:
        """The same model with the support "full" or "nominal"."""
        return posed(self, support=support)

    def widened(self, widen: Number) -> Model:
        """The model in which each positive probability may be off by this much."""
        return posed(self, widen=widen)

    def _table(self, exact: bool, sparse: bool) -> Table:
        return Table(self._core, self._actions, flag("exact", exact), flag("sparse", sparse))

    def arrays(self, *, exact: bool = False, sparse: bool = False,
               transition_rewards: bool = False) -> tuple[Any, Any, NDArray[Any]]:
        """(P, R, radius): P is (actions, states, states), and the others are (states, actions).

        An action that its state lacks has the reward -inf, even if you will minimise, and stays
        there. A row of intervals has one of its distributions in P; `bounds` gives the intervals.

        Args:
            exact: Give `Fraction`s, and not the nearest floats.
            sparse: Give a list of SciPy's matrices in place of an array with three axes.
            transition_rewards: Give R the shape of P. It has that shape in any case where nature
                can change a row's reward, under nominal support or with intervals.
        """
        self._core.require_rewards()
        table = self._table(exact, sparse)
        if flag("transition_rewards", transition_rewards) or table.nature_sees_rewards:
            rewards = table.by_transition("reward", lacking=-np.inf, terminal=0)
        else:
            rewards = table.by_pair("expected_reward", lacking=-np.inf)
        return table.by_transition("probability", 1, 1), rewards, table.by_pair("radius", 0)

    def bounds(self, *, exact: bool = False, sparse: bool = False) -> tuple[Any, Any]:
        """(lower, upper): the ends of the intervals, as `arrays` gives P."""
        table = self._table(exact, sparse)
        return table.by_transition("lower", 1, 1), table.by_transition("upper", 1, 1)

    def to_json(self) -> str:
        """An rmdp-model/1 document."""
        self._core.require_rewards()
        return self._core.to_json()

    def write(self, path: Path) -> None:
        """Writes a .json or .csv file, whole or not at all."""
        announce(self._core.write(_path("path", path)))

    @cached_property
    def _digest(self) -> bytes:
        return hashlib.sha256(f"{self._core.to_json()}{self._core.variables()}".encode()).digest()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Model):
            return NotImplemented
        return self._core is other._core or self._digest == other._digest

    def __hash__(self) -> int:
        return hash(self._digest)

    def __getstate__(self) -> dict[str, Any]:
        return {name: part for name, part in vars(self).items()
                if name not in ("_actions", "_digest")}

    def __repr__(self) -> str:
        if self._call is not None:
            return str(self._call)
        sets = "intervals" if self.has_intervals else f"radius {short(self.radius)}"
        if self.set != "tv":
            sets = f"{self.set} {sets}"
        support = ", nominal support" if self.support == "nominal" else ""
        return (f"<rmdp.Model: {counted(self.states, 'state')}, {counted(self.pairs, 'pair')}, "
                f"{counted(self.transitions, 'transition')}, {sets}{support}>")


def _changed(core: CoreModel, radius: object, support: object, widen: object,
             set: object = None) -> CoreModel:
    radius = fitted_radius(core, radius)
    if (kind := one_of("set", set, SETS)) not in (None, core.set()):
        # The radii that go need not suit the set that comes.
        core = core if radius is None else core.with_radius(Fraction(0))
        with blaming("set"):
            core = core.with_set(str(kind))
    if isinstance(radius, RowRadii):
        with blaming("radius"):
            core = core.with_radii(radius.by_row)
    elif (given := radius_of(core.set(), radius)) is not None:
        with blaming("radius"):
            core = core.with_radius(given)
    nominal = one_of("support", support, SUPPORTS) == "nominal"
    # KL and χ² hide the model's own support, which counts again after `with_set`.
    if support is not None and (nominal != core.is_nominal() or not core.states_support()
                                or core.set() != "tv"):
        core = core.with_support(nominal)
    if (given := share("widen", widen)) is not None:
        with blaming("widen"):
            core = core.widened(given)
    return core


def posed(model: object, radius: object = None, support: object = None,
          widen: object = None, average: bool = False, set: object = None) -> Model:
    """The argument `model` of a call, with the call's own set, radius, support and width.

    For the `average`, it has no discount of its own.
    """
    if not isinstance(model, Model):
        raise InputError(f"model: {shown(model)} is not an rmdp.Model")
    core = _changed(model._core, radius, support, widen, set)
    if flag("average", average) and core.discount() is not None:
        core = core.with_discount(None)
    return model if core is model._core else Model._of(core, model.notices)


def unused_discount(model: Model) -> list[str]:
    """The notice, if one is due, of a call that is about the long-run average alone."""
    discount = model._core.discount()
    return [] if discount is None else [
        f"the model names the discount {short(discount, 17)}, but this is about the long-run "
        "average"]


def read(path: Path, *, radius: Radius | None = None, support: str | None = None,
         widen: Number | None = None, strict: bool = False, reward: str | int | None = None,
         rewards: bool = True, layout: str | None = None, state_rewards: Path | None = None,
         transition_rewards: Path | None = None, transitions: str | None = None,
         set: str | None = None, observations: bool = False) -> Model:
    """Reads a model: .json, .csv, .drn, .tra, .pexp, .umb or .npz, plain or packed (gzip, xz).

    Args:
        path: The file.
        radius: Replaces the file's radii: one number, (states,) or (states, actions).
        support: Replaces the file's support, with "full" or "nominal".
        set: Replaces the file's kind of set.
        widen: As for `Model`.
        strict: As for `Model`.
        reward: The reward structure to read, by name or by number from 1; or the column or array.
        rewards: False lets the file have no rewards, or several of which none is chosen. That suits
            a model that is only asked for `reach`.
        layout: The order of the axes in a .npz file.
        state_rewards: The .srew file of a .tra model, if it has another name.
        transition_rewards: Likewise, its .trew file.
        transitions: The name of the transition array in a .npz file, if it is not P.
        observations: The file is a log of steps, or a table of counts beside rewards. The model has
            their frequencies, and `learn(model)` gives confidence bounds.
    """
    core, notices = _core.read(_path("path", path), {
        "strict": flag("strict", strict), "layout": one_of("layout", layout, LAYOUTS),
        "reward": "" if reward is None else printable(str(reward)),
        "transitions": "" if transitions is None else printable(str(transitions)),
        "rewards_unused": not flag("rewards", rewards), "set": one_of("set", set, SETS),
        "observations": flag("observations", observations),
        "state_rewards": _path("state_rewards", state_rewards or ""),
        "transition_rewards": _path("transition_rewards", transition_rewards or "")})
    return Model._of(_changed(core, radius, support, widen), announce(notices))
