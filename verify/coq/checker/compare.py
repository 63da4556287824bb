"""Holds rmdp-verify to the verified checker, and tries the two scripts from end to end.

Usage: compare.py PROGRAMS PRODUCTS, the folders of rmdp and of what scripts/prove has compiled.
scripts/prove runs it.

Seeded random models are solved, and each result is forged in several ways. Both checkers must give
every result the same verdict. Some pairs of forgeries lie just either side of the least bound that
rmdp-verify accepts, so the two checkers must compute the same numbers. The verified checker runs as
extracted code. Coq itself runs it on a sample, which holds the extraction and its parser to Coq's
reading of the same files.

Further models get witnesses whose ranks are drawn here, and mended where rmdp-verify objects. So
the two checkers meet ranks that fail in a single state, and ranks that no solver would write.
"""
import copy
import json
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from fractions import Fraction
from pathlib import Path

from cases import (FORGERIES, ROOT, Case, Json, Programs, borderline, forge, give_rewards_a_sign,
                   random_flags, random_model, random_policy, triples_in)
from questions import QUESTIONS, question_cases
from sets import KINDS, set_cases

MODELS = 140
RANKED_MODELS = 150
MOST_MENDS = 40
COQ_TAKES_EVERY = 4
THEOREM = "\nTheorem "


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
    key = "gain" if "gain" in true else "value"
    last = true[key][-1]
    place = min(6, len(last) - 1)
    digit = "7" if last[place] == "3" else "3"
    return {**true, key: [*true[key][:-1], last[:place] + digit + last[place + 1:]]}


def accept_and_reject(programs: Programs, model: Path, flags: list[str]) -> None:
    """Both scripts accept the model's result, and not with one digit of an answer changed."""
    true = programs.solve(model, flags)
    for result, status in [(true, 0), (with_digit_changed(true), 1)]:
        programs.expect(status, "certify", model, programs.write("result.json", result))
        programs.expect(status, "prove", programs.write("claim.v", programs.theorem(model, result)))
    print(f"Both scripts accept the result for {model.name}, and not with one digit changed.")


def scripts_name_the_verdict(programs: Programs) -> None:
    """It is best to earn 1 twice and then 3, so the policy depends on the step and the sum is 5."""
    model = programs.write("orchard.json", {"states": 2, "labels": {"init": [0]}, "rows": [
        {"state": 0, "action": 0, "reward": 1, "next": {"0": 1}},
        {"state": 0, "action": 1, "reward": 3, "next": {"1": 1}}]})
    true = programs.solve(model, ["--horizon", "3", "--arith", "exact"])
    true["problem"]["threshold"] = {"relation": ">", "bound": 5}
    for verdict, status in [("refuted", 0), ("holds", 1)]:
        result = {**true, "verdict": verdict}
        claim = programs.write("claim.v", programs.theorem(model, result))
        for said in (programs.expect(status, "certify", model, programs.write("said.json", result)),
                     programs.expect(status, "prove", claim)):
            if ("Threshold: Refuted" in said) != (status == 0):
                sys.exit(f"A script misreports the verdict {verdict}:\n{said}")
    print("Both scripts name a true verdict, and reject a false one.")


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
        for question in QUESTIONS:
            compare(programs, list(question_cases(programs, question)), f"results {question}")
        for kind in KINDS:
            compare(programs, list(set_cases(programs, kind)), f"results under {kind} sets")
            accept_and_reject(programs, ROOT / "examples/two_states.json",
                              ["--set", kind, "--radius", "0.1", "--digits", "28"])
        certify_refuses_bad_input(programs)
        scripts_name_the_verdict(programs)
        accept_and_reject(programs, ROOT / "instances/minimum-span.json", [])
        # Another format, and so many states that a theorem's lists come in pieces.
        ring = "idstatefrom,idaction,idstateto,probability,reward\n" + "".join(
            f"{s},0,{t},0.5,{s % 7}\n" for s in range(600) for t in (0, s % 599 + 1))
        accept_and_reject(programs, programs.write("ring.csv", ring),
                          ["--radius", "0.05", "--support", "nominal", "--arith", "double"])


if __name__ == "__main__":
    main()
