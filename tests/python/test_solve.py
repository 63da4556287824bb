import json
import math
from fractions import Fraction as F

import numpy as np
import pytest

import rmdp
from solvers import dense_random

QUESTIONS = [
    {}, {"discount": "0.9"}, {"discount": "0.9", "minimize": True, "nature": "best"},
    {"reach": "goal"}, {"reach": "goal", "avoid": "init", "relative": True},
    {"discount": "1", "until": "goal"}, {"bias_bounds": True}]


@pytest.mark.filterwarnings("ignore::rmdp.Notice")
@pytest.mark.parametrize("question", QUESTIONS)
@pytest.mark.parametrize("how", [{"arith": "exact"}, {"arith": "mpfr", "digits": 40},
                                 {"arith": "double", "tolerance": "1e-7", "threads": 1}])
@pytest.mark.parametrize("sets", [{"widen": "0.1"}, {"radius": "0.05", "support": "nominal"}])
def test_each_question_gets_the_commands_answer(command, source, question, how, sets):
    flags = []
    for name, given in {**question, **how, **sets}.items():
        flags += ["--" + name.replace("_", "-")] + ([] if given is True else [given])
    printed = command("solve", source / "examples/bridge.json", *flags)
    model = rmdp.read(source / "examples/bridge.json", **sets)
    result = rmdp.solve(model, **question, **how)
    assert json.loads(result.to_json()) == printed
    assert result.exact == [float(x) if "inf" in x else F(x)
                            for x in printed.get("value", printed.get("gain"))]
    assert result.error_bound == F(printed["error_bound"])
    assert rmdp.verify(model, result) is True


def keywords(flags):
    words = iter(flags)
    return {flag[2:]: flag in ("--minimize", "--relative") or next(words) for flag in words}


@pytest.mark.filterwarnings("ignore::rmdp.Notice")
@pytest.mark.parametrize("file", ["exact.jsonl", "wider.jsonl"])
def test_the_reference_answers_through_arrays(source, tmp_path, file):
    for line in (source / "tests/data" / file).read_text().splitlines():
        case = json.loads(line)
        (tmp_path / "model.json").write_text(json.dumps(case["model"]))
        read = rmdp.read(tmp_path / "model.json")
        p, r, radius = read.arrays(exact=True, transition_rewards=True)
        lower, upper = read.bounds(exact=True)
        model = rmdp.Model(p, r, "ass", radius, lower=lower, upper=upper, support=read.support,
                           labels=read.labels)
        asked = keywords(case["flags"])
        result = rmdp.solve(model, **asked)
        expected = case["expect"].get("value", case["expect"].get("gain"))
        assert result.exact == [float(x) if "inf" in x else F(x) for x in expected], case["name"]
        assert rmdp.verify(model, result) and rmdp.audit(model, value=result.exact, **asked)


def test_a_call_may_give_the_radius_the_support_and_the_width(machine):
    plain, truth = machine.with_radius(0), [F(185, 32), F(135, 32)]
    for sets in [{"radius": 0.1}, {"widen": 0.1}, {"radius": 0.1, "support": "nominal"}]:
        result = rmdp.solve(plain, discount=0.9, **sets)
        assert result.exact == truth
        assert rmdp.verify(plain, result) and rmdp.verify(result.model, result)
        assert rmdp.verify(plain.widened(0.2), result) is False
        assert rmdp.audit(plain, discount=0.9, value=truth, **sets).passed
    assert rmdp.audit(plain, discount=0.9, value=truth).verdict == "fail"
    assert rmdp.check(plain, radius=0.1).robust.exact == [F(1, 2)] * 2
    assert rmdp.learn(plain, radius=0.1, samples=10**6).gain == F(1, 2)
    stays = rmdp.Model(np.eye(2), [1, 0], radius=0.5)
    assert rmdp.solve(stays, support="nominal").exact == [1, 0] != rmdp.solve(stays).exact


def test_a_result(machine):
    result = rmdp.solve(machine)
    assert result.exact == [F(1, 2)] * 2 and result.value.tolist() == [0.5, 0.5]
    assert result.exact_bias == [F(5, 3), 0] and result.bias.tolist() == [5 / 3, 0]
    assert (result.span, result.arith, result.complete) == (F(5, 3), "exact", True)
    assert isinstance(result.error_bound, F) and result.policy.dtype == np.int64
    assert rmdp.solve(machine, discount=0.9).bias is None
    bounds = rmdp.solve(machine, arith="double", bias_bounds=True).bias_bounds
    assert bounds.lower[0] - bounds.upper[1] <= F(5, 3) <= bounds.upper[0] - bounds.lower[1]


@pytest.mark.filterwarnings("ignore::rmdp.Notice")
def test_values_are_the_nearest_floats():
    result = rmdp.solve(dense_random(12), discount=0.9)
    assert result.value.tolist() == [float(x) for x in result.exact]
    # Just past a midpoint, which two roundings to nearest would both take for a tie.
    hair = F(1, 2**2000)
    gains = [1 + F(1, 2**53) + hair, -1 - F(1, 2**53) - hair, F(1, 2**1075) + hair, 1 + F(1, 2**53)]
    assert rmdp.solve(rmdp.Model(np.eye(4), gains)).value.tolist() == [float(x) for x in gains]


def test_infinite_totals():
    model = rmdp.Model(np.eye(3), [1, -1, 0])
    result = rmdp.solve(model, discount=1)
    assert result.value.tolist() == result.exact == [math.inf, -math.inf, 0]
    assert rmdp.audit(model, discount=1, value=result.value).passed
    assert rmdp.audit(model, discount=1, value=-result.value).verdict == "fail"


@pytest.mark.parametrize("discount", [0.9, np.float32(0.9), np.float16(0.9), np.array(0.9), "9/10",
                                      F(9, 10)])
def test_a_float_is_its_shortest_decimal(machine, discount):
    assert rmdp.solve(machine, discount=discount).exact == [F(185, 32), F(135, 32)]


@pytest.mark.parametrize("goal", [1, [1], {1}, range(1, 2), np.array([1.0]), [False, True, False],
                                  "goal", "1", "!init & !lost"])
def test_sets_of_states(goal):
    model = rmdp.Model([[0.5, 0.2, 0.3], [0, 1, 0], [0, 0, 1]], 0,
                       labels={"init": 0, "goal": {1}, "lost": np.arange(3) > 1})
    assert rmdp.solve(model, reach=goal).exact == [F(2, 5), 1, 0]


def test_randomised_policies():
    model = rmdp.Model(np.ones((3, 1, 1)), [[3, 6, 12]])
    result = rmdp.solve(model, policy=[[0.5, 0, 0.5]])
    assert (result.exact, result.policy.tolist()) == ([F(15, 2)], [[0.5, 0, 0.5]])
    assert rmdp.verify(model, result)
    with pytest.warns(rmdp.Notice, match="policy: probabilities that do not sum"):
        assert rmdp.solve(model, policy=np.full((1, 3), 1 / 3)).exact == [7]
    assert rmdp.solve(model, policy=[["1/3", "0", "2/3"]]).exact == [9]
    assert rmdp.audit(model, policy=[[0.5, 0, 0.5]]).policy_loss.upper == F(9, 2)


@pytest.mark.parametrize("name, given", [
    ("discount", 0), ("discount", 1.5), ("discount", math.nan), ("discount", True),
    ("discount", "x"), ("discount", [0.9]), ("discount", 10**5000), ("reach", [2]), ("reach", -1),
    ("reach", "nowhere"), ("reach", [0.5]), ("reach", [True]),
    ("reach", [1, 1]), ("reach", {0: False}), ("reach", "\udc80"), ("avoid", [0]),
    ("until", [[0]]), ("minimize", "no"), ("nature", "kind"), ("arith", "float"), ("digits", -1),
    ("digits", 10**6), ("tolerance", 0), ("time_limit", -1), ("threads", 0), ("policy", [0]),
    ("policy", [0, 1]), ("policy", [0, -1]), ("policy", [0, 0.5]), ("policy", 0),
    ("policy", [[0.5], [1]]), ("policy", [[-1], [1]]), ("policy", [0, None]),
    ("policy", [["x"], ["1"]]), ("policy", [[None], [1]]), ("policy", np.ones((2, 1), "i4,i4")),
    ("radius", 2), ("support", "all"), ("widen", 0.1)],
    ids=lambda given: "huge" if isinstance(given, int) and given > 10**99 else None)
def test_bad_arguments_are_refused_by_name(machine, name, given):
    with pytest.raises(rmdp.InputError, match=f"^{name}"):
        rmdp.solve(machine, **{name: given})


def test_verify_holds_a_result_to_the_model_as_it_is(machine, forest):
    for model in [machine.with_radius(0.2), machine.with_radius(0).widened(0.2)]:
        result = rmdp.solve(model, discount=0.9)
        assert rmdp.verify(model, result)
        for other in [machine, machine.with_radius(0), rmdp.Model(*forest)]:
            assert rmdp.verify(other, result) is False
    stays = rmdp.Model(np.eye(2), [1, 0], radius=0.5)
    assert not rmdp.verify(stays, rmdp.solve(stays.with_support("nominal")))


@pytest.mark.parametrize("name, claim", [
    ("value", [0, 0, 0]), ("policy", [1, 1, 1]), ("exact", [0, 0, 0]), ("error_bound", 0)])
def test_verify_refuses_a_result_that_was_changed(forest, name, claim):
    model = rmdp.Model(*forest)
    result = rmdp.solve(model, discount=F(6, 7), arith="double")
    assert rmdp.verify(model, result)
    setattr(result, name, claim)
    assert not rmdp.verify(model, result)


def test_check(source):
    """The closed forms of the paper's instance."""
    model = rmdp.read(source / "instances/minimum-span.json")
    found = rmdp.check(model)
    assert (found.unichain, found.witness) == ("violated", ([0], [1]))
    assert (found.H0, found.H_sigma) == ((80, 80), (20, 20))
    assert (found.nominal.exact[0], found.robust.exact[0]) == (F(3, 125), F(23, 1000))
    enclosed = rmdp.check(model, arith="mpfr", digits=20).H0
    assert enclosed.lower <= 80 <= enclosed.upper < enclosed.lower + 1e-12
    assert rmdp.check(rmdp.Model(np.eye(2), [0, 1])).H0 is None
    with pytest.raises(rmdp.InputError, match="model: it has intervals"):
        rmdp.check(model.with_radius(0).widened(0.1))


@pytest.mark.filterwarnings("ignore::rmdp.Notice")
@pytest.mark.parametrize("options", [
    {"algorithm": "confidence", "delta": 0.1}, {"algorithm": "informed", "epsilon": 0.001},
    {"algorithm": "informed", "epsilon": 0.1, "h0": 3, "h_sigma": 2, "arith": "exact"},
    {"algorithm": "agnostic", "epsilon": 0.01, "c_penalty": 2, "c_anchor": 1, "c_grid": 3}])
def test_learn_gets_the_commands_answer(command, source, options):
    path = source / "instances/minimum-span.json"
    flags = [word for name, given in options.items()
             for word in ("--" + name.replace("_", "-"), given)]
    printed = command("learn", path, "--samples", "1e9", "--seed", 7, *flags)
    model = rmdp.read(path)
    found = rmdp.learn(model, samples=1e9, seed=7, **options)
    assert [model.action_labels[a] for a in found.policy] == printed["policy"]
    assert (found.loss, found.reduction) == (F(printed["loss"]), printed.get("reduction"))
    for name in ("lower_bound", "upper_bound", "discount"):
        assert float(getattr(found, name) or 0) == float(F(printed.get(name, 0)))


def test_counts_that_could_be_in_any_layout_need_one():
    q = np.array([[[0.5, 0.5], [0.9, 0.1]], [[0.1, 0.9], [0.5, 0.5]]])
    model, counts = rmdp.Model(q, [1, 0], "sas"), (q * 10**6).round()
    with pytest.raises(rmdp.InputError, match="^layout: "):
        rmdp.learn(model, counts=counts)
    for shaped in (counts, counts.reshape(4, 2)):
        assert 0.83 < rmdp.learn(model, counts=shaped, layout="sas").lower_bound <= F(5, 6)


def test_learn_from_counts(forest):
    p, r = forest
    model = rmdp.Model(p, r)
    counts = (p * 10**8).round()
    found = rmdp.learn(model, counts=counts)
    gain = 4 * F(81, 100)  # Waiting, the forest is old after any two steps without a fire.
    assert gain - 0.01 < found.lower_bound <= gain <= found.upper_bound < gain + 0.01
    assert (found.policy.tolist(), found.samples, found.gain) == ([0, 0, 0], 10**8, gain)
    assert rmdp.learn(model, counts=counts.transpose(1, 2, 0), layout="ssa").lower_bound \
        == found.lower_bound
    counts[1, 2] = 0
    for options, message in [
            (dict(counts=counts, algorithm="informed", epsilon=1),
             "counts: state 2, action 1 has no samples.*algorithm='confidence' allows"),
            (dict(counts=-counts), "counts: the count .* is negative"),
            (dict(counts=p), "counts: 0.1 is not a whole"), (dict(counts=r), "counts: the shape"),
            (dict(), "give either samples"), (dict(samples=5, delta=1), "delta: 1 is not below"),
            (dict(samples=5, algorithm="agnostic"),
             "`epsilon` is required by algorithm='agnostic'"),
            (dict(samples=5, robust_only=True), "robust_only: only informed")]:
        with pytest.raises(rmdp.InputError, match=message):
            rmdp.learn(model, **options)
