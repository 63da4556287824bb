"""Robust value iteration in NumPy, wrapped for an audit. Put your own solver in `solve`.

rmdp audit --solver 'python3 examples/numpy_solver.py {model} {discount}' --discount 0.9
"""
import json
import sys
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def solve(p: Array, reward: Array, radius: Array, discount: float) -> Array:
    """The action values, for p of shape (S, A, S), and reward and radius of shape (S, A)."""
    v: Array = np.zeros(len(p))
    while True:
        order = np.argsort(-v)  # Nature moves mass from the best states to the worst.
        moved = np.diff(np.minimum(p[..., order].cumsum(-1), radius[..., None]), prepend=0)
        q: Array = reward + discount * (p @ v - moved @ (v[order] - v.min()))
        if np.abs(q.max(1) - v).max() < 1e-8 * (1 - discount):  # Then the error is below 1e-8.
            return q
        v = q.max(1)


with open(sys.argv[1], encoding="utf-8") as file:
    model = json.load(file)
states: int = model["states"]
cells = [[row["reward"], row["radius"], *(row["next"].get(str(t), 0) for t in range(states))]
         for row in model["rows"]]
table = np.array([float(Fraction(x)) for row in cells for x in row]).reshape(states, -1, states + 2)
values = solve(table[..., 2:], table[..., 0], table[..., 1], float(sys.argv[2]))
print(json.dumps({"value": values.max(1).tolist(), "policy": values.argmax(1).tolist()}))
