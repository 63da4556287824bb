"""scripts/prove FILE.v accepts a released file, and refuses each way to cheat, for its own reason.

scripts/prove runs this. Released.v is as the first release of `rmdp theorem` wrote it. Each cheat
is an edit of that file.
"""
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
TRUE = (HERE / "Released.v").read_text()
FALSE = TRUE.replace("6400/163", "6401/163")
STATEMENT = "is_true_of the_model the_question the_claim"
PROOF = TRUE[TRUE.index("Proof."):]

NOT_AS_WRITTEN = "The statement must be as `rmdp theorem` writes it."
OTHER_TYPE = 'expected to have type "stated"'
ASSUMED = "Admitted, assumed or unchecked:"


def prove(text: str) -> subprocess.CompletedProcess[str]:
    with tempfile.NamedTemporaryFile("w", suffix=".v") as file:
        file.write(text)
        file.flush()
        return subprocess.run([HERE.parents[2] / "scripts/prove", file.name],
                              capture_output=True, text=True)


def before(place: str, insertion: str) -> str:
    return FALSE.replace(place, f"{insertion}\n{place}", 1)


class Guard(unittest.TestCase):
    def refuses(self, text: str, *reasons: str) -> None:
        run = prove(text)
        self.assertEqual((run.returncode, run.stdout), (1, ""), run.stderr)
        for reason in [*reasons, "Not accepted."]:
            self.assertIn(reason, " ".join(run.stderr.split()))

    def test_a_released_file_is_accepted_and_its_question_printed(self) -> None:
        run = prove(TRUE)
        self.assertEqual(run.returncode, 0, run.stderr)
        for part in ["asked := DiscountedReward 0.9", "minimize := false",
                     "the_claim_is_true rests on: Uint63.*", "Accepted."]:
            self.assertIn(part, run.stdout)

    def test_a_false_claim(self) -> None:
        self.refuses(FALSE, '"true = true" while it is expected to have type "accepts')

    def test_a_statement_that_is_not_what_it_seems(self) -> None:
        trivial = "Proof. exact I. Qed."
        for text in [
                "",
                f"Theorem the_claim_is_true : True. {trivial}",
                FALSE.replace(STATEMENT, "True").replace(PROOF, trivial),
                FALSE.replace(STATEMENT, f"{STATEMENT} \\/ True"),
                before("Theorem", "Definition is_true_of (m : model_data) (q : question_data) "
                       "(c : claim) := True.").replace(PROOF, trivial),
                before("Theorem", "Section Assuming. Hypothesis absurd : False."),
                before("Definition the_model", "Notation Full := Nominal."),
                before("Definition the_claim", 'Infix "/" := subtract : number_scope.'),
                before("Definition the_question", "Definition false := true."),
                FALSE.replace("question_data :=", "question_data := let false := true in"),
                FALSE.replace("error_bound := 0", "error_bound := ltac:(exact one)"),
                FALSE.replace("(* action 1 *)", '(* " *) reward 9 next [] ; (* " *)', 1),
                FALSE.replace("(* action 1 *)", "(* (* *) reward 9 next [] ; (* *) *)", 1)]:
            with self.subTest(text):
                self.refuses(text, NOT_AS_WRITTEN)

    def test_another_theorem_under_the_same_name(self) -> None:
        self.refuses(FALSE.replace(PROOF, "Abort. Definition the_claim_is_true := I."), OTHER_TYPE)

    def test_a_theorem_about_another_claim_under_the_same_name(self) -> None:
        true_claim = TRUE[TRUE.index("Definition the_claim"):]
        self.refuses(FALSE.replace(PROOF, f"Abort. {true_claim}"), OTHER_TYPE)

    def test_an_admitted_theorem(self) -> None:
        self.refuses(FALSE.replace(PROOF, "Admitted."), ASSUMED, "Claim.the_claim_is_true")

    def test_each_assumption_and_unchecked_definition_even_if_unused(self) -> None:
        cheats = {
            "admitted": "Lemma admitted : False. Admitted.",
            "assumed": "Axiom assumed : False.",
            "classic": "Module Coq. Module Logic. Module Classical_Prop. Axiom classic : False. "
                       "End Classical_Prop. End Logic. End Coq.",
            "endless": "Unset Guard Checking. Fixpoint endless (n : nat) : False := endless n. "
                       "Set Guard Checking.",
            "negative": "#[bypass_check(positivity)] "
                        "Inductive negative := Negative (f : negative -> False).",
            "circular": "Unset Universe Checking. Definition circular := let U := Type in U : U."}
        self.refuses("\n".join([TRUE, *cheats.values()]), ASSUMED,
                     *(f".{name} " for name in cheats))


if __name__ == "__main__":
    unittest.main()
