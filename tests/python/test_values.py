"""Models and results pickle, copy, compare and print, and a stored result loads again."""
import copy
import json
import pickle
from fractions import Fraction as F

import numpy as np
import pytest

import rmdp
from solvers import walk

pytestmark = pytest.mark.filterwarnings("ignore::rmdp.Notice")

QUESTIONS = [
    {}, {"discount": 0.9, "minimize": True}, {"discount": 0.9, "relative": True},
    {"discount": 1}, {"discount": 1, "until": "goal"}, {"reach": "goal", "avoid": "bad"},
    {"horizon": 7}, {"stay": "!bad", "nature": "best"}, {"occupy": "goal"},
    {"property": 'P>=0.3 [F "goal"]'}, {"bias_bounds": True, "support": "full"},
    {"discount": 0.5, "policy": [[0.25, 0.75, 0, 0, 0]] + np.eye(5)[[2, 2, 4, 0]].tolist()},
    {"discount": 0.9, "radius": 0.3, "set": "contamination"},
    {"discount": 0.9, "radius": 0, "widen": 0.05},
    {"discount": 0.9, "radius": [0, 0.1, 0.2, 0.3, 0.4]},
]


def pickled(value, protocol=None):
    return pickle.loads(pickle.dumps(value, protocol))


def outcome(call, *arguments, **keywords):
    try:
        return call(*arguments, **keywords).to_json()
    except rmdp.InputError as error:
        return f"refused: {error}"


@pytest.fixture
def balls(source):
    return rmdp.read(source / "tests/released/c957cbd/balls.json")


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_every_protocol_of_pickle(machine, protocol):
    model, result = pickled((machine, rmdp.solve(machine, discount=0.9)), protocol)
    assert result.exact == [F(185, 32), F(135, 32)] and rmdp.verify(model, result)
    assert result.model is model and model == machine


@pytest.mark.parametrize("arith", ["exact", "double", "mpfr"])
@pytest.mark.parametrize("question", QUESTIONS, ids=str)
def test_a_result_comes_back_whole(balls, question, arith):
    result = rmdp.solve(balls, arith=arith, **question)
    q, actions, text = result.q, result.optimal_actions, result.to_json()
    loaded = rmdp.Result.from_json(balls, text)
    for again in (pickled(result), copy.copy(result), copy.deepcopy(result), loaded,
                  pickled(loaded), rmdp.Result.from_json(result.model, text.encode())):
        assert again == result and hash(again) == hash(result) and again.to_json() == text
        assert again.model == result.model and rmdp.verify(balls, again)
        assert again.exact == result.exact and again.notices == result.notices
        assert again.optimal_actions == actions
        assert q is None or np.allclose(again.q, q, rtol=1e-8, atol=1e-8)


def test_a_pickle_keeps_what_bears_on_an_answer_or_a_refusal(tmp_path, balls):
    table = {0: {0: [(0.5, 0, 1, False), (0.5, 0, 0, True)]}}
    np.savez(tmp_path / "doubt.npz", P=np.eye(2)[None], R=[1, 0], radius=0.5, support="nominal")
    (tmp_path / "two.tra").write_text("1 1\n0 0 1\n")
    for number in (1, 2):
        (tmp_path / f"two{number}.srew").write_text("1 1\n0 1\n")
    (tmp_path / "named.json").write_text(
        '{"states": 1, "discount": 0.5, "rows": [{"state": 0, "action": 0, "reward": 1, '
        '"next": {"0": 1}}]}')
    # Dividing this row by its sum carries its second probability across the radius or the width.
    thirds = [[0.6666, 0.3333, 0], [0, 1, 0], [0, 0, 1]]
    refusing = [
        rmdp.Model.from_gymnasium(table, radius=0.1), rmdp.read(tmp_path / "doubt.npz"),
        rmdp.read(tmp_path / "two.tra", rewards=False), rmdp.read(tmp_path / "named.json"),
        rmdp.Model(thirds, [0, 1, 1], radius=0.3333, support="nominal"),
        rmdp.Model(thirds, [0, 1, 1], widen=0.3333),
    ]
    answering = [
        balls.with_radius(0).widened(0.1), balls.with_set("kl").with_radius(3),
        balls.with_set("chi2").with_radius([2] * 5).with_radius(0.5).with_set("tv"),
        rmdp.Model([[1]], [F(10**5000 + 1, 3)]),
    ]
    for model in refusing:
        assert outcome(rmdp.solve, pickled(model)).startswith("refused")
    for model in refusing + answering:
        again = pickled(model)
        assert again == model and (again.notices, again.discount) == (model.notices, model.discount)
        for question in ({}, {"discount": 0.5, "support": "nominal"}, {"reach": [0]}):
            assert outcome(rmdp.solve, again, **question) == outcome(rmdp.solve, model, **question)


def test_a_pickle_holds_the_variables_or_why_they_cannot_be_read(tmp_path):
    (tmp_path / "m.tra").write_text("2 3\n0 0 0.75\n0 1 0.25\n1 1 1\n")
    states = tmp_path / "m.sta"
    saved = []
    for text in ("(s)\n0:(3)\n1:(4)\n", "(s)\n0:(4)\n1:(3)\n", "(s)\n0:(3)\n"):
        states.write_text(text)
        saved.append(pickle.dumps(rmdp.read(tmp_path / "m.tra", rewards=False)))
    states.unlink()
    model, swapped, cut = map(pickle.loads, saved)
    assert rmdp.solve(model, property="P=? [X s=4]").exact == [F(1, 4), 1]
    assert rmdp.solve(swapped, property="P=? [X s=4]").exact == [F(3, 4), 0] and swapped != model
    with pytest.raises(rmdp.InputError, match="variables of state 1 are not listed"):
        rmdp.solve(cut, property="P=? [X s=4]")


def test_a_pickle_of_another_version_is_refused(machine):
    version = rmdp.__version__.encode()
    with pytest.raises(rmdp.InputError, match="made by version 9"):
        pickle.loads(pickle.dumps(machine).replace(version, b"9" * len(version)))


def test_models_are_equal_by_what_they_hold(machine, tmp_path):
    p, r = [[["4/5", "1/5"], [0.4, 0.6]]], [[1], [0]]
    machine.write(tmp_path / "m.csv")
    plain = rmdp.Model(p, r)
    same = [machine, rmdp.Model(p, r, radius="1/10"), plain.with_radius(0.1), copy.copy(machine),
            plain.with_radius([0.1, 0.1]), rmdp.read(tmp_path / "m.csv"), copy.deepcopy(machine)]
    assert len(set(same)) == 1 and all(model == machine for model in same)
    others = [machine, plain, machine.with_set("kl"), machine.with_support("nominal"),
              plain.widened(0.1), rmdp.Model(p, [[1], [F(1, 10**40)]], radius=0.1),
              rmdp.Model(p, r, radius=0.1, labels={"a": [0]}), machine.to_json(), None]
    assert len(set(others)) == len(others) and not any(x == machine for x in others[1:])


def test_results_are_equal_by_what_they_claim(machine):
    result = rmdp.solve(machine, discount=0.9)
    assert result == rmdp.solve(machine.with_radius(0), discount=0.9, radius=0.1)
    # Nature goes to the one other state either way, so only the model differs.
    assert result != rmdp.solve(machine, discount=0.9, support="nominal")
    assert result != rmdp.solve(machine, discount=0.9, arith="double") and result != machine
    changed = copy.deepcopy(result)
    changed.value[0] = 7
    assert result != changed and changed != result and not rmdp.verify(machine, pickled(changed))


def test_a_hundred_thousand_states():
    model = walk((100_000,))
    result = rmdp.solve(model, discount=0.5)
    again, its_result = pickled((model, result))
    assert (again, its_result) == (model, result) and again != model.with_radius(0.02)
    assert rmdp.Result.from_json(model, result.to_json()) == result
    assert max(len(repr(model)), len(str(result))) < 200


@pytest.mark.parametrize("options", [{}, {"arith": "mpfr", "digits": 12_000}], ids=str)
def test_numbers_past_pythons_limit_on_digits(options):
    long = F(10**5000 + 1, 3 * 10**5000)
    model = rmdp.Model([[long, 1 - long], [0, 1]], [1, 0], radius=long / 2)
    result = rmdp.solve(model, discount=0.5, **options)
    assert abs(result.exact[0] - 1 / (1 - long / 4)) <= result.error_bound
    everything = (model, result, result.exact, result.span, result.error_bound, model.radius,
                  rmdp.check(model), rmdp.audit(model, discount=0.5, value=[0, 0]))
    assert pickled(everything, 0) == everything and len(repr(everything)) > 20_000
    assert rmdp.Result.from_json(model, result.to_json()) == result and rmdp.verify(model, result)


def released_results(source):
    folder = source / "tests/released"
    for name in ("exact-average", "double-average", "mpfr-costs", "exact-policy"):
        yield folder / "files/model.json", folder / f"files/{name}.json"
    for line in (folder / "c957cbd/index.txt").read_text().splitlines():
        name, model = line.split()[:2]
        for arith in ("exact", "double", "mpfr"):
            yield folder / "c957cbd" / model, folder / f"c957cbd/{name}.{arith}.json"


def test_the_released_results_load_and_are_verified(source):
    files = list(released_results(source))
    assert len(files) == 37
    for model_file, file in files:
        model, stored = rmdp.read(model_file), json.loads(file.read_bytes())
        result = rmdp.Result.from_json(model, file.read_bytes())
        numbers = stored.get("value") or stored["gain"]
        assert result.exact == [float(x) if "inf" in x else F(x) for x in numbers], file
        assert (result.span, result.error_bound) == (F(stored["span"]), F(stored["error_bound"]))
        assert rmdp.verify(model, result), file
        assert all(result.optimal_actions) and len(result.worst_rows) == model.states


@pytest.mark.parametrize("arith, claims", [
    ("exact", {"span": "1"}), ("exact", {"policy_loss_bound": "-1"}), ("double", {"span": "1"}),
    ("double", {"error_bound": "0", "span": "1.5625" + "0" * 30 + "1",
                "value": ["5.78125" + "0" * 30 + "1", "4.21875"]}),
])
def test_a_false_claim_loads_and_is_not_verified(machine, arith, claims):
    stored = json.loads(rmdp.solve(machine, discount=0.9, arith=arith).to_json())
    loaded = rmdp.Result.from_json(machine, json.dumps({**stored, **claims}))
    assert not rmdp.verify(machine, loaded)


def test_a_loss_that_an_exact_result_adds_is_checked(forest):
    model = rmdp.Model(*forest)
    stored = json.loads(rmdp.solve(model, discount=0.9, policy=[1, 1, 1]).to_json())
    boast = rmdp.Result.from_json(model, json.dumps({**stored, "policy_loss_bound": "0"}))
    assert boast.policy_loss_bound == 0 and not rmdp.verify(model, boast)


def test_what_is_no_result_of_the_model_is_refused(machine, forest):
    text = rmdp.solve(machine, arith="double").to_json()
    for model, given, cause in [
            (rmdp.Model(*forest), text, "2 items and the model has 3 states"),
            (machine, text[:-9], "JSON text"), (machine, machine.to_json(), "rmdp-result/1"),
            (machine, json.loads(text), "text: .* is not a string"), (text, machine, "model: "),
            (machine, json.dumps({**json.loads(text), "gain": ["1/3"] * 2}), "has decimals")]:
        with pytest.raises(rmdp.InputError, match=cause):
            rmdp.Result.from_json(model, given)


class Awkward(Exception):
    def __init__(self, one, other):
        super().__init__(f"{one} and {other}")


def test_the_other_returned_objects_pickle(machine):
    wrong = rmdp.audit_solver(lambda model: np.zeros(model.states), discount=0.5)
    for value in (rmdp.audit(machine, gain=0.4), rmdp.check(machine), wrong,
                  rmdp.check(rmdp.Model(np.eye(2), [1, 1]))):
        assert pickled(value) == value and hash(pickled(value)) == hash(value)
        assert str(pickled(value)) == str(value)
    learned = rmdp.learn(machine, samples=1000)
    assert repr(pickled(learned)) == repr(learned)
    for kind in (rmdp.InputError, rmdp.LimitError, rmdp.Undecided, rmdp.Notice):
        assert repr(pickled(kind("why"))) == repr(kind("why"))


@pytest.mark.parametrize("error, arrives", [(KeyError(3), "KeyError(3)"),
                                            (Awkward(1, 2), "Awkward: 1 and 2")])
def test_a_crash_survives_a_pickle(error, arrives):
    def solver(model):
        raise error
    assert arrives in repr(pickled(rmdp.audit_solver(solver)).exception)
