"""Q-values, optimal actions and nature's rows. At discount 1/2 the rich state is worth 4. A bet
gets there with chance 2/5 at worst, so it is worth 4/5, and to rest is worth 1/4 + 2/5."""
from fractions import Fraction

import numpy as np
import pytest

import rmdp

Q = np.array([[0.65, 0.8], [4, -np.inf], [-np.inf, 0]])


@pytest.fixture
def bet():
    p = np.array([np.eye(3), [[0, 0.5, 0.5], [0, 1, 0], [0, 0, 1]]])
    r = np.array([[0.25, 0], [2, -np.inf], [-np.inf, 0]])
    with pytest.warns(rmdp.Notice, match="left out 2 actions"):
        return rmdp.Model(p, r, layout="ass", radius=0.1, support="nominal")


@pytest.mark.parametrize("arith", ["exact", "double"])
def test_a_result_has_its_details(bet, arith):
    result = rmdp.solve(bet, discount=0.5, arith=arith)
    np.testing.assert_allclose(result.q, Q, atol=1e-8)
    assert abs(result.exact_q[0, 0] - Fraction(13, 20)) <= result.q_error_bound < 1e-8
    assert result.optimal_actions == [[1], [0], [1]]
    assert result.worst_rows == [[{0: 1}, {1: 0.4, 2: 0.6}], [{1: 1}, {}], [{}, {2: 1}]]
    assert result.exact_worst_rows[0][1] == {1: Fraction(2, 5), 2: Fraction(3, 5)}
    assert rmdp.verify(bet, result)


def test_an_average_has_no_q(bet):
    result = rmdp.solve(bet)
    assert result.q is None and result.optimal_actions[0] == [1]
    with pytest.raises(rmdp.InputError, match="no Q-values"):
        rmdp.audit(bet, q=Q)


def test_an_audit_judges_q(bet):
    assert rmdp.audit(bet, q=Q, discount=0.5)
    assert rmdp.audit(bet, q=[[0.65, 0.8], [4], [0]], discount=0.5)
    found = rmdp.audit(bet, q=Q + 0.01, value=[0.8, 4, 0], discount=0.5)
    assert found.verdict == "fail" and float(found.q_error.lower) == pytest.approx(0.01)
    assert rmdp.audit(bet, q=Q.T, discount=0.5).verdict == "fail"
    with pytest.raises(rmdp.InputError, match="shape"):
        rmdp.audit(bet, q=[1, 2, 3], discount=0.5)


def test_a_solver_may_return_q():
    def q_iteration(model, sweeps):
        p, r, _ = model.arrays()
        q = r
        for _ in range(sweeps):
            q = r + 0.5 * (p @ q.max(axis=1)).T
        return {"q": q}

    asked = {"discount": 0.5, "radius": 0, "cases": 15, "uneven_actions": True}
    assert rmdp.audit_solver(lambda model: q_iteration(model, 60), **asked)
    assert not rmdp.audit_solver(lambda model: q_iteration(model, 3), **asked)
