"""Judging a solver, on generated models."""
from __future__ import annotations

import pickle
import traceback
from dataclasses import dataclass, field, replace
from typing import Any, Callable, Mapping

from . import _core
from ._arguments import (SETS, SUPPORTS, Number, at_least, flag, limits, one_of, printable,
                         radius_of, refuse, share, whole)
from ._arrays import listed_states
from ._audit import PARTS, Audit, answer
from ._code import code_of
from ._errors import InputError, announce
from ._model import Model
from ._question import Constants, Question, States
from ._radii import has_axes
from ._solve import Result
from ._wording import counted

Solver = Callable[[Model], object]


def _words(error: BaseException) -> str:
    return printable("".join(traceback.format_exception_only(type(error), error)).strip())


def _portable(error: BaseException | None) -> BaseException | None:
    """A finding must not be lost on its way back from another process."""
    if error is None:
        return None
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:  # The solver's own class may raise anything.
        return RuntimeError(_words(error))
    return error


@dataclass(frozen=True, repr=False)
class SolverAudit:
    """What `audit_solver` found. It is true only if the solver passed.

    Attributes:
        cases: How many models were generated. The first failure ends the audit.
        fault: "wrong-answer", "crash" or "unreadable". This and the rest are None after a pass.
        audit: The judgement on `model`, with its causes and its diagnosis.
        model: The simplest model found on which the solver has that fault.
        original: The model as it was generated.
        kind: Its kind, such as "periodic".
        exception: What the solver raised on `model`, if it crashed. A copy or a pickle of one
            that cannot be pickled has a `RuntimeError` with its words.
    """

    cases: int
    fault: str | None = None
    audit: Audit | None = None
    model: Model | None = None
    original: Model | None = None
    kind: str | None = None
    exception: BaseException | None = field(default=None, compare=False)

    @property
    def passed(self) -> bool:
        """Whether every answer passed."""
        return self.fault is None

    @property
    def verdict(self) -> str:
        """Either "pass" or "fail". Only a bias can leave it "undecided"."""
        return "pass" if self.audit is None else self.audit.verdict

    @property
    def code(self) -> str | None:
        """Python that makes `model` again, exactly, from arrays."""
        return None if self.model is None else code_of(self.model)

    def __bool__(self) -> bool:
        return self.passed

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "exception": _portable(self.exception)}

    def __str__(self) -> str:
        if self.original is None:
            return f"pass on {counted(self.cases, 'model')}"
        return (f"{self.audit}\nCase {self.cases} ({self.kind}), shrunk from "
                f"{counted(self.original.states, 'state')} to this model:\n{self.code}")

    def __repr__(self) -> str:
        if self.audit is None:
            return f"<rmdp.SolverAudit: {self}>"
        return f"<rmdp.SolverAudit: fail on case {self.cases}; {'; '.join(self.audit.causes)}>"


class _SolverUnderTest:
    """Calls the solver for the library, and keeps what went wrong on each model."""

    def __init__(self, solver: Solver, asked: dict[str, Any]) -> None:
        self._solver, self._asked = solver, asked
        self.raised: dict[Model, BaseException] = {}
        self.unreadable: dict[Model, str] = {}
        self.notices: list[str] = []

    def __call__(self, core: _core.Model) -> dict[str, Any] | str:
        model = Model._of(core)
        try:
            reply = self._solver(model)
        except (Exception, SystemExit) as error:
            self.raised.setdefault(model, error)
            return _words(error)
        try:
            return answer(model, self._asked, self._parts(reply), self.notices.extend)
        except InputError as error:
            self.unreadable.setdefault(model, f"the answer cannot be read: {error}")
            return dict.fromkeys(PARTS)

    def _parts(self, reply: object) -> Mapping[str, object]:
        if isinstance(reply, Result):
            reply = reply._answer()
        if isinstance(reply, tuple) and any(hasattr(part, "__len__") for part in reply):
            raise InputError("it is a tuple; return the values, or a dict with the keys 'value' "
                             "and 'policy'")
        parts = reply if isinstance(reply, Mapping) else {"value": reply}
        # A policy must not pass in the place of values that were lost or misnamed.
        lacks_values = parts.get("value") is None and parts.get("gain") is None
        if lacks_values and ("value" in parts or "gain" in parts):
            raise InputError("there is no value, only None")
        for key in (key for key in parts if key not in PARTS):
            if lacks_values:
                raise refuse("a key", key, "is not one of " + ", ".join(map(repr, PARTS)))
            if hasattr(parts[key], "__len__") and not isinstance(parts[key], str):
                self.notices.append(f"the key {key!r} of the solver's answers was not judged")
        return parts


def audit_solver(solver: Solver, *, discount: Number | None = None, reach: States | None = None,
                 avoid: States | None = None, until: States | None = None, minimize: bool = False,
                 nature: str = "worst", relative: bool = False, cases: int = 100, seed: int = 0,
                 tolerance: Number | None = None, diagnosis: bool = True, shrink_runs: int = 1000,
                 max_states: int = 8, max_actions: int = 3, radius: Number | None = None,
                 support: str = "full", widen: Number | None = None, intervals: bool = False,
                 one_radius: bool = False, unichain: bool = False, proper: bool = False,
                 well_scaled: bool = False, any_rewards: bool = False,
                 with_transition_rewards: bool = False, uneven_actions: bool = False,
                 time_limit: Number | None = None, average: bool = False,
                 horizon: int | None = None, arrive: States | None = None,
                 stay: States | None = None, occupy: States | None = None,
                 property: str | None = None, const: Constants | None = None,
                 set: str = "tv") -> SolverAudit:
    """Holds a solver to proved solves of generated models, and shrinks a failure.

    The question is asked as in `solve`, by `discount` to `relative` and `average` to `const`. The
    solver finds each set in `model.labels`: a list under the keyword's name, and a name under
    itself, which then stands for every fifth state. If a model has none of a list's states, its
    last state stands in. Each set of a property is one such name.

    Args:
        solver: Takes a `Model`. Returns each state's value, or a dict with some of the keys
            "value", "policy", "bias", "gain", "q", "lower" and "upper". An exception that it raises
            is a finding.
        cases: How many models to generate.
        seed: Of the generated models.
        tolerance: The largest error that passes. By default, 1e-6 of each entry's own size.
        diagnosis: Look for the reason of a failure.
        shrink_runs: The most calls of the solver that are spent on shrinking.
        max_states: The most states of a model, up to 200.
        max_actions: The most actions of a state, up to 20.
        radius: That of every row. By default radii are drawn, so give 0 for a plain MDP solver.
        set: What the radii measure: "tv", "kl", "chi2" or "contamination".
        support: "full" or "nominal".
        widen: Generate intervals of this width.
        intervals: Generate intervals of drawn widths, in place of balls.
        one_radius: The rows of a model share their radius.
        unichain: Only models with one recurrent class, whatever the agent and nature do.
        proper: Only models in which every run comes to state 0.
        well_scaled: No tiny probabilities, near ties or large spans.
        any_rewards: Rewards from -100 to 100. By default they lie between 0 and 1.
        with_transition_rewards: Generate rewards on transitions too.
        uneven_actions: States may differ in how many actions they have.
        time_limit: After so many seconds, raise `LimitError`. It does not stop a running solver.
    """
    if not callable(solver):
        raise refuse("solver", solver, "is not a function")
    most_states = whole("max_states", max_states, 1, 200) or 8
    labels: dict[str, list[int]] = {}

    def labelled(name: str, given: object) -> list[int]:
        if not isinstance(given, str):
            return labels.setdefault(name, listed_states(name, given, most_states))
        if not given.isidentifier():
            raise InputError(f"{name}: generated models take one name, or a list of states")
        return labels.setdefault(given, list(range(len(labels), most_states, 5)))

    kind = one_of("set", set, SETS) or "tv"
    if has_axes(radius):
        raise InputError("radius: generated models differ in size, so give one number; by default "
                         "each of their rows has its own")
    ball, width = radius_of(kind, radius), share("widen", widen)
    if ball and width is not None:
        raise InputError("widen: a model with a positive radius cannot be widened")
    flags = {"one_radius": one_radius, "unichain": unichain, "proper": proper,
             "well_scaled": well_scaled, "any_rewards": any_rewards,
             "with_transition_rewards": with_transition_rewards, "uneven_actions": uneven_actions}
    settings = {
        **{name: flag(name, given) for name, given in flags.items()}, "labels": labels,
        "max_states": most_states, "max_actions": whole("max_actions", max_actions, 1, 20),
        "radius": ball if width is None else width, "set": kind,
        "intervals": flag("intervals", intervals) or width is not None,
        "nominal": one_of("support", support, SUPPORTS) == "nominal",
        "cases": whole("cases", cases, 1), "seed": whole("seed", seed),
        "shrink_runs": whole("shrink_runs", shrink_runs),
        "tolerance": at_least("tolerance", tolerance, 0), "diagnose": flag("diagnosis", diagnosis)}

    def read_property(text: str, constants: str) -> dict[str, Any]:
        fields, settings["labels"] = _core.generated_fields(settings, text, constants)
        return fields

    question = Question(discount, average, horizon, reach, avoid, until, arrive, stay, occupy,
                        minimize, nature, relative, property, const)
    asked = question.fields(labelled, read_property)
    tested = _SolverUnderTest(solver, asked)
    found = _core.audit_solver(tested, asked, settings, limits(time_limit, None))
    announce(dict.fromkeys(tested.notices))
    failure = found["failure"]
    if failure is None:
        return SolverAudit(found["cases"])
    model, fault = Model._of(failure["model"]), failure["fault"]
    judged = Audit._of(failure["audit"])
    raised = tested.raised[model] if fault == "crash" else None
    if fault == "unreadable" and model in tested.unreadable:
        judged = replace(judged, causes=(tested.unreadable[model],))
    return SolverAudit(found["cases"], fault, judged, model, Model._of(failure["original"]),
                       failure["kind"], raised)
