"""The Python module beside the command, and how long its work goes without hearing Ctrl-C.

After scripts/test:  PYTHONPATH=build/python /usr/bin/python3 bench/python_module.py [speed | waits]
"""
import signal
import subprocess
import sys
import tempfile
import time
import warnings
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, Callable

import numpy as np
import scipy.sparse  # type: ignore[import]

import rmdp

PROGRAM = Path(__file__).resolve().parents[1] / "build/rmdp"
# Each has about 3 million transitions.
MODELS = ["random --states 100000 --actions 3 --successors 10", "grid --size 500",
          "tandem --size 58", "queue --size 500000"]
DISCOUNTS = [0.5, 0.99]
RADIUS = 0.02
TARGET = 1.2


def arrays_of(instance: str, folder: Path) -> tuple[Any, Any]:
    with open(folder / "model.json", "wb") as file:
        subprocess.run([str(PROGRAM), "instance", *instance.split()], stdout=file, check=True)
    return rmdp.read(folder / "model.json", radius=0).arrays(sparse=True)[:2]


def write_csv(path: Path, matrices: Any, rewards: Any) -> None:
    """In the order that the command reads fastest, and with each float's shortest decimal."""
    states, actions = rewards.shape
    by_state = np.arange(states * actions).reshape(actions, states).T.ravel()
    rows = scipy.sparse.vstack(matrices).tocsr()[by_state].tocoo()
    columns = (rows.row // actions, rows.row % actions, rows.col, rows.data,
               rewards.ravel()[rows.row])
    with open(path, "w", encoding="ascii") as file:
        file.write("state,action,next_state,prob,reward\n")
        file.writelines("%d,%d,%d,%r,%r\n" % line for line in zip(*(x.tolist() for x in columns)))


def build(matrices: Any, rewards: Any) -> rmdp.Model:
    return rmdp.Model(matrices, rewards, radius=RADIUS, support="nominal")


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def speed(instance: str, folder: Path) -> None:
    matrices, rewards = arrays_of(instance, folder)
    write_csv(folder / "model.csv", matrices, rewards)
    for discount in DISCOUNTS:
        words = [str(PROGRAM), "solve", str(folder / "model.csv"), "--json", f"--radius={RADIUS}",
                 "--support=nominal", f"--discount={discount}"]
        command = partial(subprocess.run, words, stdout=subprocess.DEVNULL,
                          stderr=subprocess.DEVNULL, check=True)
        turns = [(timed(lambda: rmdp.solve(build(matrices, rewards), discount=discount)),
                  timed(command)) for _ in range(3)]
        ours, theirs = np.min(turns, axis=0)
        print(f"{instance}, {sum(matrix.nnz for matrix in matrices)} transitions, at {discount}: "
              f"module {ours:.2f} s, command {theirs:.2f} s, ratio {ours / theirs:.2f} "
              f"(target {TARGET})", flush=True)


def longest_wait(work: Callable[[], object], patience: float = 5) -> float:
    """The longest that a signal went unheard, or that the work then took to end."""
    heard = [time.perf_counter()]

    def hear(*_: object) -> None:
        heard.append(time.perf_counter())
        if heard[-1] > heard[0] + patience:
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise KeyboardInterrupt
    signal.signal(signal.SIGALRM, hear)
    signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
    try:
        work()
    except (KeyboardInterrupt, rmdp.LimitError):
        pass
    signal.setitimer(signal.ITIMER_REAL, 0)
    return float(np.diff([*heard, time.perf_counter()]).max())


def overrun(model: rmdp.Model, limit: float, discount: float | None) -> float:
    def solve() -> None:
        with suppress(rmdp.LimitError):
            rmdp.solve(model, discount=discount, time_limit=limit)
    return timed(solve) - limit


def waits(instance: str, folder: Path) -> None:
    matrices, rewards = arrays_of(instance, folder)
    model = build(matrices, rewards)
    result = rmdp.solve(model, discount=0.9)
    calls: dict[str, Callable[[], object]] = {
        "Model": partial(build, matrices, rewards),
        "read": partial(rmdp.read, folder / "model.json"),
        "arrays": partial(model.arrays, sparse=True), "average": partial(rmdp.solve, model),
        "reach": partial(rmdp.solve, model, reach=[1]),
        "mpfr": partial(rmdp.solve, model, discount=0.9, arith="mpfr"),
        "exact": partial(rmdp.solve, model, discount=0.9, arith="exact"),
        "verify": partial(rmdp.verify, model, result), "check": partial(rmdp.check, model),
        "audit": partial(rmdp.audit, model, discount=0.9, value=result.value * 1.1,
                         policy=result.policy * 0),
        "learn": partial(rmdp.learn, model, samples=1000)}
    print(f"{instance}: longest waits in seconds (target 1):",
          ", ".join(f"{name} {longest_wait(call):.2f}" for name, call in calls.items()))
    late = max(overrun(model, limit, discount)
               for limit in (0.01, 0.3, 1, 3) for discount in (None, 0.999))
    print(f"  past a time limit: {late:.2f}", flush=True)


def main() -> None:
    parts = {"speed": speed, "waits": waits}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    warnings.simplefilter("ignore", rmdp.Notice)
    with tempfile.TemporaryDirectory() as folder:
        for part in sys.argv[1:] or parts:
            for instance in MODELS:
                parts[part](instance, Path(folder))


if __name__ == "__main__":
    main()
