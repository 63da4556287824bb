"""Three conjectures. Hypothesis refutes the first two, and finds no fault with the paper's Lemma 3.

pip install hypothesis pytest
pytest examples/conjectures.py
"""
from fractions import Fraction

from hypothesis import given, settings

import rmdp
from rmdp.reference import H_sigma, gains, span, values
from rmdp.strategies import discounts, models, radii

thorough = settings(max_examples=200, deadline=None)


@thorough
@given(models(radius=0.1))
def test_the_span_is_at_most_9(model: rmdp.Model) -> None:
    assert span(values(model, discount=0.99)) <= 9


@thorough
@given(models(), radii(), radii())
def test_the_gain_is_convex_in_the_radius(model: rmdp.Model, a: Fraction, b: Fraction) -> None:
    at_a, between, at_b = (gains(model, radius=radius)[0] for radius in (a, (a + b) / 2, b))
    assert between <= (at_a + at_b) / 2


@thorough
@given(models(unichain=True), discounts())
def test_lemma_3(model: rmdp.Model, discount: Fraction) -> None:
    assert span(values(model, discount=discount)) <= 2 * H_sigma(model)
