"""rmdp beside vectorised NumPy solvers for KL and χ² balls, on one thread.

After scripts/test:  PYTHONPATH=build/python /usr/bin/python3 bench/curved_sets.py [STATES]

Both sides get a model that is in memory, and must come within 1e-9 of the largest value. NumPy's
value iteration stops on the span, as ours does, and its KL search starts from the last sweep's.
"""
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray

import rmdp

Array = NDArray[np.float64]
# From the successors' probabilities and values, both (rows, successors), to each row's worst mean.
Worst = Callable[[Array, Array], Array]

PROGRAM = Path(__file__).resolve().parents[1] / "build/rmdp"
ACTIONS, SUCCESSORS, RADIUS, DISCOUNT, TOLERANCE = 4, 8, 0.1, 0.99, 1e-9


def dot(a: Array, b: Array) -> Array:
    product: Array = np.einsum("ij,ij->i", a, b)
    return product


class WorstInKl:
    """Newton's method on the logarithm of the dual parameter, for keys from 0 to 1."""

    def __init__(self) -> None:
        self.beta: Array | None = None

    def __call__(self, q: Array, v: Array) -> Array:
        least = v.min(1)
        keys = v - least[:, None]
        spread = np.maximum(keys.max(1), 1e-300)
        keys /= spread[:, None]
        beta = np.ones(len(q)) if self.beta is None else self.beta
        mean = np.zeros(len(q))
        open_rows = np.flatnonzero(dot(q, 1.0 * (keys == 0)) < np.exp(-RADIUS))
        while len(open_rows):
            k, b = keys[open_rows], beta[open_rows]
            weights = q[open_rows] * np.exp(-b[:, None] * k)
            total = weights.sum(1)
            tilted = dot(weights, k) / total
            variance = np.maximum(dot(weights * k, k) / total - tilted**2, 1e-300)
            mean[open_rows] = -(np.log(total) + RADIUS) / b
            step = np.clip((RADIUS + b * tilted + np.log(total)) / (b * b * variance), -1, 1)
            beta[open_rows] = b * np.exp(step)
            open_rows = open_rows[np.abs(step) > 1e-5]  # The dual's error is about its square.
        self.beta = beta
        worst: Array = least + spread * mean
        return worst


def worst_in_chi2(q: Array, v: Array) -> Array:
    """The closed form on each set of lowest successors, at the first whose cut is consistent."""
    order = v.argsort(1)
    q, v = np.take_along_axis(q, order, 1), np.take_along_axis(v, order, 1)
    keys = v - v[:, :1]
    mass = q.cumsum(1)
    mean = (q * keys).cumsum(1) / mass
    variance = np.maximum((q * keys * keys).cumsum(1) / mass - mean**2, 0)
    room = (1 + RADIUS) * mass - 1
    fits = room > 0
    fits[:, :-1] &= variance[:, :-1] <= room[:, :-1] * (keys[:, 1:] - mean[:, :-1])**2
    at = np.arange(len(q)), fits.argmax(1)
    worst: Array = v[:, 0] + mean[at] - np.sqrt(variance[at] * room[at])
    return worst


def iterate(q: Array, successors: NDArray[Any], rewards: Array, worst: Worst) -> tuple[Array, int]:
    v = np.zeros(rewards.shape[1])
    ahead = DISCOUNT / (1 - DISCOUNT)
    for sweeps in range(1, 10_000):
        image = (rewards + DISCOUNT * worst(q, v[successors]).reshape(rewards.shape)).max(0)
        low, high = (image - v).min(), (image - v).max()
        middle = image + ahead * (low + high) / 2
        if ahead * (high - low) / 2 <= TOLERANCE * np.abs(middle).max():
            break
        v = image
    return middle, sweeps


def main() -> None:
    states = sys.argv[1] if len(sys.argv) > 1 else "100000"
    with tempfile.NamedTemporaryFile(suffix=".json") as file:
        subprocess.run([str(PROGRAM), "instance", "random", f"--states={states}",
                        f"--actions={ACTIONS}", f"--successors={SUCCESSORS}"],
                       stdout=file, check=True)
        model = rmdp.read(file.name, radius=RADIUS)
    matrices, rewards, _ = model.arrays(sparse=True)
    q = np.concatenate([matrix.data for matrix in matrices]).reshape(-1, SUCCESSORS)
    successors = np.concatenate([matrix.indices for matrix in matrices]).reshape(q.shape)
    solvers: dict[str, Worst] = {"chi2": worst_in_chi2, "kl": WorstInKl()}
    for kind, worst in solvers.items():
        start = time.process_time()
        ours = rmdp.solve(model, set=kind, discount=DISCOUNT, threads=1).value
        between = time.process_time()
        theirs, sweeps = iterate(q, successors, rewards.T, worst)
        times = between - start, time.process_time() - between
        if np.abs(ours - theirs).max() > 3 * TOLERANCE * np.abs(ours).max():
            sys.exit(f"{kind}: the two answers differ by {np.abs(ours - theirs).max()}")
        print(f"{kind}: rmdp {times[0]:.2f} s, NumPy {times[1]:.2f} s in {sweeps} sweeps, "
              f"ratio {times[1] / times[0]:.1f}", flush=True)


if __name__ == "__main__":
    main()
