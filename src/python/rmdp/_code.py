"""A small model as Python that can be pasted, and that makes the very same model."""
from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

from ._model import Model


def _literal(x: Fraction | float) -> str:
    if x == -math.inf:
        return "-np.inf"
    exact = Fraction(x)
    if Fraction(repr(float(exact))) == exact:
        return repr(float(exact))
    return f"Fraction({exact.numerator}, {exact.denominator})"


def _nested(array: Any, indent: int) -> str:
    if array.ndim == 1:
        return "[" + ", ".join(map(_literal, array)) + "]"
    between = ",\n" + " " * (indent + 1)
    return "[" + between.join(_nested(part, indent + 1) for part in array) + "]"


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
