"""What Hypothesis draws from rmdp.strategies, how it shrinks, and how it prints."""
import runpy
import textwrap
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import Phase, find, given, seed, settings
from hypothesis import strategies as st

import rmdp
from rmdp.reference import is_unichain
from rmdp.strategies import models, policies, questions

pytestmark = pytest.mark.filterwarnings("ignore::rmdp.Notice")

FAMILIES = st.fixed_dictionaries({}, optional={
    "radius": st.sampled_from([0, 0.1, F(1, 3)]), "support": st.just("nominal"),
    "min_states": st.just(2), "max_states": st.sampled_from([2, 9]), "actions": st.integers(1, 4),
    "rewards": st.sampled_from([(-100, 100), (F(1, 3), 2)]),
    **dict.fromkeys(["unichain", "one_radius", "well_scaled", "uneven_actions",
                     "with_transition_rewards"], st.just(True))})
SETS = st.sampled_from([{}, {}, {"intervals": True}, {"set": "kl"}, {"set": "chi2"},
                        {"set": "contamination"}])


def drawn(strategy, count=200):
    found = []

    @settings(max_examples=count, phases=[Phase.generate])
    @given(strategy)
    def keep(value):
        found.append(value)
    keep()
    return found


def example_test(source, name, number):
    """A fresh copy of one of the example's tests, at this seed."""
    return seed(number)(runpy.run_path(str(source / "examples/conjectures.py"))[name])


@pytest.mark.parametrize("name", ["test_the_span_is_at_most_9",
                                  "test_the_gain_is_convex_in_the_radius"])
@pytest.mark.parametrize("number", range(20))
def test_a_false_conjecture_is_refuted_by_a_small_case_that_can_be_pasted(source, name, number):
    test = example_test(source, name, number)
    with pytest.raises(AssertionError) as failure:
        test()
    printed = "\n".join(failure.value.__notes__)
    call = printed[printed.index(name + "("):printed.index("\n)") + 2]
    case = eval(call, {"rmdp": rmdp, "Fraction": F, name: dict})
    assert case["model"].states <= 3
    with pytest.raises(AssertionError):
        test.hypothesis.inner_test(**case)


def test_lemma_3_passes(source):
    example_test(source, "test_lemma_3", 0)()


@pytest.mark.parametrize("number", range(20))
def test_the_audits_models_refute_the_span_too(number):
    def solver(model):
        result = rmdp.solve(model, discount=0.99)
        assert result.span <= 9
        return result
    found = rmdp.audit_solver(solver, discount=0.99, radius=0.1, seed=number)
    assert found.fault == "crash" and found.model.states == 2


@settings(max_examples=300)
@given(FAMILIES, SETS, st.data())
def test_a_model_keeps_to_its_family_and_prints_as_itself(family, sets, data):
    model = data.draw(models(**family, **sets))
    assert eval(repr(model), {"rmdp": rmdp}).to_json() == model.to_json()
    p, r, radius = model.arrays(exact=True, transition_rewards=True)
    present = (r != -np.inf).all(axis=2)
    rewards, radii = r[(p != 0) & present[:, :, None]], set(radius[present.T])
    least, greatest = family.get("rewards", (0, 1))
    assert least <= rewards.min() and rewards.max() <= greatest
    assert family.get("min_states", 1) <= model.states <= family.get("max_states", 6)
    assert model.actions == family["actions"] if "actions" in family else model.actions <= 3
    assert present.all() or "uneven_actions" in family
    assert model.set == sets.get("set", "tv")
    assert model.set in ("kl", "chi2") or model.support == family.get("support", "full")
    assert "unichain" not in family or is_unichain(model)
    if "intervals" in sets:
        return
    assert "one_radius" not in family or len(radii) == 1
    assert "radius" not in family or radii == {F(str(family["radius"]))}
    assert "well_scaled" not in family or p[p != 0].min() >= F(1, 10**5)


@settings(max_examples=300)
@given(FAMILIES, SETS, st.data())
def test_policies_and_questions_fit_the_model(family, sets, data):
    model = data.draw(models(**{**family, **sets, "max_states": 4}))
    question, policy = data.draw(questions(model)), data.draw(policies(model))
    assert eval(repr((question, policy))) == (question, policy)
    result = rmdp.solve(model, **question, policy=policy)
    assert rmdp.verify(model, result)
    assert rmdp.Result.from_json(model, result.to_json()) == result


def test_the_extremes_are_neither_rare_nor_universal():
    def traits(model):
        p, r, radius = model.arrays()
        several = model.states > 1
        return {
            "an absorbing state": several and (p.diagonal(0, 1, 2) == 1).all(axis=0).any(),
            "rewards of 0 and 1": {0, 1} <= set(r.flat), "other rewards": set(r.flat) - {0, 1},
            "a radius equal to an entry": ((p == radius.T[:, :, None]) & (p % 1 > 0)).any(),
            "no radius": not radius.any(), "a radius of 1": (radius == 1).any(),
            "several radii": len(set(radius.flat)) > 1,
            "deterministic": several and not (p % 1).any(),
            "a tiny probability": ((p > 0) & (p < 1e-4)).any(), "unichain": is_unichain(model),
            "several gains": len(set(rmdp.solve(model).exact)) > 1, "five states": model.states > 4,
            "the agent matters": len({tuple(row) for row in r.T}) > 1}
    found = [traits(model) for model in drawn(models(), 1000)]
    for trait in found[0]:
        assert 20 <= sum(bool(own[trait]) for own in found) <= 900, trait


def test_every_kind_of_question_and_of_policy_is_drawn(forest):
    model = rmdp.Model(*forest)
    assert {key for question in drawn(questions(model)) for key in question} == {
        "average", "discount", "reach", "avoid", "until", "horizon", "arrive", "stay", "occupy",
        "minimize", "nature"}
    assert all("stay" in question for question in drawn(questions(model, kinds="stay"), 20))
    assert len({tuple(policy) for policy in drawn(policies(model, randomised=False))}) == 2**3
    assert {np.shape(policy) for policy in drawn(policies(model))} == {(3,), (3, 2)}


def test_everything_shrinks_to_the_least(forest):
    def least(strategy):
        return find(strategy, lambda value: True)
    assert least(models()) == least(models(rewards=(-5, 5))) == rmdp.Model([[1]], [0])
    assert least(questions(rmdp.Model(*forest))) == {"average": True}
    assert least(policies(rmdp.Model(*forest))) == [0, 0, 0]


def test_a_keyword_may_be_a_strategy_and_a_radius_an_array():
    found = drawn(models(states=st.sampled_from([2, 7]), set=st.sampled_from(["tv", "kl"]),
                         rewards=st.sampled_from([3, 0.1]), radius=st.floats(0.25, 0.5)), 60)
    assert {(model.states, model.set) for model in found} == {
        (2, "tv"), (2, "kl"), (7, "tv"), (7, "kl")}
    assert {x for model in found for x in model.arrays()[1].flat} == {3, 0.1}
    assert all(0.25 <= model.radius <= 0.5 for model in found)
    for radius in ([0.1, 0, 0.3], [[0.1, 0.2], [0.3, 0.4]]):
        for model in drawn(models(radius=radius), 20):
            assert (model.arrays()[2].T == np.transpose(radius)).all()


def test_states_may_lack_some_of_a_given_number_of_actions():
    assert any(model.pairs < 6 for model in drawn(models(states=2, actions=3, uneven_actions=True)))


def test_the_largest_models_fit_hypothesis():
    largest = models(states=20, actions=5, unichain=True, with_transition_rewards=True)
    assert {(model.states, model.actions) for model in drawn(largest, 15)} == {(20, 5)}


@pytest.mark.parametrize("keywords", [
    {"radius": 2}, {"states": 0}, {"max_states": 21}, {"rewards": (1, 0)}, {"set": "l2"},
    {"unichain": "yes"}, {"radius": [0, 0], "states": 3}, {"intervals": True, "set": "kl"},
    {"max_states": 2, "min_states": 3}], ids=str)
def test_a_bad_keyword_is_refused_at_once(keywords):
    with pytest.raises(rmdp.InputError, match=f"^{next(iter(keywords))}: "):
        models(**keywords)


def test_only_the_strategies_need_hypothesis(python):
    assert python(textwrap.dedent("""
        import sys, rmdp
        assert "hypothesis" not in sys.modules
        sys.modules["hypothesis"] = None
        try:
            rmdp.strategies
        except ImportError as error:
            print(error)
        del sys.modules["hypothesis"]
        rmdp.strategies.models()
        """)).startswith("rmdp.strategies needs Hypothesis: pip install hypothesis")
