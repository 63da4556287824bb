"""Learning a policy from samples."""
from __future__ import annotations

import sys
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arguments import LAYOUTS, Number, at_least, flag, limits, one_of, positive, refuse, whole
from ._arrays import Array, indices, is_stack, to_array, with_three_axes
from ._errors import InputError, announce
from ._model import Model, posed, unused_discount
from ._question import Constants, Question, States
from ._radii import Radius
from ._steps import all_steps, changes_from_core
from ._wording import brief, short


@dataclass(frozen=True, repr=False, eq=False)
class Learned:
    """What `learn` found.

    Attributes:
        policy: Each state's action, shaped as in a `Result`.
        lower_bounds: From "confidence", for each state. With probability 1 - delta, the policy's
            true value is at least this. An infinite total is a float.
        upper_bounds: On the same event, it is at most this. The optimal value lies between the two
            as well, unless you gave the policy.
        samples: The fewest samples of any pair.
        lower_bound: The least of `lower_bounds`, or None if that is infinite. That of "agnostic"
            rests on its constants, and "informed" gives None.
        upper_bound: Likewise, the greatest of `upper_bounds`.
        reduction: "nominal" or "robust": the problem that the paper's algorithm solved.
        discount: That problem's discount.
        gain: The policy's gain or value in the model itself, in the worst state. It is None for a
            model of observations, or where a total is infinite.
        loss: The most that it loses there to an optimal policy.
        error_bound: On `gain` and `loss`.
        notices: What you should know, such as that a bound says nothing.
    """

    policy: NDArray[Any]
    samples: int
    lower_bound: Fraction | None
    upper_bound: Fraction | None
    reduction: str | None
    discount: Fraction | None
    gain: Fraction | None
    loss: Fraction | None
    error_bound: Fraction | None
    notices: tuple[str, ...]
    lower_bounds: list[Fraction | float]
    upper_bounds: list[Fraction | float]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Learned):
            return NotImplemented
        return (np.array_equal(self.policy, other.policy)
                and {**vars(self), "policy": None} == {**vars(other), "policy": None})

    def __hash__(self) -> int:
        return hash((self.samples, self.lower_bound, self.upper_bound))

    def __repr__(self) -> str:
        parts = [f"policy {brief(self.policy)}"]
        if self.lower_bound is not None:
            parts.append(f"lower bound {short(self.lower_bound, rounding='ROUND_FLOOR')}")
        if self.upper_bound is not None:
            parts.append(f"upper bound {short(self.upper_bound, rounding='ROUND_CEILING')}")
        if self.loss is not None:
            parts.append(f"loss in the model {short(self.loss)}")
        return f"<rmdp.Learned: {', '.join(parts)}>"


def _batch(model: Model, name: str, source: object, layout: str | None) -> Array:
    """A row for each count: the state, the action's position, the next state, and the count."""
    array = to_array(name, source)
    if layout is None and is_stack(source):
        layout = "ass"
    if layout is not None:
        array = with_three_axes(array, layout)
    elif model.states == model.actions > 1:
        raise InputError("layout: with as many actions as states, say how the counts are laid out")
    layout = layout or _core.only_layout(array.shape) or "ass"
    shape = tuple(model.actions if axis == "a" else model.states for axis in layout)
    if array.shape != shape:
        copies = ", with its absorbing copies" if model._core.twinned_states() else ""
        raise InputError(f"{name}: the shape is {array.shape}, and the model{copies} needs "
                         f"{shape} in the layout {layout!r}")
    entries = array.entries
    if isinstance(entries, list):
        entries = np.array([whole(name, entry, 0, 10**18) for entry in entries])
    counts = indices(name, entries)
    for negative in counts[counts < 0][:1]:
        raise InputError(f"{name}: the count {negative} is negative")
    seen = np.flatnonzero(counts)
    places = seen if array.positions is None else array.positions[seen]
    axes = list(np.unravel_index(places, array.shape))
    action = axes.pop(layout.index("a"))
    state, following = axes
    position = model._actions.positions(state, action)
    stray = (position < 0) | (model._actions.is_terminal[state] & (following != state))
    for at in np.flatnonzero(stray)[:1]:
        raise InputError(f"{name}: state {state[at]} does not have the action {action[at]}")
    return to_array(name, np.stack([state, position, following, counts[seen]], axis=1))


def _constant(name: str, given: Fraction | None) -> float | None:
    if given and not sys.float_info.min <= given <= sys.float_info.max:
        raise InputError(f"{name}: it is out of a float's range")
    return None if given is None else float(given)


def learn(model: Model, *, algorithm: str = "confidence", samples: Number | None = None,
          counts: object = None, robust_counts: object = None, layout: str | None = None,
          radius: Radius | None = None, support: str | None = None, seed: int = 1,
          delta: Number = 0.05, epsilon: Number | None = None,
          robust_only: bool = False, arith: str = "double", h0: Number | None = None,
          h_sigma: Number | None = None, c_anchor: Number | None = None,
          c_grid: Number | None = None, c_penalty: Number | None = None,
          epsilon_opt: Number | None = None, time_limit: Number | None = None,
          threads: int | None = None, discount: Number | None = None, average: bool = False,
          horizon: int | None = None, reach: States | None = None, avoid: States | None = None,
          until: States | None = None, arrive: States | None = None, stay: States | None = None,
          occupy: States | None = None, minimize: bool = False, nature: str = "worst",
          relative: bool = False, property: str | None = None, const: Constants | None = None,
          policy: object = None, set: str | None = None) -> Learned:
    """Learns a robust policy from samples, and judges it in the model.

    "confidence" takes every question, by the keywords of `solve` from `discount` on. With a
    `policy`, it bounds that one. The other algorithms maximise the long-run average.

    Args:
        model: It gives the rewards and the radii, and the probabilities to draw from. One from
            `read(path, observations=True)` has its own counts.
        algorithm: "confidence", with proved bounds; or the paper's "informed" and "agnostic".
        samples: Draw so many next states for each pair, up to 1e18.
        counts: Or use these: how often each transition was seen, in an array like a `Model`'s P.
        robust_counts: An independent second batch. "agnostic" otherwise splits the first.
        layout: The order of the counts' axes. It is needed where their shape does not tell.
        radius: Replaces the radii for this call: one number, (states,) or (states, actions).
        support: Likewise the model's support, with "full" or "nominal".
        seed: Of the samples, or of that split.
        delta: The probability that a bound fails.
        epsilon: The accuracy that "informed" and "agnostic" aim for, at most 1.
        robust_only: Use their variants that need only Hσ.
        arith: "exact" or "double".
        h0: For "informed", the nominal span. By default it is computed from the model.
        h_sigma: Likewise, the robust span.
        c_anchor: For "agnostic", the factor in the anchor's margins. The default is 2.
        c_grid: The divisor of its longest horizon. The default is 1.
        c_penalty: The factor in its penalties. The default is 6.
        epsilon_opt: The solver's tolerance in its formulas. The default is 0.
        time_limit: After so many seconds, raise `LimitError`.
        threads: The most threads to use.
    """
    question = Question(discount, average, horizon, reach, avoid, until, arrive, stay, occupy,
                        minimize, nature, relative, property, const)
    model = posed(model, radius, support, average=average, set=set)
    asked = question.of(model, "policy", policy)
    if robust_counts is not None and (counts is None or robust_counts is counts):
        raise InputError("robust_counts: it must be a second batch, independent of counts")
    chance = positive("delta", delta)
    if chance is not None and chance >= 1:
        raise refuse("delta", delta, "is not below 1")
    constants = {"delta": chance, "c_anchor": at_least("c_anchor", c_anchor, 0),
                 "c_grid": positive("c_grid", c_grid),
                 "c_penalty": at_least("c_penalty", c_penalty, 0),
                 "epsilon_opt": at_least("epsilon_opt", epsilon_opt, 0)}
    settings: dict[str, object] = {
        **{name: _constant(name, given) for name, given in constants.items()},
        "algorithm": one_of("algorithm", algorithm, ("informed", "agnostic", "confidence")),
        "samples": whole("samples", samples, 1, 10**18), "seed": whole("seed", seed),
        "epsilon": positive("epsilon", epsilon), "robust_only": flag("robust_only", robust_only),
        "arith": one_of("arith", arith, ("exact", "double")), "h0": at_least("h0", h0, 1),
        "h_sigma": at_least("h_sigma", h_sigma, 1)}
    order = one_of("layout", layout, LAYOUTS)
    batches = [_batch(model, name, given, order) for name, given in
               (("counts", counts), ("robust_counts", robust_counts)) if given is not None]
    found = _core.learn(model._core, asked, settings, batches, limits(time_limit, threads))
    chosen = model._actions.from_core(found["policy"])
    changes = changes_from_core(model._actions, found.pop("changes"))
    if asked["horizon"] is not None:
        chosen = all_steps(model._actions, chosen, changes, asked["horizon"])
    caveats = (_core.caveats(model._core, asked) if algorithm == "confidence"
               else unused_discount(model))
    found.update(policy=chosen, notices=announce([*caveats, *found["notices"]]))
    return Learned(**found)
