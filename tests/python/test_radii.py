"""A radius for each state, or for each state and action, wherever a radius goes."""
from fractions import Fraction as F
from types import SimpleNamespace

import numpy as np
import pytest

import rmdp

P = np.array([[[0.8, 0.2], [0.4, 0.6]], [[0.8, 0.2], [0.4, 0.6]], [[0, 1], [0, 1]]])
R = np.array([[1, 1, 0], [0, 0, 0]])
# With either, the best rows become (0.7, 0.3) and (0.2, 0.8), which spend 2/5 of the time in 0.
RADII = [[0.1, 0.2], np.array([[0.3, 0.1, 1], [0.2, 0.3, 0]]), ("1/10", F(1, 5))]
GAINS = [F(2, 5)] * 2


@pytest.fixture
def plain():
    return rmdp.Model(P, R, layout="ass")


@pytest.mark.parametrize("radius", RADII, ids=str)
def test_every_way_to_make_a_model(plain, radius, tmp_path):
    plain.write(tmp_path / "m.json")
    table = {s: {a: [(P[a, s, t], t, R[s, a], False) for t in range(2)] for a in range(3)}
             for s in range(2)}
    square = SimpleNamespace(Q=P.transpose(1, 0, 2), R=R)
    listed = SimpleNamespace(Q=square.Q.reshape(6, 2), R=R.ravel(), s_indices=[0, 0, 0, 1, 1, 1],
                             a_indices=[0, 1, 2] * 2)
    for model in (rmdp.Model(P, R, "ass", radius), plain.with_radius(0.9).with_radius(radius),
                  rmdp.read(tmp_path / "m.json", radius=radius),
                  rmdp.Model.from_gymnasium(table, radius),
                  rmdp.Model.from_quantecon(square, radius),
                  rmdp.Model.from_quantecon(listed, radius)):
        assert rmdp.solve(model).exact == GAINS


@pytest.mark.parametrize("radius", RADII, ids=str)
def test_every_call(plain, radius):
    result = rmdp.solve(plain, radius=radius)
    assert result.exact == GAINS and rmdp.verify(plain, result)
    assert rmdp.audit(plain, radius=radius, gain=0.4) and not rmdp.audit(plain, gain=0.4)
    checked = rmdp.check(plain, radius=radius)
    assert (checked.robust.exact, checked.nominal.exact) == (GAINS, [F(2, 3)] * 2)
    learned = rmdp.learn(plain, radius=radius, samples=10**8)
    assert 0.39 < learned.lower_bound <= F(2, 5) <= learned.upper_bound < 0.41


def test_a_result_keeps_no_reference_to_the_array(plain):
    radius = np.array([0.1, 0.2])
    result = rmdp.solve(plain, radius=radius)
    radius[:] = 0
    assert rmdp.verify(plain, result)


def test_the_ends_of_episodes_keep_the_radius_0_and_may_be_left_out():
    table = {0: {0: [(0.5, 0, 1, False), (0.5, 0, 1, True)]}, 1: {0: [(1, 0, 0, False)]}}
    with pytest.warns(rmdp.Notice, match="absorbing copy"):
        made = [rmdp.Model.from_gymnasium(table, radius) for radius in ([0.1, 0.2], [0.1, 0.2, 1])]
    for model in made:
        assert model.arrays()[2].tolist() == [[0.1], [0.2], [0]]


def test_actions_go_by_their_index_in_the_arrays():
    with pytest.warns(rmdp.Notice, match="left out 2 actions"):
        uneven = rmdp.Model(P, [[1, -np.inf, 0], [-np.inf, 0, 0]], layout="ass")
    radius = [[0.1, np.nan, 0.3], [np.nan, 0.5, 0.6]]
    assert uneven.with_radius(radius).arrays()[2].tolist() == [[0.1, 0, 0.3], [0, 0.5, 0.6]]


@pytest.mark.parametrize("radius, cause", [
    ([0.1] * 3, r"the shape is \(3,\); give one number, \(2,\) or \(2, 3\)"),
    (np.zeros((3, 2)), "the shape is"), ([], "the shape is"), ([0, np.nan], "not a finite number"),
    ([0, 1.5], "state 1, action 0: the radius 3/2 is not between 0 and 1"),
    ([-1, 0], "state 0, action 0: the radius -1"), ([0, None], "None is not a number"),
    ([0, "x"], "is not a number"),
])
def test_refusals(plain, radius, cause):
    with pytest.raises(rmdp.InputError, match=f"^radius: .*{cause}"):
        rmdp.solve(plain, radius=radius)


def test_where_no_such_radius_fits(plain):
    with pytest.raises(rmdp.InputError, match="radius: .* intervals takes no positive radius"):
        plain.widened(0.1).with_radius([0, 0.1])
    with pytest.raises(rmdp.InputError, match="radius: generated models differ in size"):
        rmdp.audit_solver(rmdp.solve, radius=[0, 0.1])
