"""Solvers and models for the tests, written without rmdp's help."""
import numpy as np
import scipy.sparse

import rmdp


def value_iteration(model, discount=0.9, sweeps=400, share_of_radius=1):
    """Under full support, nature moves mass from the best states to the worst."""
    p, r, radius = model.arrays()
    v = np.zeros(model.states)
    for _ in range(sweeps):
        order = np.argsort(-v)
        given = np.minimum(p[..., order].cumsum(-1), share_of_radius * radius.T[..., None])
        q = r + discount * (p @ v - np.diff(given, prepend=0) @ (v[order] - v.min())).T
        v = q.max(1)
    return {"value": v, "policy": q.argmax(1)}


def walk(shape, radius=0.01):
    """A slow random walk on a torus, with two drifts to choose from."""
    cells = np.arange(np.prod(shape)).reshape(shape)
    steps = [np.roll(cells, by, axis).ravel() for axis in range(len(shape)) for by in (1, -1)]
    matrices = []
    for drift in (0.05, -0.05):
        chances = np.array([0.5 + drift, 0.5 - drift] * len(shape)) / len(shape)
        matrices.append(scipy.sparse.csr_matrix((
            np.repeat(chances, cells.size),
            (np.tile(cells.ravel(), len(steps)), np.concatenate(steps)))))
    rewards = np.random.default_rng(1).integers(0, 1000, (cells.size, 2)) / 1000
    return rmdp.Model(matrices, rewards, radius=radius, support="nominal")


def dense_random(states):
    random = np.random.default_rng(1)
    return rmdp.Model(random.dirichlet(np.ones(states), (2, states)), random.random((states, 2)),
                      radius=0.1)
