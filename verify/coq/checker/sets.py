"""For compare.py: true and forged results under contamination, χ² and KL sets, on every question.

Each checker searches a χ² or KL ball in its own way. Their numbers differ, but by far less than
the step between two forgeries.
"""
import json
import random
import sys
from collections.abc import Iterator
from fractions import Fraction

from cases import (FORGERIES, Case, Json, Programs, borderline, forge, give_rewards_a_sign,
                   random_model, random_policy)
from questions import any_flags, forged_triples

KINDS = ["contamination", "chi2", "kl"]
MODELS = 40


def stretch(rng: random.Random, model: Json) -> None:
    """Some rows get a tiny or a huge radius, or a rare successor."""
    for row in model["rows"]:
        if rng.random() < 0.3:
            curved = model["set"] != "contamination"
            row["radius"] = rng.choice(["1e-12", "3", "1000"] if curved else ["1e-12"])
        first, *others = row["next"]
        if others and rng.random() < 0.1:
            both = Fraction(row["next"][first]) + Fraction(row["next"][others[0]])
            rare = Fraction(1, 10 ** rng.choice([15, 40]))
            row["next"].update({first: str(rare), others[0]: str(both - rare)})


def with_other_sets(rng: random.Random, model: Json, true: Json) -> Iterator[tuple[Json, Json]]:
    """The result, as one about slightly other radii, and about another kind of set."""
    most = Fraction(1 if model["set"] == "contamination" else 2000)
    for factor in (1 - Fraction(1, 10 ** rng.randint(1, 9)), 1 + Fraction(1, 10 ** 6)):
        rows = [{**row, "radius": str(min(most, Fraction(row["radius"]) * factor))}
                for row in model["rows"]]
        yield {**model, "rows": rows}, true
    kind = rng.choice([kind for kind in ["tv", *KINDS] if kind != model["set"]])
    if kind in ("chi2", "kl") or all(Fraction(row["radius"]) <= 1 for row in model["rows"]):
        yield model, {**true, "problem": {**true["problem"], "set": kind}}


def set_cases(programs: Programs, kind: str) -> Iterator[Case]:
    rng = random.Random(kind)
    for _ in range(MODELS):
        model: Json = {**random_model(rng, intervals=False), "set": kind}
        stretch(rng, model)
        flags = any_flags(rng, model["states"])
        if "--arrive" in flags:
            give_rewards_a_sign(rng, model, 1)
        flags += ["--arith", rng.choice(["exact" if kind == "contamination" else "double",
                                         "double", "mpfr"])]
        policy = programs.write("policy.json", random_policy(rng, model))
        for chance, more in [(0.5, ["--minimize"]), (0.4, ["--nature", "best"]),
                             (0.3, ["--policy", str(policy)]), (0.2, ["--relative"])]:
            if rng.random() < chance:
                flags += more
        path = programs.write("model.json", model)
        # A result that misses its tolerance has true bounds all the same.
        true = programs.solve(path, flags, statuses=(0, 3))

        def accepted(result: Json) -> bool:
            return programs.verify(path, result)

        if not accepted(true):
            sys.exit(f"rmdp-verify rejects a true result:\n{json.dumps(model)}\n{json.dumps(true)}")
        results = [true, *(forge(rng, model, true) for _ in range(FORGERIES))]
        results += borderline(rng, true, rng.choice(["error_bound", "policy_loss_bound"]), accepted)
        if true["problem"].keys() & {"arrive", "stay"}:
            results += forged_triples(rng, model, true, accepted)
        for its_model, result in [*((model, r) for r in results),
                                  *with_other_sets(rng, model, true)]:
            programs.write(path.name, its_model)
            yield Case(its_model, result, accepted(result), programs.theorem(path, result))
