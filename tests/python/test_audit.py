import json
import sys
from fractions import Fraction as F
from functools import partial

import numpy as np
import pytest

import rmdp
from solvers import value_iteration


def test_an_answer(forest, forest_values):
    model = rmdp.Model(*forest)
    truth = np.array(forest_values, float)
    for right in [truth, truth.astype("f4"), truth[:, None], forest_values]:
        assert rmdp.audit(model, discount=0.9, value=right, policy=[0, 0, 0], tolerance=0)
    found = rmdp.audit(model, discount=0.9, value=truth + [0, 0.5, 0], policy=[0, 0, 1])
    assert (found.verdict, found.passed, bool(found)) == ("fail", False, False)
    assert (found.error, found.wrong_actions) == ((F(1, 2), F(1, 2), 1), [2])
    assert rmdp.audit(model, discount=0.9, value=[0, 1, 2], of_policy=[1, 1, 1]).passed


@pytest.mark.parametrize("answer, cause", [
    ({"value": [1, np.nan, 1]}, "state 1 is NaN"), ({"value": [F(1), np.inf, 1]}, "infinite"),
    ({"value": [1, 1]}, "has 2 items"), ({"value": []}, "has 0 items"),
    ({"policy": [0, 0, 2]}, "action of state 2"), ({"policy": [0, -1, 0]}, "action of state 1"),
    ({"policy": [0] * 4}, "has 4 items"), ({"policy": [0, 0, 2**32]}, "action of state 2")])
def test_a_malformed_answer_fails(forest, answer, cause):
    found = rmdp.audit(rmdp.Model(*forest), discount=0.9, **answer)
    assert found.verdict == "fail" and cause in found.causes[0]


def test_gains_and_biases(machine):
    assert rmdp.audit(machine, gain=0.5, bias=[10 + 5 / 3, 10]).passed
    assert rmdp.audit(machine, value=[0.5, 0.5], bias=[np.inf, 0]).verdict == "fail"
    assert rmdp.audit(machine, value=[0.5, 0.5], bias=[1, 0]).bias_error.lower > 0
    for answer, message in [({}, "there is no value"), ({"value": np.eye(2)}, "^value: "),
                            ({"value": ["a", "b"]}, "^value: "), ({"bias": [0, 0]}, "^bias: ")]:
        with pytest.raises(rmdp.InputError, match=message):
            rmdp.audit(machine, discount=0.9, **answer)


def test_a_right_solver_passes():
    found = rmdp.audit_solver(value_iteration, discount=0.9, cases=40, uneven_actions=True)
    assert (found.passed, found.cases, found.model) == (True, 40, None)
    rmdp.testing.assert_solves(lambda model: value_iteration(model)["value"], discount=0.9, cases=9)


@pytest.mark.filterwarnings("ignore::rmdp.Notice")
def test_a_solver_finds_the_sets_among_the_labels():
    def reach(model):
        return rmdp.solve(model, reach="goal", avoid=model.labels["avoid"])
    assert rmdp.audit_solver(reach, reach="goal", avoid=[2], support="nominal", cases=30)
    assert not rmdp.audit_solver(reach, reach="goal", avoid=[2], support="nominal", nature="best")


def test_nothing_passes_unjudged():
    assert rmdp.audit_solver(lambda model: 1.0, reach=[7], radius=0).fault == "unreadable"
    assert not rmdp.audit_solver(lambda model: rmdp.solve(model).exact[-1], until=[0], radius=0)
    assert rmdp.audit_solver(lambda model: rmdp.solve(model).exact[0], unichain=True, cases=9)
    with pytest.warns(rmdp.Notice, match="the key 'pi' of the solver's answers was not judged"):
        assert rmdp.audit_solver(lambda model: {"gain": rmdp.solve(model).exact, "pi": [9],
                                                "sweeps": 3}, cases=3)
    start = rmdp.Model(np.eye(2), [1, 2], labels={"init": 1})
    assert str(rmdp.audit(start, value=2)) == "pass, in state 1"


@pytest.mark.parametrize("part", ["value", "bias"])
def test_a_result_is_judged_as_the_solver_left_it(part):
    def spoilt(model):
        result = rmdp.solve(model)
        getattr(result, part)[0] += 1
        return result
    assert rmdp.audit_solver(spoilt, unichain=True, cases=9).fault == "wrong-answer"


def pasted(code):
    names = {}
    exec(code[code.index("from fractions" if "Fraction" in code else "import numpy"):], names)
    return names["model"]


def test_a_failure_has_the_diagnosis_and_a_model_to_paste():
    wrong = partial(value_iteration, share_of_radius=0.5)
    with pytest.raises(AssertionError, match="diagnosis: .*L1") as failure:
        rmdp.testing.assert_solves(wrong, discount=0.9)
    model = pasted(str(failure.value))
    assert model.states == 2
    assert rmdp.audit(model, discount=0.9, **wrong(model)).verdict == "fail"


@pytest.mark.filterwarnings("ignore::rmdp.Notice")
@pytest.mark.parametrize("family", [
    {"radius": F(1, 3)}, {"intervals": True, "with_transition_rewards": True},
    {"uneven_actions": True, "any_rewards": True, "with_transition_rewards": True},
    {"support": "nominal", "with_transition_rewards": True, "until": [1]}])
def test_the_pasted_model_is_the_very_same(family):
    for seed in range(12):
        found = rmdp.audit_solver(lambda model: 1 / 0, seed=seed, shrink_runs=0, **family)
        model = pasted(found.code)
        assert model.labels == found.model.labels
        for question in [{"discount": 0.9}, {"minimize": True}]:
            assert rmdp.solve(model, **question).exact == rmdp.solve(found.model, **question).exact
        assert json.loads(model.to_json())["states"] == found.model.states


@pytest.mark.parametrize("raised", [ValueError("three \udc80"), SystemExit(3), MemoryError()])
def test_an_exception_is_a_finding(raised):
    def fragile(model):
        if model.states >= 3:
            raise raised
        return value_iteration(model)
    found = rmdp.audit_solver(fragile, discount=0.9)
    assert (found.fault, found.model.states, found.exception) == ("crash", 3, raised)
    assert type(raised).__name__ in found.audit.causes[0]
    with pytest.raises(AssertionError) as failure:
        rmdp.testing.assert_solves(fragile, discount=0.9)
    assert failure.value.__cause__ is raised


@pytest.mark.parametrize("reply, cause", [
    ({"value": None, "policy": [0]}, "there is no value"),
    (None, "there is no value"), ("text", "value: 'text' is not a number"),
    (([1], [0]), "it is a tuple"), ({"values": [1], "policy": [0]}, "'values' is not one of"),
    ({"g": -5, "policy": [0]}, "'g' is not one of"), (sys, "is not a number")])
def test_an_unreadable_answer_is_a_finding(reply, cause):
    found = rmdp.audit_solver(lambda model: reply, discount=0.9)
    assert found.fault == "unreadable" and cause in found.audit.causes[0]


def test_ctrl_c_in_a_solver_is_no_finding():
    def stopped(model):
        raise KeyboardInterrupt
    with pytest.raises(KeyboardInterrupt):
        rmdp.audit_solver(stopped)


@pytest.mark.parametrize("name, given", [
    ("solver", 3), ("cases", 0), ("max_states", 201), ("radius", 2), ("reach", "a & b"),
    ("tolerance", -1), ("seed", -1)])
def test_bad_arguments_are_refused_by_name(name, given):
    with pytest.raises(rmdp.InputError, match=f"^{name}: "):
        rmdp.audit_solver(**{"solver": value_iteration, name: given})
