"""One line for a test suite: `rmdp.testing.assert_solves(my_solver, discount=0.9)`."""
from __future__ import annotations

from typing import Any

from ._audit_solver import Solver, audit_solver

__all__ = ["assert_solves"]


def assert_solves(solver: Solver, **options: Any) -> None:
    """Runs `rmdp.audit_solver`, whose keywords it takes.

    Raises:
        AssertionError: The solver failed. The message has the causes, the diagnosis, and the shrunk
            model as arrays that can be pasted. An exception of the solver's is its cause.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line.
    found = audit_solver(solver, **options)
    if not found.passed:
        raise AssertionError(str(found)) from found.exception
