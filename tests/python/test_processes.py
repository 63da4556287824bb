"""Work is sent to other processes, and its results come back."""
import multiprocessing
import subprocess
import sys
from fractions import Fraction as F
from functools import partial

import pytest

import rmdp
from solvers import value_iteration, walk

VALUES = [F(185, 32), F(135, 32)]


@pytest.mark.parametrize("method", ["spawn", "fork"])
@pytest.mark.filterwarnings("ignore:.*use of fork")
def test_multiprocessing(machine, method):
    # This solve uses threads, which must not hang the children of a fork.
    large = walk((200, 200))
    here = rmdp.solve(large, discount=0.9)
    halved = partial(value_iteration, share_of_radius=0.5)
    with multiprocessing.get_context(method).Pool(2) as pool:
        small, there = pool.map_async(partial(rmdp.solve, discount=0.9), [machine, large]).get(300)
        found = pool.apply(rmdp.audit_solver, (halved,), {"discount": 0.9})
        with pytest.raises(rmdp.InputError, match="discount: 2"):
            pool.apply(rmdp.solve, (machine,), {"discount": 2})
    assert small.exact == VALUES and rmdp.verify(machine, small) and there == here
    assert not rmdp.audit(found.model, discount=0.9, **halved(found.model))


def test_joblib(machine):
    joblib = pytest.importorskip("joblib")
    results = joblib.Parallel(2)(joblib.delayed(rmdp.solve)(machine, discount=0.9, radius=radius)
                                 for radius in (0.1, [0.1, 0.1]))
    assert [result.exact for result in results] == [VALUES] * 2
    before = joblib.hash(machine)
    assert machine.actions == 1 and joblib.hash(machine) == before


def test_the_example_on_dask(source):
    pytest.importorskip("distributed")
    printed = subprocess.check_output([sys.executable, source / "examples/dask_grid.py"], text=True,
                                      timeout=300)
    assert "radius 0, discount 0.9: 26.244, verified" in printed
    assert "radius 0.1, discount 0.9: 20.736, verified" in printed
    assert printed.count(", verified") == 6
    assert "4 of 4 audits failed" in printed and "stopped after 50 sweeps" in printed
