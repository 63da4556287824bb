"""Long work, threads and exhausted memory. bench/python_module.py measures how soon work stops."""
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import rmdp
from solvers import dense_random, value_iteration, walk

pytestmark = pytest.mark.filterwarnings("ignore::rmdp.Notice")

# Each takes minutes, if nothing stops it.
ENDLESS = [
    "rmdp.solve(model, arith='exact')", "rmdp.check(model, arith='exact')",
    "rmdp.audit(model, value=0.5, arith='exact')", "rmdp.learn(model, samples=1e9, arith='exact')",
    "rmdp.audit_solver(rmdp.solve, cases=10**9)"]


@pytest.mark.parametrize("call", ENDLESS)
def test_ctrl_c_ends_the_work_and_its_threads(python, call):
    """Another thread sends the signal, which it can only do if the lock is free."""
    assert python(f"""
import os, signal, threading, time, rmdp, solvers
signal.signal(signal.SIGINT, signal.default_int_handler)
threads = os.listdir("/proc/self/task")
model = solvers.dense_random(400)
timer = threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT))
timer.start()
try:
    {call}
except KeyboardInterrupt:
    timer.join()
    time.sleep(0.2)
    print(os.listdir("/proc/self/task") == threads, *rmdp.solve(rmdp.Model([[1]], [7])).exact)
""") == "True 7\n"


@pytest.mark.parametrize("call", ENDLESS[1:])
def test_a_time_limit_raises(call):
    with pytest.raises(rmdp.LimitError, match="the time limit was reached"):
        eval(call[:-1] + ", time_limit=0.1)", {"rmdp": rmdp, "model": dense_random(400)})


def test_a_time_limit_leaves_a_solve_with_a_true_bound():
    model = dense_random(400)
    result = rmdp.solve(model, discount=0.9, arith="exact", time_limit=0.2)
    assert not result.complete
    truth = value_iteration(model, sweeps=300)["value"]
    assert abs(result.value - truth).max() <= result.error_bound + 1e-11
    assert rmdp.verify(model, result)


def test_the_shortest_limit_leaves_a_large_solve_with_a_bound():
    model = walk((320, 320))
    result = rmdp.solve(model, discount=0.999, time_limit=1e-6)
    assert not result.complete
    assert rmdp.verify(model, result)


def test_threads_may_share_a_model():
    model = walk((80, 80))
    alone = rmdp.solve(model, discount=0.5, threads=1).exact
    with ThreadPoolExecutor(4) as pool:
        for result in pool.map(lambda _: rmdp.solve(model, discount=0.5), range(24)):
            assert result.exact == alone
    assert threading.active_count() == 1


@pytest.mark.parametrize("call", [
    "rmdp.solve(model, discount=0.5, arith='double')", ENDLESS[0], ENDLESS[-1]])
def test_the_interpreter_may_end_while_a_daemon_thread_works(python, call):
    assert python(f"""
import threading, time, rmdp, solvers
model = solvers.dense_random(200)
def work():
    while True:
        {call}
threading.Thread(target=work, daemon=True).start()
time.sleep(0.3)
print("done")
""") == "done\n"


def test_exhausted_memory_is_an_exception(python):
    assert python("""
import resource, rmdp, solvers
model = solvers.walk((60, 60))
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
for spare in range(20, 100, 16):
    resource.setrlimit(resource.RLIMIT_AS, (used + spare * 2**20, resource.RLIM_INFINITY))
    try:
        rmdp.solve(model, discount=0.5, arith="mpfr", digits=100_000, threads=1)
    except MemoryError:
        print("refused", *rmdp.solve(rmdp.Model([[1]], [7])).exact)
""") == "refused 7\n" * 5


def test_memory_that_runs_out_among_many_fractions_is_an_exception(python):
    """No forecast sees this coming, so the work must stop within the reserve."""
    assert python("""
import resource, rmdp, solvers
model = solvers.dense_random(300)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
for spare in range(4, 16, 3):
    resource.setrlimit(resource.RLIMIT_AS, (used + spare * 2**20, resource.RLIM_INFINITY))
    try:
        rmdp.solve(model, discount=0.9, arith="exact")
    except MemoryError:
        print("refused", *rmdp.solve(rmdp.Model([[1]], [7])).exact)
""") == "refused 7\n" * 4
