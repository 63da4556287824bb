"""What the module does with no keyword for accuracy, and with input that has two readings."""
import pickle
from fractions import Fraction as F
from types import SimpleNamespace

import numpy as np
import pytest

import rmdp
from solvers import dense_random

TABLE = {0: {0: [(0.5, 1, 1, False), (0.5, 2, 0, False)]}, 1: {0: [(1, 1, 0, False)]},
         2: {0: [(1, 2, 0, False)]}}


def test_transition_rewards_need_a_stated_support():
    model = rmdp.Model.from_gymnasium(TABLE, radius=0.1)
    with pytest.raises(rmdp.InputError, match="support='nominal'.*support='full'"):
        rmdp.solve(model, discount=0.9)
    assert rmdp.solve(model, discount=0.9, support="nominal").exact[0] == F(2, 5)
    with pytest.warns(rmdp.Notice, match="expected nominal reward"):
        result = rmdp.solve(model, discount=0.9, support="full")
    assert result.exact[0] == F(1, 2) and rmdp.verify(model, result)


def test_a_square_array_needs_its_layout():
    p, r = [[[0.5, 0.5], [0, 1]], [[0.8, 0.2], [0.1, 0.9]]], [[5, 10], [-1, 2]]
    with pytest.raises(rmdp.InputError, match="layout='ass' for .* or layout='sas'"):
        rmdp.Model(p, r)
    assert rmdp.solve(rmdp.Model(p, r, "sas"), discount=0.9).exact[0] == F(1825, 43)


def test_a_discount_of_the_source_is_repeated_or_overruled():
    model = rmdp.Model.from_quantecon(SimpleNamespace(Q=[[[1]]], R=[[1]], beta=0.9))
    with pytest.raises(rmdp.InputError, match="give discount=0.9 for that, or average=True"):
        rmdp.solve(model)
    assert rmdp.solve(model, discount=model.discount).exact == [10]
    assert rmdp.solve(model, average=True).exact == [1]
    assert rmdp.audit(model, average=True, gain=1).passed
    with pytest.warns(rmdp.Notice, match="names the discount 0.9, but this is about the long-run"):
        assert rmdp.check(model).robust.exact == [1]
    with pytest.raises(rmdp.InputError, match="names the discount 0.9"):
        rmdp.learn(model, samples=10)
    assert rmdp.learn(model, samples=10, average=True).gain == 1
    with pytest.warns(rmdp.Notice, match="names the discount 0.9"):
        rmdp.learn(model, algorithm="informed", epsilon=0.5, samples=10)


def test_rewards_that_were_not_read_are_not_taken_for_0(source):
    model = rmdp.read(source / "tests/data/faults/irew.drn", rewards=False)
    assert rmdp.solve(model, reach="target").exact == [1, 1]
    with pytest.raises(rmdp.InputError, match="proper interval"):
        rmdp.solve(model, discount=1)


def test_an_environment_whose_step_leaves_its_table_is_refused():
    taxi = SimpleNamespace(P=TABLE, fickle_passenger=True)
    with pytest.raises(rmdp.InputError, match="fickle_passenger"):
        rmdp.Model.from_gymnasium(SimpleNamespace(unwrapped=taxi, env=taxi))

    class Penalised:
        env = unwrapped = SimpleNamespace(P=TABLE)

        def step(self, action):
            return action
    with pytest.raises(rmdp.InputError, match="the wrapper Penalised"):
        rmdp.Model.from_gymnasium(Penalised())


def test_the_same_in_gymnasium_itself():
    gymnasium = pytest.importorskip("gymnasium")
    with pytest.raises(rmdp.InputError, match="fickle_passenger"):
        rmdp.Model.from_gymnasium(gymnasium.make("Taxi-v3", fickle_passenger=True))
    with pytest.raises(rmdp.InputError, match="the wrapper TransformReward"):
        rmdp.Model.from_gymnasium(
            gymnasium.wrappers.TransformReward(gymnasium.make("FrozenLake-v1"), abs))


def test_an_audit_follows_each_size_and_judges_bounds():
    model = rmdp.Model(np.eye(2), [1e9, 1])
    truth = [1e9 / 0.03, 1 / 0.03]
    assert rmdp.audit(model, discount=0.97, value=truth, lower=[0, -np.inf], upper=truth).passed
    assert rmdp.audit(model, discount=0.97, value=truth, tolerance=1e-7).verdict == "fail"
    assert rmdp.audit(model, discount=0.97, value=[truth[0], 33.334]).worst_state == 1
    assert rmdp.audit(model, discount=0.97, value=truth, lower=[0, 34]).verdict == "fail"


@pytest.mark.filterwarnings("ignore::rmdp.Notice")
def test_long_fractions_print():
    exact = rmdp.solve(rmdp.Model([[1]], [F(10**5000 + 1, 3)])).exact
    digits = "1" + "0" * 4999 + "1"
    assert (repr(exact), f"{exact[0]}") == (f"[Fraction({digits}, 3)]", digits + "/3")
    assert pickle.loads(pickle.dumps(exact)) == [F(10**5000 + 1, 3)]
    assert len(repr(rmdp.solve(dense_random(240), discount=0.9).exact)) > 240 * 4300


def test_floats_do_not_follow_the_hosts_rounding(python):
    assert python("""
import ctypes, ctypes.util, fractions, platform, rmdp
model = rmdp.Model([[1]], [fractions.Fraction(1, 3)])
upward = 0x800 if platform.machine() == "x86_64" else 0x400000
assert ctypes.CDLL(ctypes.util.find_library("m")).fesetround(upward) == 0
print(float(rmdp.solve(model).value[0]).hex())
""") == "0x1.5555555555555p-2\n"


@pytest.mark.filterwarnings("ignore::rmdp.Notice")
def test_rewards_that_were_not_read_are_not_given_out(tmp_path):
    (tmp_path / "m.csv").write_text("s,a,next,p,reward_lower,reward_upper\n0,0,0,1,1,2\n")
    model = rmdp.read(tmp_path / "m.csv", rewards=False)
    for give in (model.arrays, model.to_json, lambda: model.write(tmp_path / "m.json")):
        with pytest.raises(rmdp.InputError, match="intervals are not read"):
            give()


@pytest.mark.filterwarnings("ignore::rmdp.Notice")
def test_settings_beside_a_model_are_not_passed_over(tmp_path):
    np.savez(tmp_path / "m.npz", P=np.eye(2)[None], R=[1, 0], radius=0.5, support="nominal")
    with pytest.raises(rmdp.InputError, match="'support' is not read"):
        rmdp.solve(rmdp.read(tmp_path / "m.npz"), discount=0.5)
    kept = rmdp.read(tmp_path / "m.npz", support="nominal")
    assert rmdp.solve(kept, discount=0.5).exact == [2, 0]
    assert rmdp.audit(kept, discount=0.5, lower=[3, 0]).verdict == "fail"
    (tmp_path / "m.csv").write_text("s,a,next,p,r,beta\n0,0,0,1,1,0.9\n")
    with pytest.raises(rmdp.InputError, match="names the discount 0.9"):
        rmdp.solve(rmdp.read(tmp_path / "m.csv"))
