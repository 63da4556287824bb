"""Horizons, arrivals and properties. The bridge's values are by hand: the ford gives 7/10 at once,
the bridge 5/6 in the long run, and 1/2 + 2/5 * 7/10 within three steps."""
import json
import math
from fractions import Fraction

import numpy as np
import pytest

import rmdp


@pytest.fixture
def bridge(source):
    return rmdp.read(source / "examples/bridge.json")


def backward(model, horizon):
    """Plain backward induction: the values of step 0, and the policy as (steps, states)."""
    p, r, _ = model.arrays()
    value, policy = np.zeros(model.states), np.zeros((horizon, model.states), int)
    for step in reversed(range(horizon)):
        q = r + (p @ value).T
        value, policy[step] = q.max(axis=1), q.argmax(axis=1)
    return value, policy


@pytest.mark.parametrize("keywords, text, value", [
    ({"reach": "goal", "horizon": 3}, 'Pmax=? [F<=3 "goal"]', Fraction(39, 50)),
    ({"stay": "!goal"}, 'Pmax=? [G !"goal"]', Fraction(3, 10)),
    ({"occupy": [2]}, 'Smax=? ["goal"]', Fraction(5, 6)),
    ({"occupy": "goal", "horizon": 1}, 'Pmax=? [X "goal"]', Fraction(7, 10)),
    ({"arrive": "goal", "minimize": True}, 'Rmin=? [F "goal"]', math.inf),
    ({"horizon": 2}, "Rmax=? [C<=2]", 2),
])
def test_keywords_and_properties_ask_the_same(bridge, keywords, text, value):
    for asked in (keywords, {"property": text}):
        result = rmdp.solve(bridge, **asked)
        assert result.exact[0] == value and result.verdict is None
        assert rmdp.verify(bridge, result)
        assert rmdp.audit(bridge, value=result.exact, policy=result.policy, **asked)
        assert not rmdp.audit(bridge, value=[0.5, *result.exact[1:]], **asked)


def test_a_threshold_has_a_verdict_that_is_verified(bridge):
    text = 'P>=p [F "goal"]'
    result = rmdp.solve(bridge, property=text, const={"p": 0.7})
    assert result.verdict == "holds" and rmdp.verify(bridge, result)
    assert json.loads(result.to_json())["problem"]["property"] == text
    result = rmdp.solve(bridge, property=text, const={"p": Fraction(7, 10)}, widen=0.01)
    assert result.verdict == "refuted" and "refuted" in repr(result)
    assert rmdp.verify(bridge, result)
    result.verdict = "holds"
    assert not rmdp.verify(bridge, result)


def test_a_property_passes_over_the_models_discount(tmp_path):
    (tmp_path / "m.csv").write_text("state,action,next,probability,reward,discount\n0,0,0,1,2,0.5")
    model = rmdp.read(tmp_path / "m.csv")
    with pytest.raises(rmdp.InputError, match="names the discount"):
        rmdp.solve(model)
    with pytest.warns(rmdp.Notice, match="names the discount"):
        assert rmdp.solve(model, property="R=? [S]").exact == [2]


@pytest.mark.parametrize("keywords, message", [
    ({"property": 'Pmax=? [G F "goal"]'}, "property: column 11: LTL"),
    ({"property": 'P=? [F "goal"]'}, "the agent has a choice"),
    ({"property": "Rmax=? [C<=k]"}, "`const` gives"),
    ({"property": "Rmax=? [C]", "discount": 0.9}, "discount does not go with property"),
    ({"property": "Rmax=? [C]", "minimize": True}, "minimize does not go with property"),
    ({"property": 3}, "property: 3 is not a string"),
    ({"property": "Rmax=? [C]", "const": "k=1"}, "const: 'k=1' is not a dict"),
    ({"const": {"k": 1}}, "const needs a property"),
    ({"horizon": -1}, "horizon: -1 is not a whole number"),
    ({"horizon": 2, "average": True}, "average takes neither"),
    ({"horizon": 2, "bias_bounds": True}, "only the long-run average"),
    ({"horizon": 2, "policy": np.zeros((4, 2), int)}, r"\(steps, states\), which is \(2, 4\)"),
])
def test_bad_questions_are_refused(bridge, keywords, message):
    with pytest.raises(rmdp.InputError, match=message):
        rmdp.solve(bridge, **keywords)


def test_a_policy_depends_on_the_step(forest):
    model = rmdp.Model(*forest, layout="ass")
    value, policy = backward(model, 4)
    result = rmdp.solve(model, horizon=4)
    assert result.value == pytest.approx(value)
    assert result.policy_changes == [(3, 1, 1)]
    assert result.policy_at(3).tolist() == policy[3].tolist()
    assert "at step 0" in repr(result) and rmdp.verify(model, result)
    assert "policy" not in vars(result)
    assert np.array_equal(result.policy, policy)
    assert rmdp.solve(model, horizon=4, policy=policy).exact == result.exact
    assert rmdp.audit(model, horizon=4, policy=policy)
    assert not rmdp.audit(model, horizon=4, policy=policy[0])
    result.policy[3, 1] = 0
    assert not rmdp.verify(model, result)


def test_a_mixed_policy_may_depend_on_the_step():
    model = rmdp.Model([[[1]], [[1]]], [[1, 3]], layout="ass")
    policy = [[[1, 0]], [[0.5, 0.5]], [[0, 1]]]
    result = rmdp.solve(model, horizon=3, policy=policy)
    assert result.exact == [1 + 2 + 3] and rmdp.verify(model, result)
    assert result.policy.tolist() == policy


def test_where_shapes_agree_integers_are_steps_and_floats_are_chances():
    model = rmdp.Model([np.eye(2), np.eye(2)], [[0, 1], [0, 10]], layout="ass")
    assert rmdp.solve(model, horizon=2, policy=[[0, 1], [1, 0]]).exact == [1, 10]
    assert rmdp.solve(model, horizon=2, policy=[[0.0, 1.0], [1.0, 0.0]]).exact == [2, 0]


def test_no_steps(bridge):
    result = rmdp.solve(bridge, horizon=0)
    assert result.exact == [0] * 4 and result.policy.shape == (0, 4)
    assert rmdp.solve(bridge, horizon=0, policy=result.policy).exact == [0] * 4


def test_a_solver_of_horizons_is_audited():
    def solver(horizon):
        return lambda model: dict(zip(("value", "policy"), backward(model, horizon)))
    rmdp.testing.assert_solves(solver(2), horizon=2, radius=0, cases=40)
    assert not rmdp.audit_solver(lambda model: backward(model, 3)[0], horizon=2, radius=0)


@pytest.mark.filterwarnings("ignore::rmdp.Notice")
def test_a_solver_of_a_property_is_audited():
    text = 'Pminmax=? [!"trap" U<=3 "goal"]'
    rmdp.testing.assert_solves(lambda model: rmdp.solve(model, property=text), property=text,
                               cases=30)
    other = text.replace("minmax", "min")
    assert not rmdp.audit_solver(lambda model: rmdp.solve(model, property=other), property=text)
