"""For compare.py: the programs to run, seeded random models, and ways to forge a result.

A forgery keeps its span, its least bias and the name of its arithmetic right, since the theorem
speaks of the bounds alone.
"""
import copy
import json
import os
import random
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

Json = dict[str, Any]

ROOT = Path(__file__).resolve().parents[3]
FORGERIES = 4


@dataclass
class Case:
    model: Json
    result: Json
    accepted: bool  # By rmdp-verify.
    theorem: str


@dataclass
class Programs:
    folder: Path
    products: Path
    scratch: Path

    def write(self, name: str, content: object) -> Path:
        path = self.scratch / name
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        return path

    def rmdp(self, *words: str | Path, statuses: tuple[int, ...] = (0,)) -> str:
        run = subprocess.run([self.folder / "rmdp", *words], capture_output=True, text=True)
        if run.returncode not in statuses:
            sys.exit(f"rmdp {words[0]} failed: {run.stderr}")
        return run.stdout

    def solve(self, model: Path, flags: list[str], statuses: tuple[int, ...] = (0,)) -> Json:
        result: Json = json.loads(self.rmdp("solve", model, "--json", *flags, statuses=statuses))
        return result

    def theorem(self, model: Path, result: Json) -> str:
        return self.rmdp("theorem", model, self.write("result.json", result))

    def objection(self, model: Path, result: Json) -> str | None:
        """Why rmdp-verify rejects the result, if it does."""
        words = [self.folder / "rmdp-verify", model, self.write("result.json", result)]
        run = subprocess.run(words, capture_output=True, text=True)
        if run.returncode not in (0, 1):
            sys.exit(f"rmdp-verify gave no verdict: {run.stdout}{run.stderr}")
        return run.stdout + run.stderr if run.returncode else None

    def verify(self, model: Path, result: Json) -> bool:
        return self.objection(model, result) is None

    def extracted(self, theorem: str) -> bool:
        run = subprocess.run([self.products / "checker"], input=theorem, capture_output=True,
                             text=True)
        if run.returncode not in (0, 1):
            sys.exit(f"The extracted checker gave no verdict: {run.stderr}{theorem}")
        return run.returncode == 0

    def expect(self, status: int, script: str, *words: str | Path) -> str:
        run = subprocess.run([ROOT / "scripts" / script, *words], capture_output=True, text=True,
                             env={**os.environ, "RMDP_PROGRAMS": str(self.folder)})
        if (run.returncode, "Accepted." in run.stdout) != (status, status == 0):
            sys.exit(f"{run.args} should exit with {status}:\n{run.stdout}{run.stderr}")
        return run.stdout


def random_mix(rng: random.Random, options: int) -> dict[str, str]:
    chosen = rng.sample(range(options), min(options, rng.choice([1, 1, 2, 2, 3, 4])))
    weights = [rng.randint(1, 6) for _ in chosen]
    return {str(i): str(Fraction(w, sum(weights))) for i, w in zip(chosen, weights)}


def random_model(rng: random.Random, intervals: bool) -> Json:
    """Few successors and many radii of 0 make ties and several gains common."""
    states = rng.randint(1, 6)
    rows: list[Json] = []
    for s in range(states):
        for a in range(rng.choice([1, 2, 2, 3] if s == 0 else [0, 1, 2, 2, 3])):
            successors = {str(s): "1"} if rng.random() < 0.2 else random_mix(rng, states)
            rows.append({
                "state": s, "action": a, "next": successors,
                "reward": str(Fraction(rng.randint(-4, 8), 4)),
                "radius": rng.choice(["0", "0", "0.05", "1/3", "0.9", "1"]),
                "transition_rewards": {t: rng.randint(-2, 2) for t in successors
                                       if rng.random() < 0.3}})
    idle = rng.random() < 0.3
    for row in rows:
        if idle and rng.random() < 0.7:
            row.update(reward="0", transition_rewards={})
        if intervals and rng.random() < 0.6:
            width = Fraction(rng.choice([1, 5, 10]), 20)
            row.update(radius="0", next={
                t: [str(max(Fraction(p) - width, Fraction(0))),
                    str(min(Fraction(p) + width, Fraction(1)))] for t, p in row["next"].items()})
    return {"states": states, "support": rng.choice(["full", "nominal", "nominal"]), "rows": rows}


def random_policy(rng: random.Random, model: Json) -> list[object]:
    counts = [sum(row["state"] == s for row in model["rows"]) for s in range(model["states"])]
    return [random_mix(rng, count) if count else -1 for count in counts]


def give_rewards_a_sign(rng: random.Random, model: Json, sign: int) -> None:
    """Many become 0, so that ranks have to lead to the others."""
    for row in model["rows"]:
        row["reward"] = str(sign * abs(Fraction(row["reward"])) * (rng.random() < 0.4))
        row["transition_rewards"] = {t: sign * abs(x) for t, x in row["transition_rewards"].items()}


def random_flags(rng: random.Random, policy: Path, states: int, intervals: bool) -> list[str]:
    first, second = (str(rng.randrange(states)) for _ in range(2))
    flags = ["--arith", rng.choice(["exact", "double", "mpfr"])]
    flags += rng.choice([[], ["--discount", rng.choice(["0.5", "6/7", "0.999"])],
                         ["--discount", "1"], ["--reach", first],
                         ["--reach", first, "--avoid", second]])
    sets = rng.choice([["--radius", "0"], ["--radius", "0.1"], ["--radius", "0", "--widen", "0.1"]])
    for chance, more in [(0.4, ["--minimize"]), (0.3, ["--policy", str(policy)]),
                         (0 if intervals else 0.3, sets), (0.3, ["--until", second]),
                         (0.3, ["--nature", "best"]), (0.2, ["--relative"]),
                         (0.2, ["--support", rng.choice(["full", "nominal"])])]:
        if rng.random() < chance:
            flags += more
    return flags


def lists_in(node: object) -> list[list[str]]:
    """Every vector of a witness, at any depth, but for its ranks."""
    if isinstance(node, dict):
        return [vector for key, part in node.items() if key != "rank" for vector in lists_in(part)]
    return [node] if isinstance(node, list) else []


def triples_in(witness: Json) -> list[Json]:
    return [witness[key] for key in ("lower", "upper", "both") if key in witness]


def needs_witness(problem: Json) -> bool:
    asked = problem.keys() & {"reach", "stay", "arrive", "horizon"}
    return bool(asked) or problem["discount"] == "1"


def change_a_rank(rng: random.Random, witness: Json) -> None:
    for triple in triples_in(witness):
        if "rank" in triple:
            triple["rank"][rng.randrange(len(triple["rank"]))] = rng.randint(0, 3)


def share_one_vector(result: Json) -> None:
    """Writes the witness in the form with `vector`, which stored results have."""
    triples = triples_in(result.get("witness", {}))
    if triples and "bias" in triples[0]:
        gains = {"lower_gain": triples[0].get("gain"), "upper_gain": triples[-1].get("gain")}
        result["witness"] = {"vector": triples[0]["bias"], **{k: z for k, z in gains.items() if z}}


def nudge(rng: random.Random, vector: list[str]) -> None:
    s = rng.randrange(len(vector))
    step = Fraction(rng.choice([-1, 1]), 10 ** rng.randint(0, 16))
    vector[s] = "0" if "inf" in str(vector[s]) else str(Fraction(vector[s]) + step)


def mend_span(result: Json) -> Json:
    vector = [Fraction(x) for x in result["bias" if "bias" in result else "value"]
              if "inf" not in x]
    result["span"] = str(max(vector, default=0) - min(vector, default=0))
    if "bias" in result:
        result["bias"] = [str(x - min(vector)) for x in vector]
    return result


def give_or_free_the_policy(result: Json) -> None:
    given = result["problem"]["policy"]
    for key in ("policy", "policy_changes"):
        result["problem"][key] = None if given else result.get(key)


def forge(rng: random.Random, model: Json, true: Json) -> Json:
    """One or two changes, which need not make the result false."""
    result = copy.deepcopy(true)
    problem, witness = result["problem"], result.get("witness", {})
    vectors = [result[key] for key in ("value", "gain", "bias") if key in result]
    witnessed = needs_witness(problem)
    has_balls = "widen" not in problem and not any(lists_in(row["next"]) for row in model["rows"])
    changes: list[Callable[[], object]] = [
        lambda: nudge(rng, vectors[0]),
        lambda: nudge(rng, rng.choice(vectors + lists_in(witness))),
        lambda: result.update(policy=random_policy(rng, model)),
        lambda: result.update(error_bound=rng.choice(["-1e-9", "0", "1e-14", "1"])),
        lambda: result.update(policy_loss_bound=rng.choice([None, "-1e-9", "0", "1e-14", "100"])),
        lambda: result.update(arithmetic="double" if true["arithmetic"] == "exact" else "exact"),
        lambda: None if witnessed else result.pop("witness", None),
        lambda: witness.update(lower=witness["upper"]) if "upper" in witness else None,
        lambda: change_a_rank(rng, witness),
        lambda: share_one_vector(result),
        lambda: problem.update(nature="worst" if "nature" in problem else "best"),
        lambda: problem.update(relative="relative" not in problem),
        lambda: None if problem.keys() & {"arrive", "stay", "occupy"}
        else problem.update(until=[rng.randrange(model["states"])]),
        lambda: witness.update(lower_gain=witness.get("upper_gain")) if "upper_gain" in witness
        else None,
        lambda: problem.update(minimize=not problem["minimize"]),
        lambda: problem.update(radius=rng.choice([None, "0", "0.051"])) if has_balls else None,
        lambda: problem.update(support=rng.choice(["full", "nominal"])),
        lambda: give_or_free_the_policy(result),
        lambda: None if witnessed else problem.update(discount=problem["discount"] and "0.51")]
    for change in rng.sample(changes, rng.randint(1, 2)):
        change()
    if witnessed and result["error_bound"] != "0":
        result["arithmetic"] = "double"
    return mend_span(result)


def borderline(rng: random.Random, true: Json, key: str,
               accepted: Callable[[Json], bool]) -> Iterator[Json]:
    """A blurred result, with the bound `key` a little too small and just large enough."""
    result = copy.deepcopy(true)
    result.update(arithmetic="double", error_bound="1e6", policy_loss_bound="1e6")
    witness = result.get("witness", {})
    vectors = [witness.get("vector", [])] + [part.get("bias", []) for part in triples_in(witness)]
    if needs_witness(result["problem"]) or not any(vectors):
        vectors = [result.get("bias") or result["value"]]
    for vector in vectors:
        vector[:] = [x if "inf" in x else str(Fraction(x) + Fraction(rng.randint(-99, 99), 10000))
                     for x in vector]
    mend_span(result)
    yield from either_side(lambda bound: {**result, key: str(bound)}, accepted, 0, 64)


def either_side(with_bound: Callable[[Fraction], Json], accepted: Callable[[Json], bool],
                bad: int, good: int) -> list[Json]:
    """Two results, with bounds just either side of where the verdict changes."""
    low, high = Fraction(bad), Fraction(good)
    for _ in range(28):
        middle = (low + high) / 2
        low, high = (low, middle) if accepted(with_bound(middle)) else (middle, high)
    return [with_bound(low), with_bound(high)]
