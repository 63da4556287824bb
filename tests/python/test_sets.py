"""KL, χ² and contamination sets, from Python."""
import json
import runpy
from fractions import Fraction

import numpy as np
import pytest

import rmdp

# At the discount 1/2, state 0 is worth its chance of state 1. In a χ² ball that is 0.8 - 0.4 √σ.
P, R = [[[0, 0.8, 0.2], [0, 1, 0], [0, 0, 1]]], [0, 1, 0]
LOOSE = "an inner search that stopped early"


def test_every_way_to_a_model_takes_the_kind(tmp_path):
    plain = rmdp.Model(P, R, layout="ass")
    own = rmdp.Model(P, R, layout="ass", radius=[2.25, 0, 0], set="chi2")
    own.write(tmp_path / "own.csv")
    document = json.loads(own.to_json())
    del document["set"]
    (tmp_path / "bare.json").write_text(json.dumps(document))
    table = {0: {0: [(0.8, 1, 0, False), (0.2, 2, 0, False)]}, 1: {0: [(1, 1, 1, False)]},
             2: {0: [(1, 2, 0, False)]}}
    for model in (own, plain.with_set("chi2").with_radius(2.25), rmdp.read(tmp_path / "own.csv"),
                  rmdp.read(tmp_path / "bare.json", set="chi2"),
                  rmdp.Model.from_gymnasium(table, 2.25, set="chi2")):
        assert (model.set, model.support, model.radius) == ("chi2", "nominal", Fraction(9, 4))
        assert rmdp.solve(model, discount=0.5).value[0] == pytest.approx(0.2, abs=1e-8)
    assert plain.set == "tv" and "chi2 radius 2.25" in repr(own)
    assert own.with_support("nominal").with_radius(0).with_set("tv").support == "nominal"


def test_a_call_takes_the_kind():
    plain = rmdp.Model(P, R, layout="ass")
    asked = {"set": "chi2", "radius": 2.25, "discount": 0.5}
    assert rmdp.solve(plain, **asked).value[0] == pytest.approx(0.2, abs=1e-8)
    assert rmdp.audit(plain, value=[0.2, 2, 0], **asked).verdict == "pass"
    assert rmdp.audit(plain, value=[0.21, 2, 0], **asked).verdict == "fail"
    assert rmdp.check(plain, set="chi2", radius=2.25).robust.value[0] == pytest.approx(0.2)


@pytest.mark.parametrize("call, message", [
    (lambda model: model.with_set("l1"), "set: 'l1' is not one of"),
    (lambda model: model.with_set("tv"), "set: the radius 2 is not between 0 and 1"),
    (lambda model: model.with_radius(-1), "radius: -1 is below 0"),
    (lambda model: model.with_radius(0).widened(0.1), "cannot be widened"),
    (lambda model: rmdp.solve(model, arith="exact"), "irrational"),
    (lambda model: rmdp.learn(model, algorithm="agnostic", epsilon=1, samples=99), "total-var"),
    (lambda model: rmdp.Model(lower=P, upper=np.ones((1, 3, 3)), R=R, set="kl"), "intervals"),
    (lambda model: rmdp.audit_solver(print, set="kl", intervals=True), "intervals")])
def test_what_has_no_meaning_is_refused(call, message):
    with pytest.raises(rmdp.InputError, match=message):
        call(rmdp.Model(P, R, layout="ass", radius=2, set="kl"))


def test_a_counterexample_keeps_its_kind():
    found = rmdp.audit_solver(lambda model: rmdp.solve(model, discount=0.9, set="chi2").value,
                              discount=0.9, set="kl")
    assert found.audit.diagnosis == ("the answer fits another kind of set: χ² sets",)
    names = {}
    exec(found.code, names)
    assert names["model"].to_json() == found.model.to_json() and names["model"].set == "kl"


@pytest.fixture
def dense():
    random = np.random.default_rng(1)
    return random.dirichlet(np.ones(6), (2, 6)), random.random((6, 2))


def iterated(dense, worst, discount=0.8, sweeps=120, start=0.0):
    v = np.full(6, start)
    for _ in range(sweeps):
        v = (dense[1] + discount * worst(dense[0], v).T).max(1)
    return v


def on_a_grid(points, radius=0.1):
    """The best of the KL duals at so many parameters."""
    beta = np.geomspace(0.1, 30, points)

    def worst(q, v):
        duals = -(np.log(q @ np.exp(-np.outer(v - v.min(), beta))) + radius) / beta
        return v.min() + duals.max(-1)
    return worst


def by_bisection(halvings, reverse=False):
    """The worst of the rows within the KL ball that bisection meets."""
    def worst(q, v):
        low, high, best = np.zeros(q.shape[:2]), np.full(q.shape[:2], 16.0), q @ v
        for _ in range(halvings):
            middle = (low + high) / 2
            steep = middle[..., None] * (v - v.min())
            p = q / (1 + 10 * steep) if reverse else q * np.exp(-steep)
            p /= p.sum(-1, keepdims=True)
            inside = (q * np.log(q / p) if reverse else p * np.log(p / q)).sum(-1) <= 0.1
            low, high = np.where(inside, middle, low), np.where(inside, high, middle)
            best = np.where(inside, p @ v, best)
        return best
    return worst


@pytest.mark.parametrize("answer, named", [
    (lambda dense: iterated(dense, on_a_grid(12)),
     LOOSE + ": the backups give nature a little too much"),
    (lambda dense: iterated(dense, by_bisection(7)),
     LOOSE + ": the backups give nature a little too little"),
    (lambda dense: iterated(dense, by_bisection(40, reverse=True)), "reversed"),
    (lambda dense: iterated(dense, on_a_grid(9000, 0.05)), "half the radius"),
    (lambda dense: iterated(dense, on_a_grid(9000, 0.1 * np.log(2))), "about 0.693 times"),
    (lambda dense: iterated(dense, by_bisection(40), sweeps=20), "stopped after 20 sweeps"),
    (lambda dense: iterated(dense, on_a_grid(9000), sweeps=30, start=9.0), "a constant shift"),
    (lambda dense: iterated(dense, on_a_grid(9000), discount=0.799), "a constant shift"),
    (lambda dense: iterated(dense, on_a_grid(9000)) + np.eye(6)[2] / 1000, None)])
def test_a_loose_search_is_told_from_other_mistakes(dense, answer, named):
    model = rmdp.Model(*dense, layout="ass", radius=0.1, set="kl")
    assert rmdp.audit(model, discount=0.8, value=iterated(dense, by_bisection(40))).passed
    found = rmdp.audit(model, discount=0.8, value=answer(dense))
    assert found.verdict == "fail"
    assert [named in line for line in found.diagnosis] == ([True] if named else [])


def test_the_example_catches_a_loose_search(source, capsys):
    runpy.run_path(str(source / "examples/kl_solver.py"))
    right, loose = capsys.readouterr().out.split("With 8 halvings: ")
    assert "pass on 40 models" in right
    assert loose.startswith("fail") and f"diagnosis: {LOOSE}" in loose and 'set="kl"' in loose


def test_an_audit_of_a_solver_tells_a_scaled_radius_from_a_loose_search():
    def in_bits(model):
        p, r, radius = model.arrays()
        scaled = rmdp.Model(p, r, layout="ass", radius=radius * np.log(2), set="kl")
        return rmdp.solve(scaled, discount=0.7).value
    found = rmdp.audit_solver(in_bits, discount=0.7, set="kl")
    assert found.audit.diagnosis == ("another radius: about 0.693 times the one given",)
