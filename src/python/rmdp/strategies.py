"""Models, policies and questions for Hypothesis. `rmdp.reference` has the values to compare.

    @given(rmdp.strategies.models(radius=0.1))
    def test_my_conjecture(model):
        assert rmdp.solve(model, discount=0.99).span <= 9

Each keyword of `models` takes a value or a strategy. A seed may give other cases in another
release.
"""
from __future__ import annotations

from fractions import Fraction
from typing import Any, Iterable

try:
    from hypothesis import strategies as st
except ModuleNotFoundError as error:
    if error.name != "hypothesis":
        raise
    raise ModuleNotFoundError("rmdp.strategies needs Hypothesis: pip install hypothesis, or "
                              "install rmdp with the extra [strategies]", name=error.name) from None

from . import _core
from ._arguments import SETS, flag, one_of, refuse
from ._drawn_model import drawn_model
from ._errors import InputError
from ._family import family_of
from ._model import Model, posed
from ._palettes import DISCOUNTS, radius_palette

__all__ = ["discounts", "models", "policies", "questions", "radii"]

_KINDS = ("average", "discounted", "total", "reach", "horizon", "arrive", "stay", "occupy")


def models(*, radius: object = None, states: object = None, min_states: object = None,
           max_states: object = None, actions: object = None, max_actions: object = None,
           rewards: object = None, set: object = "tv", support: object = "full",
           unichain: object = False, one_radius: object = False, well_scaled: object = False,
           intervals: object = False, uneven_actions: object = False,
           with_transition_rewards: object = False) -> st.SearchStrategy[Model]:
    """Small models with exact numbers, often at the extremes.

    They shrink to fewer states, actions and successors, and to plainer numbers. Each prints as the
    call that makes it.

    Args:
        radius: One number, (states,) or (states, actions). By default radii are drawn: one for the
            model, or one for each row.
        states: How many states there are. By default, from `min_states` to `max_states`.
        min_states: The default is 1.
        max_states: The default is 6, and the limit 20.
        actions: How many actions there are. By default, from 1 to `max_actions`.
        max_actions: The default is 3, and the limit 5.
        rewards: Their range as (least, greatest), by default (0, 1); or a number. A strategy of
            numbers is drawn from for each reward.
        set: What the radii measure: "tv", "kl", "chi2" or "contamination".
        support: "full" or "nominal".
        unichain: Only models with one recurrent class, whatever the agent and nature do.
        one_radius: The rows of a model share the radius that is drawn.
        well_scaled: No tiny probabilities, near ties or large spans.
        intervals: A row's radius becomes the width of an interval around each of its probabilities.
        uneven_actions: States may lack their last actions.
        with_transition_rewards: The reward depends on the successor too.
    """
    keywords = dict(locals())
    drawn = {name: given for name, given in keywords.items()
             if isinstance(given, st.SearchStrategy) and name != "rewards"}
    if not drawn:
        return drawn_model(family_of(**keywords))
    return st.fixed_dictionaries(drawn).flatmap(
        lambda values: drawn_model(family_of(**{**keywords, **values})))


def radii(set: str = "tv") -> st.SearchStrategy[Fraction]:
    """Radii for this kind of set, from 0 to 1; for "kl" and "chi2", to 100. They shrink to 0."""
    return st.sampled_from(radius_palette(one_of("set", set, SETS) or "tv", well_scaled=False))


def discounts() -> st.SearchStrategy[Fraction]:
    """Discounts above 0 and below 1, often near either end. They shrink to 1/2."""
    return st.sampled_from(DISCOUNTS)


def policies(model: Model, *, randomised: bool | None = None) -> st.SearchStrategy[list[Any]]:
    """Stationary policies for `policy=`, as lists. They shrink to each state's first action.

    Args:
        model: Any model.
        randomised: False for an action for each state, and True for (states, actions)
            probabilities. By default, either.
    """
    actions = posed(model)._actions
    rows = actions.first_row.tolist()
    columns = [actions.column[first:last].tolist() for first, last in zip(rows, rows[1:])]

    @st.composite
    def mixes(draw: st.DrawFn, own: list[int]) -> list[float]:
        tenths = [0] * model.actions
        for action in own[1:]:
            tenths[action] = min(draw(st.sampled_from((0, 10, 5, *range(10)))), 10 - sum(tenths))
        tenths[own[0]] = 10 - sum(tenths)
        return [share / 10 for share in tenths]

    @st.composite
    def policy(draw: st.DrawFn) -> list[Any]:
        mixing = draw(st.booleans()) if randomised is None else flag("randomised", randomised)
        return [draw(mixes(own) if mixing else st.sampled_from(own)) for own in columns]

    return policy()


def questions(model: Model, *,
              kinds: str | Iterable[str] = _KINDS) -> st.SearchStrategy[dict[str, Any]]:
    """Keywords that fit the model, as in `rmdp.solve(model, **question)`, or for `rmdp.audit`.

    They shrink to the first of the kinds, asked plainly.

    Args:
        model: Any model.
        kinds: Some of "average", "discounted", "total", "reach", "horizon", "arrive", "stay" and
            "occupy". "arrive" is left out where a reward is negative.
    """
    wanted = [kinds] if isinstance(kinds, str) else list(kinds)
    for kind in wanted:
        one_of("kinds", kind, _KINDS)
    if "arrive" in wanted and not _can_arrive(posed(model)):
        wanted = [kind for kind in wanted if kind != "arrive"]
    if not wanted:
        raise refuse("kinds", kinds, "has no kind of question that fits the model")
    return _questions(posed(model), wanted)


def _can_arrive(model: Model) -> bool:
    try:
        _core.caveats(model._core, {"policy": None, "arrive": []})
    except InputError:
        return False
    return True


@st.composite
def _questions(draw: st.DrawFn, model: Model, kinds: list[str]) -> dict[str, Any]:
    def one_in(n: int) -> bool:
        return draw(st.integers(1, n)) == n

    def some_states() -> list[int]:
        return sorted(draw(st.sets(st.integers(0, model.states - 1), min_size=1,
                                   max_size=max(model.states - 1, 1))))

    question: dict[str, Any] = {}
    kind = draw(st.sampled_from(kinds))
    if kind == "horizon":
        question["horizon"] = draw(st.sampled_from((0, 1, 2, 3, 4, 5, 10, 30)))
        kind = draw(st.sampled_from(("total", "discounted", "reach", "stay", "occupy")))
    if kind == "average":
        question["average"] = True
    elif kind in ("discounted", "total"):
        # A float is read as its shortest decimal, and prints without an import.
        question["discount"] = 1 if kind == "total" else float(draw(discounts()))
    else:
        question[kind] = some_states()
    if kind == "reach" and one_in(2):
        question["avoid"] = some_states()
    # Most totals are infinite unless the run can stop.
    if kind in ("average", "discounted", "total") and one_in(2 if kind == "total" else 4):
        question["until"] = some_states()
    if one_in(3):
        question["minimize"] = True
    if one_in(3):
        question["nature"] = "best"
    return question
