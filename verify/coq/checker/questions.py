"""For compare.py: true and forged results on horizons, arriving, staying, occupying and thresholds.

Beside the forgeries of cases.py, each question has its own. They aim at what is new in its rule.
"""
import copy
import json
import random
import sys
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from cases import (FORGERIES, Case, Json, Programs, borderline, either_side, forge,
                   give_rewards_a_sign, mend_span, random_model, random_policy, triples_in)

MODELS = 50
RELATIONS = ["<", "<=", ">=", ">"]

Accepted = Callable[[Json], bool]


class Question(NamedTuple):
    flags: Callable[[random.Random, int], list[str]]
    forgeries: Callable[[random.Random, Json, Json, Accepted], Iterator[Json]]


def random_set(rng: random.Random, states: int) -> str:
    return ",".join(map(str, rng.sample(range(states), rng.randint(1, max(1, states - 1)))))


def random_changes(rng: random.Random, model: Json, horizon: int) -> list[list[object]]:
    return [[step, s, choice] for step in range(1, min(horizon, 9))
            for s, choice in enumerate(random_policy(rng, model)) if rng.random() < 0.2]


def horizon_flags(rng: random.Random, states: int) -> list[str]:
    first, second = (random_set(rng, states) for _ in range(2))
    outcomes: list[list[str]] = [
        [], ["--discount", "6/7"], ["--until", first], ["--reach", first], ["--stay", first],
        ["--reach", first, "--avoid", second], ["--occupy", first]]
    return ["--horizon", rng.choice(["0", "1", "2", "3", "5", "8", "20"]), *rng.choice(outcomes)]


def arrive_flags(rng: random.Random, states: int) -> list[str]:
    return ["--arrive", random_set(rng, states)]


def lasting_flags(rng: random.Random, states: int) -> list[str]:
    return [rng.choice(["--stay", "--occupy"]), random_set(rng, states)]


def any_flags(rng: random.Random, states: int) -> list[str]:
    return rng.choice([horizon_flags(rng, states), horizon_flags(rng, states),
                       arrive_flags(rng, states), lasting_flags(rng, states), [],
                       ["--discount", "0.5"], ["--discount", "1"], ["--reach", "0"]])


def loosened(true: Json) -> Json:
    """Any bounds that are proved will do for this result."""
    return {**copy.deepcopy(true), "arithmetic": "double", "error_bound": "1e6",
            "policy_loss_bound": "1e6", "problem": {**true["problem"], "relative": False}}


def forged_steps(rng: random.Random, model: Json, true: Json, accepted: Accepted) -> Iterator[Json]:
    """Other policies and horizons, and so few bits that each rounding shows in the bounds."""
    problem, horizon = true["problem"], int(true["problem"]["horizon"])
    yield {**true, "problem": {**problem, "horizon": horizon + 1}}
    yield {**true, "policy_changes": None}
    changes = {"policy_changes": random_changes(rng, model, horizon) or None}
    result: Json = {**loosened(true), **changes, "witness": {"bits": rng.randint(1, 9)}}
    if problem["policy"]:
        result["problem"].update(changes)
    if problem["discount"] == "6/7" or "stay" in problem:  # These soon come to rest.
        result["problem"]["horizon"] = 2 ** 32 - 1 if problem["discount"] else 300
    for key in ("error_bound", "policy_loss_bound"):
        yield from either_side(lambda bound: {**result, key: str(bound)}, accepted, 0, 128)


def forged_triples(rng: random.Random, model: Json, true: Json, _: Accepted) -> Iterator[Json]:
    """One state's entries are drawn afresh. An infinite cost follows its level."""
    states = model["states"]
    triples = triples_in(true.get("witness", {}))
    for _draw in range(6 if triples else 0):
        result, s = loosened(true), rng.randrange(states)
        lower, upper = ({"gain": ["0"] * states, "bias": ["0"] * states, **copy.deepcopy(triple)}
                        for triple in (triples[0], triples[-1]))
        result["witness"] = {"lower": lower, "upper": upper}
        side, level = rng.choice([lower, upper]), rng.choice(["0", "1", "1", "2", "1/2", "-1"])
        match rng.randrange(4):
            case 0:
                side["bias"][s] = str(Fraction(side["bias"][s]) + Fraction(rng.randint(-4, 4), 8))
            case 1:
                upper["rank"] = [str(rng.randint(0, states)) for _ in range(states)]
            case 2:
                side["gain"][s] = level
            case _:
                lower["gain"][s] = upper["gain"][s] = level
                if "arrive" in true["problem"]:
                    result["value"][s] = "0" if level == "0" else "inf"
        yield mend_span(result)


def forged_verdicts(rng: random.Random, model: Json, true: Json,
                    accepted: Accepted) -> Iterator[Json]:
    """Bounds that equal an answer, 0 or 1, and then the very edge of what is proved."""
    def decided(result: Json, verdict: str, relation: str, bound: object) -> Json:
        threshold = {"relation": relation, "bound": str(bound)}
        return {**result, "verdict": verdict,
                "problem": {**result["problem"], "threshold": threshold}}

    answers = true.get("gain") or true["value"]
    bounds = [answers[s] for s in model["labels"]["init"] if "inf" not in answers[s]] or ["7"]
    for relation in RELATIONS:
        yield decided(true, rng.choice(["holds", "refuted"]), relation, rng.choice(bounds))
    yield decided(true, "undecided", rng.choice(RELATIONS), 0)
    blurred = loosened(true)
    if "horizon" in true["problem"]:
        blurred["witness"] = {"bits": rng.randint(1, 4)}
    for triple in triples_in(blurred.get("witness", {})):
        if true["problem"].keys() & {"reach", "stay", "occupy"}:  # Its bounds may leave [0, 1].
            triple["bias"] = [str(Fraction(x) + Fraction(rng.randint(-4, 4), 4))
                              for x in triple.get("bias") or [0] * model["states"]]
    for case in [("holds", "<=", 1), ("holds", ">=", 0), ("refuted", ">", 1), ("refuted", "<", 0)]:
        yield decided(blurred, *case)
    verdict, relation = rng.choice(["holds", "refuted"]), rng.choice(RELATIONS)
    easy = 128 if ("<" in relation) == (verdict == "holds") else -128
    yield from either_side(lambda x: decided(blurred, verdict, relation, x), accepted, -easy, easy)


QUESTIONS = {"with a horizon": Question(horizon_flags, forged_steps),
             "on arriving": Question(arrive_flags, forged_triples),
             "on staying and occupying": Question(lasting_flags, forged_triples),
             "with a threshold": Question(any_flags, forged_verdicts)}


def question_cases(programs: Programs, name: str) -> Iterator[Case]:
    rng, question = random.Random(name), QUESTIONS[name]
    for i in range(MODELS):
        model = random_model(rng, intervals=i % 3 == 0)
        states = model["states"]
        model["labels"] = {"init": rng.sample(range(states), min(states, rng.randint(1, 2)))}
        flags = question.flags(rng, states)
        policy: Json = {"policy": random_policy(rng, model)}
        if "--arrive" in flags:
            give_rewards_a_sign(rng, model, 1)
        if "--horizon" in flags:
            policy["policy_changes"] = random_changes(rng, model, int(flags[1]))
        flags += ["--arith", rng.choice(["exact", "exact", "double", "mpfr"])]
        for chance, more in [(0.5, ["--minimize"]), (0.4, ["--nature", "best"]),
                             (0.3, ["--policy", str(programs.write("policy.json", policy))]),
                             (0.2, ["--relative"])]:
            if rng.random() < chance:
                flags += more
        path = programs.write("model.json", model)
        true = programs.solve(path, flags)
        if not programs.verify(path, true):
            sys.exit(f"rmdp-verify rejects a true result:\n{json.dumps(model)}\n{json.dumps(true)}")

        def accepted(result: Json) -> bool:
            return programs.verify(path, result)

        results = [true, *question.forgeries(rng, model, true, accepted)]
        if question.forgeries is not forged_verdicts:
            results += [forge(rng, model, true) for _ in range(FORGERIES)]
            results += borderline(rng, true, rng.choice(["error_bound", "policy_loss_bound"]),
                                  accepted)
        for result in results:
            yield Case(model, result, accepted(result), programs.theorem(path, result))
