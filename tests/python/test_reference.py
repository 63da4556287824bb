"""The values that a conjecture is stated with. What is not proved is neither true nor false."""
import math
import operator
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rmdp
from rmdp import _core
from rmdp.reference import H0, Enclosure, H_sigma, gain, gains, is_unichain, span, values


def test_a_unichain_model(machine):
    assert values(machine, discount=0.9) == [F(185, 32), F(135, 32)]
    assert span(values(machine, discount=0.9)) == F(25, 16)
    assert gains(machine) == [F(1, 2)] * 2 and gain(machine, radius=0) == F(2, 3)
    # The span of two states' bias is the gap in reward over the sum of the chances to cross.
    lazier = machine.with_radius([0.1, 0.2])
    assert (H0(lazier), H_sigma(lazier)) == (1 / F("0.6"), 1 / F("0.5"))
    assert is_unichain(machine) is True and rmdp.check(machine).unichain
    assert span(values(machine, discount=1, radius=0)) == math.inf


def test_a_model_with_two_gains():
    model = rmdp.Model(np.eye(2), [1, 0])
    assert is_unichain(model) is False and not rmdp.check(model).unichain
    for call in (gain, H0, H_sigma):
        with pytest.raises(rmdp.InputError, match="the gain differs between states"):
            call(model)


def test_an_undecided_search_is_neither_true_nor_false(machine, monkeypatch):
    monkeypatch.setattr(_core, "unichain", lambda model, limits: ("undecided", [], []))
    assert rmdp.check(machine).unichain == "undecided"
    for call in (is_unichain, lambda model: bool(rmdp.check(model).unichain)):
        with pytest.raises(rmdp.Undecided):
            call(machine)


def test_an_irrational_gain_is_enclosed():
    # Nature moves sqrt(radius)/2 from an even row, so (1 - 2 gain)² is the radius.
    model = rmdp.Model([[0.5, 0.5]] * 2, [1, 0], radius=0.5, set="chi2")
    found = gain(model)
    assert (1 - 2 * found.upper)**2 < F(1, 2) < (1 - 2 * found.lower)**2
    assert 0.1464466094067262 < found < 0.1464466094067263 and H_sigma(model) < 1.000001
    with pytest.raises(rmdp.Undecided):
        assert (1 - 2 * found)**2 <= 0.5
    assert gain(model, radius=0) == F(1, 2)


ENDS = st.sets(st.fractions(-2, 2, max_denominator=3), min_size=2, max_size=2).map(sorted)
COMPARISONS = (operator.lt, operator.le, operator.gt, operator.ge, operator.eq, operator.ne)


@given(ENDS, ENDS, st.booleans())
def test_an_enclosure_says_only_what_is_true_of_every_number_in_it(one, other, is_exact):
    x, y = Enclosure(*one), other[0] if is_exact else Enclosure(*other)
    grid = [F(n, 12) for n in range(-24, 25)]
    xs = [a for a in grid if one[0] <= a <= one[1]]
    ys = [y] if is_exact else [b for b in grid if other[0] <= b <= other[1]]
    for power in (1, 2, 3):
        assert ((x**power).lower, (x**power).upper) == (min(a**power for a in xs),
                                                        max(a**power for a in xs))
    for left, right, pairs in ((x, y, [(a, b) for a in xs for b in ys]),
                               (y, x, [(b, a) for a in xs for b in ys])):
        for compare in COMPARISONS:
            truths = {compare(a, b) for a, b in pairs}
            if len(truths) == 1:
                assert {compare(left, right)} == truths
            else:
                pytest.raises(rmdp.Undecided, compare, left, right)
        for combine in (operator.add, operator.sub, operator.mul, operator.truediv):
            if combine is operator.truediv and any(b == 0 for _, b in pairs):
                pytest.raises((rmdp.Undecided, ZeroDivisionError), combine, left, right)
                continue
            found, truths = combine(left, right), [combine(a, b) for a, b in pairs]
            assert (getattr(found, "lower", found), getattr(found, "upper", found)) \
                == (min(truths), max(truths))
