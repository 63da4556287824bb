"""Holds rmdp-verify to the verified checker, and tries `rmdp theorem` from end to end.

Usage: compare.py PROGRAMS LIBRARY, the folders of rmdp and of the compiled Coq files.
scripts/prove runs it.

Seeded random models are solved, and each result is forged in several ways. Both checkers must give
every result the same verdict. A forgery keeps its span, its least bias and the name of its
arithmetic right, since the theorem speaks of the bounds alone. Some pairs of forgeries lie just
either side of the least bound that rmdp-verify accepts, so the two checkers must compute the same
numbers.
"""
import copy
import json
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

Json = dict[str, Any]

ROOT = Path(__file__).resolve().parents[3]
MODELS = 140
FORGERIES = 4


@dataclass
class Programs:
    folder: Path
    scratch: Path

    def write(self, name: str, content: object) -> Path:
        path = self.scratch / name
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        return path

    def rmdp(self, *words: str | Path) -> str:
        run = subprocess.run([self.folder / "rmdp", *words], capture_output=True, text=True)
        if run.returncode != 0:
            sys.exit(f"rmdp {words[0]} failed: {run.stderr}")
        return run.stdout

    def solve(self, model: Path, flags: list[str]) -> Json:
        result: Json = json.loads(self.rmdp("solve", model, "--json", *flags))
        return result

    def theorem(self, model: Path, result: Json) -> str:
        return self.rmdp("theorem", model, self.write("result.json", result))

    def verify(self, model: Path, result: Json) -> bool:
        words = [self.folder / "rmdp-verify", model, self.write("result.json", result)]
        run = subprocess.run(words, capture_output=True, text=True)
        if run.returncode not in (0, 1):
            sys.exit(f"rmdp-verify gave no verdict: {run.stdout}{run.stderr}")
        return run.returncode == 0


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
    """Every vector of a witness, at any depth."""
    if isinstance(node, dict):
        return [vector for part in node.values() for vector in lists_in(part)]
    return [node] if isinstance(node, list) else []


def nudge(rng: random.Random, vector: list[str]) -> None:
    s = rng.randrange(len(vector))
    step = Fraction(rng.choice([-1, 1]), 10 ** rng.randint(0, 16))
    vector[s] = "0" if "inf" in vector[s] else str(Fraction(vector[s]) + step)


def mend_span(result: Json) -> Json:
    vector = [Fraction(x) for x in result["bias" if "bias" in result else "value"]
              if "inf" not in x]
    result["span"] = str(max(vector, default=0) - min(vector, default=0))
    if "bias" in result:
        result["bias"] = [str(x - min(vector)) for x in vector]
    return result


def forge(rng: random.Random, model: Json, true: Json) -> Json:
    """One or two changes, which need not make the result false."""
    result = copy.deepcopy(true)
    problem, witness = result["problem"], result.get("witness", {})
    vectors = [result[key] for key in ("value", "gain", "bias") if key in result]
    needs_witness = "reach" in problem or problem["discount"] == "1"
    has_balls = "widen" not in problem and not any(lists_in(row["next"]) for row in model["rows"])
    changes: list[Callable[[], object]] = [
        lambda: nudge(rng, vectors[0]),
        lambda: nudge(rng, rng.choice(vectors + lists_in(witness))),
        lambda: result.update(policy=random_policy(rng, model)),
        lambda: result.update(error_bound=rng.choice(["-1e-9", "0", "1e-14", "1"])),
        lambda: result.update(policy_loss_bound=rng.choice([None, "-1e-9", "0", "1e-14", "100"])),
        lambda: result.update(arithmetic="double" if true["arithmetic"] == "exact" else "exact"),
        lambda: None if needs_witness else result.pop("witness", None),
        lambda: witness.update(lower=witness["upper"]) if "upper" in witness else None,
        lambda: problem.update(nature="worst" if "nature" in problem else "best"),
        lambda: problem.update(relative="relative" not in problem),
        lambda: problem.update(until=[rng.randrange(model["states"])]),
        lambda: witness.update(lower_gain=witness.get("upper_gain")) if "upper_gain" in witness
        else None,
        lambda: problem.update(minimize=not problem["minimize"]),
        lambda: problem.update(radius=rng.choice([None, "0", "0.051"])) if has_balls else None,
        lambda: problem.update(support=rng.choice(["full", "nominal"])),
        lambda: problem.update(policy=None if problem["policy"] else result["policy"]),
        lambda: None if needs_witness else problem.update(discount=problem["discount"] and "0.51")]
    for change in rng.sample(changes, rng.randint(1, 2)):
        change()
    if needs_witness and result["error_bound"] != "0":
        result["arithmetic"] = "double"
    return mend_span(result)


def borderline(rng: random.Random, true: Json, key: str,
               accepted: Callable[[Json], bool]) -> Iterator[Json]:
    """A blurred result, with the bound `key` a little too small and just large enough."""
    result = copy.deepcopy(true)
    result.update(arithmetic="double", error_bound="1e6", policy_loss_bound="1e6")
    vector = result.get("witness", {}).get("vector") or result.get("bias") or result["value"]
    vector[:] = [x if "inf" in x else str(Fraction(x) + Fraction(rng.randint(-99, 99), 10000))
                 for x in vector]
    mend_span(result)
    low, high = Fraction(0), Fraction(64)
    for _ in range(28):
        middle = (low + high) / 2
        low, high = (low, middle) if accepted({**result, key: str(middle)}) else (middle, high)
    yield from ({**result, key: str(bound)} for bound in (low, high))


def coq_verdicts(programs: Programs, library: Path, files: list[str]) -> list[bool]:
    """Runs the Gallina checker on the definitions of each file, all in one run of Coq."""
    text = "From Rmdp Require Import checker.Notation.\n"
    for i, file in enumerate(files):
        definitions = file[file.index("\nDefinition "):file.index("\nTheorem ")]
        text += f"Module Case{i}.{definitions}\n"
        text += "Eval vm_compute in accepts the_model the_question the_claim the_evidence.\n"
        text += f"End Case{i}.\n"
    cases = programs.write("Cases.v", text)
    words = ["coqc", "-q", "-noglob", "-Q", str(library), "Rmdp", str(cases)]
    printed = subprocess.run(words, stdout=subprocess.PIPE, text=True, check=True).stdout
    return [verdict == "true" for verdict in re.findall(r"= (true|false)", printed)]


def compare(programs: Programs, library: Path) -> None:
    rng = random.Random(1)
    cases: list[tuple[Json, Json, bool]] = []
    files: list[str] = []
    for i in range(MODELS):
        intervals = i % 3 == 0
        model = random_model(rng, intervals)
        path = programs.write("model.json", model)
        policy = programs.write("policy.json", random_policy(rng, model))
        true = programs.solve(path, random_flags(rng, policy, model["states"], intervals))
        if not programs.verify(path, true):
            sys.exit(f"rmdp-verify rejects a true result:\n{json.dumps(model)}\n{json.dumps(true)}")
        forged = [forge(rng, model, true) for _ in range(FORGERIES)]
        forged += borderline(rng, true, "error_bound" if i % 2 else "policy_loss_bound",
                             lambda result: programs.verify(path, result))
        for result in [true, *forged]:
            cases.append((model, result, programs.verify(path, result)))
            files.append(programs.theorem(path, result))
    verdicts = coq_verdicts(programs, library, files)
    for (model, result, expected), verdict in zip(cases, verdicts, strict=True):
        if verdict != expected:
            sys.exit(f"Only {'Coq' if verdict else 'rmdp-verify'} accepts this result:\n"
                     f"{json.dumps(model)}\n{json.dumps(result)}")
    print(f"rmdp-verify and the verified checker agree on {len(cases)} results: "
          f"{sum(verdicts)} accepted, {verdicts.count(False)} rejected.")


def prove_and_refuse(programs: Programs, model: Path, flags: list[str]) -> None:
    """scripts/prove accepts the model's result, and not with one digit of a gain changed."""
    true = programs.solve(model, flags)
    gain = true["gain"][0]
    place = min(6, len(gain) - 1)
    digit = "7" if gain[place] == "3" else "3"
    forged = {**true, "gain": [gain[:place] + digit + gain[place + 1:], *true["gain"][1:]]}
    for result, status in [(true, 0), (forged, 1)]:
        file = programs.write("claim.v", programs.theorem(model, result))
        run = subprocess.run([ROOT / "scripts/prove", file], capture_output=True, text=True)
        if run.returncode != status:
            sys.exit(f"{model.name}: scripts/prove should exit with {status}:\n{run.stderr}")
    print(f"Coq accepts the result for {model.name}, and rejects it with one digit changed.")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        programs = Programs(Path(sys.argv[1]).resolve(), Path(scratch))
        compare(programs, Path(sys.argv[2]).resolve())
        prove_and_refuse(programs, ROOT / "instances/minimum-span.json", [])
        river = ROOT.parent / "shared/public/csv/riverswim.csv"
        if river.exists():
            flags = ["--radius", "0.05", "--support", "nominal", "--arith", "double"]
            prove_and_refuse(programs, river, flags)
        else:
            print("RiverSwim is skipped, since there is no folder `shared` beside the checkout.")


if __name__ == "__main__":
    main()
