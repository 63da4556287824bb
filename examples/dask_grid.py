"""A grid of solves and a large audit, on a Dask cluster that runs on this machine.

pip install distributed
"""
from __future__ import annotations

from typing import Any

import numpy as np
from distributed import Client

import rmdp

RADII = [0, 0.1, [0, 0.1, 0.2]]  # The last has a radius for each state.
DISCOUNTS = [0.5, 0.9]


def hasty_solver(model: rmdp.Model) -> Any:
    """Value iteration for plain MDPs, which stops too soon."""
    P, R, _ = model.arrays()
    v = np.zeros(model.states)
    for _ in range(50):
        v = (R + 0.9 * (P @ v).T).max(axis=1)
    return v


def solve_grid(client: Any, model: rmdp.Model) -> None:
    # The cluster shares out the cores, so each solve keeps to one.
    grid = [(radius, discount) for radius in RADII for discount in DISCOUNTS]
    futures = [client.submit(rmdp.solve, model, radius=radius, discount=discount, threads=1)
               for radius, discount in grid]
    for (radius, discount), result in zip(grid, client.gather(futures)):
        proved = "verified" if rmdp.verify(model, result) else "not verified"
        print(f"radius {radius}, discount {discount}: {result.value[0]:.6g}, {proved}")


def audit_in_parts(client: Any) -> None:
    futures = [client.submit(rmdp.audit_solver, hasty_solver, discount=0.9, radius=0, seed=seed)
               for seed in range(4)]
    failures = [found for found in client.gather(futures) if not found.passed]
    print(f"{len(failures)} of {len(futures)} audits failed")
    for found in failures[:1]:
        print(found)


if __name__ == "__main__":
    forest = rmdp.Model([[[0.1, 0.9, 0], [0.1, 0, 0.9], [0.1, 0, 0.9]], [[1, 0, 0]] * 3],
                        [[0, 0], [0, 1], [4, 2]], layout="ass")
    # Dask serves status pages even without a dashboard. They too stay on the loopback address.
    with Client(  # type: ignore[no-untyped-call]
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}) as client:
        solve_grid(client, forest)
        audit_in_parts(client)
