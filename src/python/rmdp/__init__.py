"""A referee for robust Markov decision processes.

>>> import rmdp
>>> model = rmdp.Model([[[0.8, 0.2], [0.4, 0.6]]], [[1], [0]], radius=0.1)
>>> rmdp.solve(model, discount=0.9).exact
[Fraction(185, 32), Fraction(135, 32)]

A float is read as its shortest decimal, so 0.9 is 9/10. Keywords have the names of the flags of
the command `rmdp`.
"""
import importlib
from typing import TYPE_CHECKING

from . import _core, reference, testing
from ._audit import Audit, Error, audit
from ._audit_solver import SolverAudit, audit_solver
from ._check import Check, Span, check
from ._curve import ActionChange, Curve, radius_curve
from ._errors import InputError, LimitError, Notice, Undecided
from ._learn import Learned, learn
from ._model import Model, read
from ._solve import BiasBounds, Result, solve, verify

__version__: str = _core.version

__all__ = [
    "ActionChange", "Audit", "BiasBounds", "Check", "Curve", "Error", "InputError", "Learned",
    "LimitError", "Model", "Notice", "Result", "SolverAudit", "Span", "Undecided", "audit",
    "audit_solver", "check", "learn", "radius_curve", "read", "reference", "solve", "testing",
    "verify",
]

# Only `strategies` needs Hypothesis, so it is imported when it is first used.
if TYPE_CHECKING:
    from . import strategies as strategies  # noqa: F401
else:
    def __getattr__(name: str) -> object:
        if name == "strategies":
            return importlib.import_module(".strategies", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
