"""Holds rmdp-verify to the verified checker, and tries the two scripts from end to end.

Usage: compare.py PROGRAMS PRODUCTS, the folders of rmdp and of what scripts/prove has compiled.
scripts/prove runs it.

Seeded random models are solved, and each result is forged in several ways. Both checkers must give
every result the same verdict. A forgery keeps its span, its least bias and the name of its
arithmetic right, since the theorem speaks of the bounds alone. Some pairs of forgeries lie just
either side of the least bound that rmdp-verify accepts, so the two checkers must compute the same
numbers. The verified checker runs as extracted code. Coq itself runs it on a sample, which holds
the extraction and its parser to Coq's reading of the same files.

Further models get witnesses whose ranks are drawn here, and mended where rmdp-verify objects. So
the two checkers meet ranks that fail in a single state, and ranks that no solver would write.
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
RANKED_MODELS = 150
FORGERIES = 4
MOST_MENDS = 40
COQ_TAKES_EVERY = 4
THEOREM = "\nTheorem "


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
    """Every vector of a witness, at any depth, but for its ranks."""
    if isinstance(node, dict):
        return [vector for key, part in node.items() if key != "rank" for vector in lists_in(part)]
    return [node] if isinstance(node, list) else []


def triples_in(witness: Json) -> list[Json]:
    return [witness[key] for key in ("lower", "upper", "both") if key in witness]


def needs_witness(problem: Json) -> bool:
    return "reach" in problem or problem["discount"] == "1"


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
        lambda: problem.update(until=[rng.randrange(model["states"])]),
        lambda: witness.update(lower_gain=witness.get("upper_gain")) if "upper_gain" in witness
        else None,
        lambda: problem.update(minimize=not problem["minimize"]),
        lambda: problem.update(radius=rng.choice([None, "0", "0.051"])) if has_balls else None,
        lambda: problem.update(support=rng.choice(["full", "nominal"])),
        lambda: problem.update(policy=None if problem["policy"] else result["policy"]),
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
    low, high = Fraction(0), Fraction(64)
    for _ in range(28):
        middle = (low + high) / 2
        low, high = (low, middle) if accepted({**result, key: str(middle)}) else (middle, high)
    yield from ({**result, key: str(bound)} for bound in (low, high))


def coq_verdicts(programs: Programs, files: list[str]) -> list[bool]:
    """Runs the Gallina checker on the definitions of each file, all in one run of Coq."""
    text = "From Rmdp Require Import checker.Notation.\n"
    for i, file in enumerate(files):
        definitions = file[file.index("\nDefinition "):file.index(THEOREM)]
        text += f"Module Case{i}.{definitions}\n"
        text += "Eval vm_compute in accepts the_model the_question the_claim the_evidence.\n"
        text += f"End Case{i}.\n"
    cases = programs.write("Cases.v", text)
    words = ["coqc", "-q", "-noglob", "-Q", str(programs.products / "Rmdp"), "Rmdp", str(cases)]
    printed = subprocess.run(words, stdout=subprocess.PIPE, text=True, check=True).stdout
    return [verdict == "true" for verdict in re.findall(r"= (true|false)", printed)]


def solved_cases(programs: Programs) -> Iterator[Case]:
    rng = random.Random(1)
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
            yield Case(model, result, programs.verify(path, result), programs.theorem(path, result))


def give_rewards_a_sign(rng: random.Random, model: Json, sign: int) -> None:
    """Many become 0, so that ranks have to lead to the others."""
    for row in model["rows"]:
        row["reward"] = str(sign * abs(Fraction(row["reward"])) * (rng.random() < 0.4))
        row["transition_rewards"] = {t: sign * abs(x) for t, x in row["transition_rewards"].items()}


def with_a_reward_changed(rng: random.Random, model: Json, sign: int) -> Json:
    changed = copy.deepcopy(model)
    row, reward = rng.choice(changed["rows"]), rng.choice(["0", str(Fraction(-sign, 8))])
    if rng.random() < 0.5:
        row["reward"] = reward
    else:
        row["transition_rewards"][rng.choice(list(row["next"]))] = reward
    return changed


def with_rank_drawn(rng: random.Random, result: Json, s: int, sign: int) -> Json:
    """Ranks state s in the lower triple, or in the upper if the sign is -1."""
    result = copy.deepcopy(result)
    triple, states = result["witness"]["lower" if sign > 0 else "upper"], len(result["states"])
    triple["gain"] = triple.get("gain") or ["0"] * states
    level = 1 if "reach" in result["problem"] else sign * rng.choice([1, 1, 2, 3])
    triple["gain"][s] = str(level)
    triple.setdefault("rank", [0] * states)[s] = rng.randint(1, states)
    return result


def mended_rankings(rng: random.Random, true: Json, sign: int,
                    objection: Callable[[Json], str | None]) -> list[Json]:
    """Ranks each state that deserves it, and then draws again where rmdp-verify objects."""
    triples = triples_in(true["witness"])
    result = {**true, "witness": {"lower": copy.deepcopy(triples[0]), "upper": triples[-1]}}
    deserved = "1" if "reach" in true["problem"] else "inf" if sign > 0 else "-inf"
    ranked = [s for s, value in enumerate(true["value"]) if value == deserved]
    for s in ranked:
        result = with_rank_drawn(rng, result, s, sign)
    results = [result] if ranked else []
    while ranked and len(results) <= MOST_MENDS and (cause := objection(results[-1])):
        named = re.search(r'state "(\d+)"', cause)
        s = int(named[1]) if named and rng.random() < 0.6 else rng.choice(ranked)
        results.append(with_rank_drawn(rng, results[-1], s, sign))
    return results


def theorem_with_ranks(programs: Programs, model: Path, result: Json) -> str:
    """Writes the evidence itself, so that a witness reaches the verified checker as it is."""
    if "vector" in result["witness"]:
        return programs.theorem(model, result)
    zeros = {"both": {"bias": ["0"] * len(result["states"])}}
    text = programs.theorem(model, {**result, "witness": zeros})
    lower, upper = (" ".join("[" + "; ".join(str(Fraction(x)) for x in triple.get(key, [])) + "]"
                             for key in ("gain", "bias", "slope", "rank"))
                    for triple in (result["witness"]["lower"], result["witness"]["upper"]))
    return (f"{text[:text.index('Definition the_evidence')]}Definition the_evidence : evidence := "
            f"Triples (Ranked {lower}) (Ranked {upper}).{text[text.index(THEOREM):]}")


def ranked_cases(programs: Programs) -> Iterator[Case]:
    rng = random.Random(2)
    for i in range(RANKED_MODELS):
        total, sign = i % 3 > 0, -1 if i % 3 == 2 else 1
        model = random_model(rng, intervals=i % 2 == 0)
        give_rewards_a_sign(rng, model, sign)
        path = programs.write("model.json", model)
        policy = programs.write("policy.json", random_policy(rng, model))
        first, second = (str(rng.randrange(model["states"])) for _ in range(2))
        flags = ["--arith", "exact", *(["--discount", "1"] if total else ["--reach", first])]
        for chance, more in [(0.5, ["--minimize"]), (0.5, ["--nature", "best"]),
                             (0.3, ["--policy", str(policy)]), (0.2, ["--until", second])]:
            if rng.random() < chance:
                flags += more
        drawn = mended_rankings(rng, programs.solve(path, flags), sign,
                                lambda result: programs.objection(path, result))
        if not drawn:
            continue
        last, witness = drawn[-1], drawn[-1]["witness"]
        results = drawn[-3:] + [forge(rng, model, last) for _ in range(FORGERIES)]
        results += [with_rank_drawn(rng, last, s, sign) for s in range(model["states"])]
        results += [{**last, "witness": {"lower": witness["upper"], "upper": witness["lower"]}},
                    {**last, "policy_loss_bound": "1"}]
        pairs = [(model, result) for result in results]
        pairs += [(with_a_reward_changed(rng, model, sign), last) for _ in range(2 * total)]
        for its_model, result in pairs:
            path = programs.write("model.json", its_model)
            yield Case(its_model, result, programs.verify(path, result),
                       theorem_with_ranks(programs, path, result))


def compare(programs: Programs, cases: list[Case], kind: str) -> None:
    for case in cases:
        if programs.extracted(case.theorem) != case.accepted:
            sys.exit(f"Only {'rmdp-verify' if case.accepted else 'the verified checker'} accepts "
                     f"this:\n{json.dumps(case.model)}\n{json.dumps(case.result)}")
    accepted = sum(case.accepted for case in cases)
    print(f"rmdp-verify and the verified checker agree on {len(cases)} {kind}: "
          f"{accepted} accepted, {len(cases) - accepted} rejected.")
    if not len(cases) / 5 < accepted < len(cases) * 4 / 5:
        sys.exit("One of the verdicts is too rare for that to mean much.")
    sample = cases[::COQ_TAKES_EVERY]
    verdicts = coq_verdicts(programs, [case.theorem for case in sample])
    for case, verdict in zip(sample, verdicts, strict=True):
        if verdict != case.accepted:
            sys.exit(f"Only {'Coq' if verdict else 'the extracted checker'} accepts this:\n"
                     f"{case.theorem}")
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
        compare(programs, list(solved_cases(programs)), "results")
        compare(programs, list(ranked_cases(programs)), "results with drawn ranks")
        certify_refuses_bad_input(programs)
        accept_and_reject(programs, ROOT / "instances/minimum-span.json", [])
        # Another format, and so many states that a theorem's lists come in pieces.
        ring = "idstatefrom,idaction,idstateto,probability,reward\n" + "".join(
            f"{s},0,{t},0.5,{s % 7}\n" for s in range(600) for t in (0, s % 599 + 1))
        accept_and_reject(programs, programs.write("ring.csv", ring),
                          ["--radius", "0.05", "--support", "nominal", "--arith", "double"])


if __name__ == "__main__":
    main()
