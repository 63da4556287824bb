"""Confidence bounds for any question, and the value against the radius."""
import math
import pickle
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import rmdp

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
pytestmark = pytest.mark.filterwarnings("ignore::rmdp.Notice")


def bold_or_safe():
    """Over two steps from state 0, action 0 earns 1 less its radius, and action 1 earns 3/4."""
    P = np.zeros((2, 3, 3))
    P[:, :, 2] = 1
    P[0, 0] = [0, 1, 0]
    return rmdp.Model(P, [[0, 0.75], [1, 1], [0, 0]], layout="ass")


def test_a_log_gives_bounds_on_the_model_that_it_came_from():
    log = pickle.loads(pickle.dumps(rmdp.read(EXAMPLES / "patients.csv.gz", observations=True)))
    truth = rmdp.read(EXAMPLES / "patients.json")
    for question in ({"discount": 0.9, "until": "dead"},
                     {"discount": 0.9, "until": "dead", "radius": [0.1, 0, 0.05, 0]},
                     {"reach": "dead", "horizon": 5, "minimize": True},
                     {"horizon": 4, "until": "dead", "policy": [1, 1, 0, 0]}):
        found = rmdp.learn(log, **question)
        values = rmdp.solve(truth, **question).exact
        for lower, value, upper in zip(found.lower_bounds, values, found.upper_bounds):
            assert lower <= value <= upper < lower + 2
        assert found.policy.shape == rmdp.solve(truth, **question).policy.shape
        assert found.loss is None
        assert pickle.loads(pickle.dumps(found)) == found != rmdp.learn(log, delta=0.5, **question)
    with pytest.warns(rmdp.Notice, match="never left"):
        assert rmdp.learn(log, discount=1).upper_bounds[0] == math.inf
    with pytest.raises(rmdp.InputError, match="takes no samples"):
        rmdp.learn(log, samples=10)


def test_a_curve_is_a_result_for_each_radius():
    model = bold_or_safe()
    curve = rmdp.radius_curve(model, [0.5, 0, "1/4", 0.125], horizon=2)
    assert [result.exact[0] for result in curve] == [0.75, 1, 0.75, 0.875]
    assert all(rmdp.verify(model, result) for result in curve)
    assert curve.changes == [(Fraction(1, 8), Fraction(1, 2), 0, [0], [1])]
    assert pickle.loads(pickle.dumps(curve)).changes == curve.changes
    assert curve.losses == [0] * 4


def test_a_curve_takes_a_policy_and_a_radius_for_each_state():
    radii = np.array([[0, 0.5, 0], [0.5, 0, 0]])
    curve = rmdp.radius_curve(bold_or_safe(), radii, horizon=2, policy=[0, 0, 0])
    assert [result.exact[0] for result in curve] == [1, 0.5]
    assert curve.losses == [0, 0.25]
    assert [change[2:] for change in curve.changes] == [(0, [0], [1])]


@pytest.mark.parametrize("radii", [[], 0.1, "0.1", [None], [2], np.array(0.1)])
def test_a_curve_refuses_what_are_no_radii(radii):
    with pytest.raises(rmdp.InputError, match="radi"):
        rmdp.radius_curve(bold_or_safe(), radii)
