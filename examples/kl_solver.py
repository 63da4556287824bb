"""Audits robust value iteration for KL balls, and a version whose inner search stops early.

After scripts/test:  PYTHONPATH=build/python /usr/bin/python3 examples/kl_solver.py
"""
from functools import partial

import numpy as np
from numpy.typing import NDArray

import rmdp

Array = NDArray[np.float64]
DISCOUNT = 0.7


def worst_means(q: Array, v: Array, radius: Array, halvings: int) -> Array:
    """The least p @ v within each row's ball, by the dual. Bisection finds log(beta)."""
    least = np.where(q > 0, v, np.inf).min(-1)
    heights = np.where(q > 0, v - least[..., None], 0)
    log_beta, step = np.zeros(radius.shape), 16.0
    for _ in range(halvings):
        beta = np.exp(log_beta)
        weights = q * np.exp(-beta[..., None] * heights)
        total = weights.sum(-1)
        divergence = -beta * (weights * heights).sum(-1) / total - np.log(total)
        log_beta += np.where(divergence < radius, step, -step)
        step /= 2
    return np.where(radius > 0, least - (np.log(total) + radius) / beta, q @ v)


def solve(model: rmdp.Model, halvings: int) -> Array:
    q, reward, radius = model.arrays()
    v: Array = np.zeros(model.states)
    for _ in range(60):
        v = (reward + DISCOUNT * worst_means(q, v, radius.T, halvings).T).max(1)
    return v


audit = partial(rmdp.audit_solver, set="kl", discount=DISCOUNT, cases=40)
print("With 20 halvings:", audit(partial(solve, halvings=20)))
print("With 8 halvings:", audit(partial(solve, halvings=8)))
