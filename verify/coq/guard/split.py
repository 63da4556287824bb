"""Splits a file of `rmdp theorem` into its statement and its proof, for scripts/prove.

Usage: split.py FILE FOLDER. Writes Statement.v and Claim.v into the folder, or exits with 1.

The file must open with one import, four definitions of plain data, and the theorem. Plain data
binds no name and runs no tactic. So each word of the statement means what the library says. The
definitions are compiled apart from the proof, which therefore cannot replace them.
"""
import re
import sys
from pathlib import Path

IMPORT = "From Rmdp Require Import checker.Notation."
DEFINITIONS = ["Definition the_model : model_data :=",
               "Definition the_question : question_data :=",
               "Definition the_claim : claim :=",
               "Definition the_evidence : evidence :="]
THEOREM = "Theorem the_claim_is_true : is_true_of the_model the_question the_claim."

# A string or an inner comment would make Coq's comment end elsewhere than it seems to.
COMMENT = re.compile(r'\(\*(?:(?!\(\*|\*\))[^"])*\*\)')
SENTENCE_END = re.compile(r"\.(?=\s|\Z)")
FIELD_OR_POINT = re.compile(r"(?:\{\||;)\s*\w+\s*:=|(?<=\d)\.(?=\d)")
NOT_DATA = re.compile(r"[^\w\s\[\](){}|;~>/+%-]", re.ASCII)
WORD = re.compile(r":=|\w+|\S")


def blank(found: re.Match[str]) -> str:
    """White space that keeps every later character on its line and in its column."""
    return re.sub(r"[^\n]", " ", found.group())


def refuse(code: str, place: int, cause: str) -> SystemExit:
    line = code.count("\n", 0, place) + 1
    return SystemExit(f"Line {line}: {cause} The statement must be as `rmdp theorem` writes it.")


def after_words(code: str, place: int, expected: str) -> int:
    for word in WORD.findall(expected):
        found = WORD.search(code, place)
        if not found or found.group() != word:
            raise refuse(code, found.start() if found else place, f"expected `{expected}`.")
        place = found.end()
    return place


def after_data(code: str, place: int) -> int:
    found = SENTENCE_END.search(code, place)
    end = found.start() if found else len(code)
    if stray := NOT_DATA.search(FIELD_OR_POINT.sub(blank, code[place:end])):
        raise refuse(code, place + stray.start(), f"{stray.group()!a} is not plain data.")
    return end + 1


def split(text: str) -> tuple[str, str]:
    """Both parts keep their lines, so that Coq's messages point into the file."""
    code = COMMENT.sub(blank, text)
    place = after_words(code, 0, IMPORT)
    for opening in DEFINITIONS:
        place = after_data(code, after_words(code, place, opening))
    end = after_words(code, place, THEOREM)
    if not SENTENCE_END.match(code, end - 1):
        raise refuse(code, end, f"expected `{THEOREM}`.")
    lines = "\n" * code.count("\n", 0, place)
    imports = f"{IMPORT} From Scratch Require Import Statement. {lines}"
    return code[:place], imports + code[place:end] + text[end:]


def main() -> None:
    statement, claim = split(Path(sys.argv[1]).read_text(encoding="latin-1"))
    Path(sys.argv[2], "Statement.v").write_text(statement, encoding="latin-1")
    Path(sys.argv[2], "Claim.v").write_text(claim, encoding="latin-1")


if __name__ == "__main__":
    main()
