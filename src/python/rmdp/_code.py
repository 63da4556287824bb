"""A small model as Python that can be pasted, and that makes the very same model."""
from __future__ import annotations

import math
import warnings
from fractions import Fraction
from typing import Any, Callable, NamedTuple

import numpy as np

from ._errors import Notice
from ._fraction import LongFraction
from ._model import Model


def _as_float(x: Fraction) -> str | None:
    """The float that rmdp reads as this very number, if there is one."""
    return repr(float(x)) if abs(x) < 10**300 and Fraction(repr(float(x))) == x else None


def _literal(x: Fraction | float) -> str:
    if x == -math.inf:
        return "-np.inf"
    return _as_float(Fraction(x)) or repr(LongFraction(x))


def _bare_literal(x: Fraction | float) -> str:
    """It needs no import."""
    if x == -math.inf:
        return "float('-inf')"
    exact = LongFraction(x)
    if exact.denominator == 1 and abs(exact) < 2**53:
        return str(exact)
    return _as_float(exact) or repr(str(exact))


def _nested(array: Any, indent: int, literal: Callable[[Any], str] = _literal) -> str:
    if array.ndim == 0:
        return literal(array[()])
    if array.ndim == 1:
        return "[" + ", ".join(map(literal, array)) + "]"
    between = ",\n" + " " * (indent + 1)
    return "[" + between.join(_nested(part, indent + 1, literal) for part in array) + "]"


class Call(NamedTuple):
    """The keywords of `Model`: words, and arrays of Fractions."""

    keywords: dict[str, Any]

    def made(self) -> Model:
        """The model, which prints as this call."""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", Notice)  # It would say that some actions are lacking.
            model = Model(**self.keywords)
        model._call = self
        return model

    def __str__(self) -> str:
        def spelt(name: str, given: Any) -> str:
            if not isinstance(given, np.ndarray):
                return repr(given)
            return _nested(given, len(f"    {name}="), _bare_literal)

        lines = [f"    {name}={spelt(name, given)}" for name, given in self.keywords.items()]
        return "rmdp.Model(\n" + ",\n".join(lines) + ")"


def code_of(model: Model) -> str:
    p, r, radius = model.arrays(exact=True)
    by_transition = model.arrays(exact=True, transition_rewards=True)[1]
    lower, upper = model.bounds(exact=True)
    if r.ndim == 2 and ((by_transition != r.T[:, :, None]) & (upper != 0)).any():
        r = by_transition
    sets = {"lower": lower, "upper": upper} if model.has_intervals else {"radius": radius}
    lines = [f"{name} = np.array({_nested(array, len(name) + len(' = np.array('))})"
             for name, array in {"P": p, "R": r, **sets}.items()]
    keywords = ['layout="ass"', *(f"{name}={name}" for name in sets)]
    if model.set != "tv":
        keywords.append(f'set="{model.set}"')
    if model.set not in ("kl", "chi2") and (model.support == "nominal"
                                            or (r.ndim == 3 and model.radius)):
        keywords.append(f'support="{model.support}"')
    if model.labels:
        keywords.append(f"labels={model.labels}")
    imports = ["import numpy as np", "import rmdp"]
    if any("Fraction" in line for line in lines):
        imports.insert(0, "from fractions import Fraction")
    return "\n".join([*imports, *lines, f"model = rmdp.Model(P, R, {', '.join(keywords)})"])
