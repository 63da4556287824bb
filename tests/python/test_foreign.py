"""Gymnasium and QuantEcon: by objects of their shape, and for real where they are installed."""
import runpy
from fractions import Fraction as F
from types import SimpleNamespace

import numpy as np
import pytest
import scipy.sparse as sp

import rmdp


def environment(table, **more):
    return SimpleNamespace(unwrapped=SimpleNamespace(P=table, **more))


def test_outcomes_of_one_successor_differ_in_reward_and_in_ending():
    outcomes = [(0.25, 0, 4, False), (0.25, 0, 0, False), (0.5, 0, 2, True), (0, 0, 9, False)]
    table = {0: {0: outcomes}}
    with pytest.warns(rmdp.Notice, match="each has an absorbing copy"):
        model = rmdp.Model.from_gymnasium(environment(table))
    result = rmdp.solve(model, discount=0.5)
    assert result.exact == [F(8, 3), 0]  # v = 2 + v/4
    assert rmdp.verify(model, result)
    assert rmdp.audit(model, discount=0.5, value=[8 / 3], policy=[0]).passed
    assert rmdp.audit(model, discount=0.5, value=[4]).verdict == "fail"
    assert rmdp.solve(model, discount=0.5, policy=[0]).exact == result.exact
    assert model.arrays()[0].tolist() == [[[0.5, 0.5], [0, 1]]]


@pytest.mark.filterwarnings("ignore:.*each has an absorbing copy")
@pytest.mark.parametrize("goal", ["1", [1], [False, True], [False, True, False]])
def test_a_set_holds_the_twins_of_its_states(goal):
    model = rmdp.Model.from_gymnasium({0: [[(1, 1, 0, True)]], 1: [[(1, 0, 0, False)]]})
    assert rmdp.solve(model, reach=goal).exact == [1, 1, 1]


@pytest.mark.filterwarnings("ignore:under full support")
def test_a_state_without_actions_stays():
    model = rmdp.Model.from_gymnasium({0: [[(1, 1, -5, False)]], 1: {}}, radius=0.5)
    assert rmdp.solve(model, discount=1).exact == [-10, 0]


@pytest.mark.filterwarnings("ignore:under full support")
def test_nature_cannot_restart_an_episode():
    table = [[[(1.0, 1, -1, True)]], [[(1.0, 1, 0, True)]]]
    model = rmdp.Model.from_gymnasium(environment(table, initial_state_distrib=[1, 0]), radius=0.5)
    assert rmdp.solve(model, discount=1).exact == [-2, 0]
    assert rmdp.solve(model.with_radius(0.75), discount=1).exact == [-4, 0]
    assert rmdp.verify(model, rmdp.solve(model, discount=1))
    assert model.labels == {"init": [0]}


def test_states_may_differ_in_their_actions():
    table = {0: {1: [(F(1), 1, 3, False)]}, 1: {0: [(1, 0, 1, False)], 1: [(1, 1, 1, False)]}}
    with pytest.warns(rmdp.Notice, match="left out 1 action"):
        result = rmdp.solve(rmdp.Model.from_gymnasium(table))
    assert (result.exact, result.policy.tolist()) == ([2, 2], [1, 0])


@pytest.mark.parametrize("env, message", [
    (object(), "env: .* has no table"), (environment({}), "env.P: there are no transitions"),
    ({(0, 0): {0: [(1, (0, 0), 0, False)]}}, r"\(0, 0\) is not one number"),
    ({0: {0: [(1, [0], 0, False)]}}, r"env.P\[0\]\[0\]: \[0\] is not one number"),
    (environment({0: 5}), r"env.P\[0\]: expected a dict"),
    (environment({0: {0: [(1, 0, 0)]}}), r"env.P\[0\]\[0\]: .* is not \(probability"),
    (environment({0: {0: [(1, 1, 0, False)]}}), "the next state 1 is not from 0 to 0"),
    (environment({0: {0: [(1, 0.5, 0, False)]}}), "0.5 is not a whole number"),
    (environment({0: {0: [(0.5, 0, 0, False)]}}), "state 0, action 0: the probabilities sum to"),
    (environment({0: {0: [(1, 0, 0, 2)]}}), "only true and false")])
def test_bad_environments(env, message):
    with pytest.raises(rmdp.InputError, match=message):
        rmdp.Model.from_gymnasium(env)


@pytest.mark.filterwarnings("ignore:.*left out 1 action")
def test_both_of_quantecons_formulations():
    """Puterman's example of section 3.1, with v1 = -1/(1 - β) and v0 = (5 + β v1/2)/(1 - β/2)."""
    q = np.array([[[0.5, 0.5], [0, 1]], [[0, 1], [0.5, 0.5]]])
    pairs = dict(R=[5, 10, -1], s_indices=[0, 0, 1], a_indices=[0, 1, 0])
    for ddp in [dict(Q=q, R=[[5, 10], [-1, -np.inf]], s_indices=None, a_indices=None),
                dict(Q=q.reshape(4, 2)[:3], **pairs),
                dict(Q=sp.csr_matrix(q.reshape(4, 2)[:3]), **pairs)]:
        result = rmdp.solve(rmdp.Model.from_quantecon(SimpleNamespace(**ddp)), discount=0.95)
        assert (result.exact, result.policy.tolist()) == ([F(-60, 7), -20], [0, 0])
    with pytest.raises(rmdp.InputError, match="ddp: .* has no Q and R"):
        rmdp.Model.from_quantecon(q)


def test_only_numpy_is_imported(python):
    printed = python("import sys, rmdp; rmdp.solve(rmdp.Model([[1]], [1])); print(*sys.modules)")
    assert not {"scipy", "gymnasium", "quantecon"} & set(printed.split())


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name, options", [
    ("FrozenLake-v1", {}), ("Taxi-v3", {}), ("CliffWalking-v1", {"is_slippery": True})])
def test_real_environments_against_the_textbook(name, options):
    env = pytest.importorskip("gymnasium").make(name, **options)
    table = env.unwrapped.P
    v = np.zeros(len(table))
    for _ in range(120):
        v = np.array([max(sum(p * (r + 0.8 * v[t] * (not ends)) for p, t, r, ends in outcomes)
                          for outcomes in table[s].values()) for s in table])
    assert rmdp.audit(rmdp.Model.from_gymnasium(env), discount=0.8, value=v, tolerance=1e-8).passed


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("form", [{}, {"sa_pair": True}, {"sparse": True, "sa_pair": True}])
def test_real_quantecon(form):
    ddp = pytest.importorskip("quantecon").markov.random_discrete_dp(9, 4, 0.9, k=3, **form)
    found = ddp.solve("policy_iteration")
    model = rmdp.Model.from_quantecon(ddp)
    assert rmdp.audit(model, discount=ddp.beta, value=found.v, policy=found.sigma).passed


@pytest.mark.filterwarnings("ignore")
def test_the_example_prints_what_the_docs_show(source, capsys):
    pytest.importorskip("gymnasium")
    pytest.importorskip("quantecon")
    runpy.run_path(str(source / "examples/frozen_lake.py"))
    printed = capsys.readouterr().out
    assert "sweeps: fail" in printed and "sweeps: pass" in printed
    assert printed in (source / "docs/guide/python.md").read_text(encoding="utf-8")
