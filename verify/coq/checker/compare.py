"""Holds rmdp-verify to the verified checker, and tries the two scripts from end to end.

Usage: compare.py PROGRAMS PRODUCTS, the folders of rmdp and of what scripts/prove has compiled.
scripts/prove runs it.

Seeded random models are solved, and each result is forged in several ways. Both checkers must give
every result the same verdict. A forgery keeps its span, its least bias and the name of its
arithmetic right, since the theorem speaks of the bounds alone. Some pairs of forgeries lie just
either side of the least bound that rmdp-verify accepts, so the two checkers must compute the same
numbers. The verified checker runs as extracted code. Coq itself runs it on a sample, which holds
the extraction and its parser to Coq's reading of the same files.
"""
import copy
import json
import os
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
COQ_TAKES_EVERY = 4


@dataclass
class Programs:
    folder: Path
    products: Path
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

    def extracted(self, theorem: str) -> bool:
        run = subprocess.run([self.products / "checker"], input=theorem, capture_output=True,
                             text=True)
        if run.returncode not in (0, 1):
            sys.exit(f"The extracted checker gave no verdict: {run.stderr}{theorem}")
        return run.returncode == 0

    def expect(self, status: int, script: str, *words: str | Path) -> None:
        run = subprocess.run([ROOT / "scripts" / script, *words], capture_output=True, text=True,
                             env={**os.environ, "RMDP_PROGRAMS": str(self.folder)})
        if (run.returncode, "Accepted." in run.stdout) != (status, status == 0):
            sys.exit(f"{run.args} should exit with {status}:\n{run.stdout}{run.stderr}")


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


def coq_verdicts(programs: Programs, files: list[str]) -> list[bool]:
    """Runs the Gallina checker on the definitions of each file, all in one run of Coq."""
    text = "From Rmdp Require Import checker.Notation.\n"
    for i, file in enumerate(files):
        definitions = file[file.index("\nDefinition "):file.index("\nTheorem ")]
        text += f"Module Case{i}.{definitions}\n"
        text += "Eval vm_compute in accepts the_model the_question the_claim the_evidence.\n"
        text += f"End Case{i}.\n"
    cases = programs.write("Cases.v", text)
    words = ["coqc", "-q", "-noglob", "-Q", str(programs.products / "Rmdp"), "Rmdp", str(cases)]
    printed = subprocess.run(words, stdout=subprocess.PIPE, text=True, check=True).stdout
    return [verdict == "true" for verdict in re.findall(r"= (true|false)", printed)]


def compare(programs: Programs) -> None:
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
    verdicts = [programs.extracted(file) for file in files]
    for (model, result, expected), verdict in zip(cases, verdicts, strict=True):
        if verdict != expected:
            sys.exit(f"Only {'the verified checker' if verdict else 'rmdp-verify'} accepts this:\n"
                     f"{json.dumps(model)}\n{json.dumps(result)}")
    print(f"rmdp-verify and the verified checker agree on {len(cases)} results: "
          f"{sum(verdicts)} accepted, {verdicts.count(False)} rejected.")
    sample = files[::COQ_TAKES_EVERY]
    for file, verdict in zip(sample, coq_verdicts(programs, sample), strict=True):
        if verdict != programs.extracted(file):
            sys.exit(f"Only {'Coq' if verdict else 'the extracted checker'} accepts this:\n{file}")
    print(f"Coq and the extracted checker agree on {len(sample)} of them.")


def with_digit_changed(true: Json) -> Json:
    gain = true["gain"][-1]
    place = min(6, len(gain) - 1)
    digit = "7" if gain[place] == "3" else "3"
    return {**true, "gain": [*true["gain"][:-1], gain[:place] + digit + gain[place + 1:]]}


def accept_and_reject(programs: Programs, model: Path, flags: list[str]) -> None:
    """Both scripts accept the model's result, and not with one digit of a gain changed."""
    true = programs.solve(model, flags)
    for result, status in [(true, 0), (with_digit_changed(true), 1)]:
        programs.expect(status, "certify", model, programs.write("result.json", result))
        programs.expect(status, "prove", programs.write("claim.v", programs.theorem(model, result)))
    print(f"Both scripts accept the result for {model.name}, and not with one digit changed.")


def certify_refuses_bad_input(programs: Programs) -> None:
    model = ROOT / "examples/two_states.json"
    result = programs.write("result.json", programs.solve(model, []))
    programs.expect(2, "certify", model)
    programs.expect(2, "certify", model, result, "--help")
    programs.expect(2, "certify", model, programs.scratch / "missing.json")
    programs.expect(2, "certify", model, programs.write("cut.json", result.read_text()[:-9]))
    programs.expect(2, "certify", ROOT / "instances/minimum-span.json", result)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        programs = Programs(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve(), Path(scratch))
        compare(programs)
        certify_refuses_bad_input(programs)
        accept_and_reject(programs, ROOT / "instances/minimum-span.json", [])
        # Another format, and so many states that a theorem's lists come in pieces.
        ring = "idstatefrom,idaction,idstateto,probability,reward\n" + "".join(
            f"{s},0,{t},0.5,{s % 7}\n" for s in range(600) for t in (0, s % 599 + 1))
        accept_and_reject(programs, programs.write("ring.csv", ring),
                          ["--radius", "0.05", "--support", "nominal", "--arith", "double"])


if __name__ == "__main__":
    main()
