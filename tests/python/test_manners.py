"""What makes it feel like Python: docs, reprs, stubs, and messages without flags."""
import ast
import doctest
import inspect
import re
from pathlib import Path

import pytest

import rmdp
from rmdp import _core, _errors


@pytest.mark.parametrize("page",
                         ["README.md", "docs/guide/python.md", "docs/guide/conjectures.md"])
def test_the_docs_run_and_print_what_they_show(source, page, monkeypatch):
    monkeypatch.chdir(source)
    text = (source / page).read_text(encoding="utf-8").replace("```", "\n")
    examples = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert failed == 0 and tried >= 3


def test_the_packages_own_example():
    assert doctest.testmod(rmdp)[:2] == (0, 3)


def test_everything_public_has_a_docstring():
    for name in rmdp.__all__:
        public = getattr(rmdp, name)
        assert public.__doc__, name
        for part, member in vars(public).items() if inspect.isclass(public) else ():
            assert part.startswith("_") or not callable(member) or member.__doc__, (name, part)


def test_the_stub_names_what_the_module_has():
    stub = ast.parse(Path(rmdp.__file__).with_name("_core.pyi").read_text())

    def declared(body):
        return {node.name for node in body if hasattr(node, "name") and node.name[0] != "_"}

    def public(thing):
        return {name for name in dir(thing) if name[0] != "_"}
    assert declared(stub.body) == public(_core) - {"version"}
    for node in stub.body:
        if isinstance(node, ast.ClassDef) and node.name[0] != "_":
            assert declared(node.body) == public(getattr(_core, node.name))


def test_every_flag_in_the_librarys_messages_becomes_a_keyword(source):
    functions = (rmdp.Model, rmdp.read, rmdp.solve, rmdp.learn, rmdp.audit_solver)
    keywords = {name for function in functions for name in inspect.signature(function).parameters}
    # These quote the flags of other programs, and of the command, on purpose.
    others = {"--exportbuild", "--exportresult", "--jani"}
    flags = {flag for file in (source / "src/rmdp").rglob("*.?pp") if file.parent.name != "testing"
             for text in re.findall(r'"(?:[^"\\\n]|\\.)*"', file.read_text(encoding="utf-8"))
             for flag in re.findall(r"--[a-z][\w-]*", text)} - others
    assert len(flags) > 10
    for flag in flags:
        assert re.match(r"`?(\w+)", _errors.with_keywords(flag))[1] in keywords, flag
    assert _errors.with_keywords("--arith mpfr --digits D gives; `--jani FILE`") \
        == "arith='mpfr' digits=D gives; `--jani FILE`"


def test_reprs(machine):
    assert repr(machine) == "<rmdp.Model: 2 states, 2 pairs, 4 transitions, radius 0.1>"
    assert repr(rmdp.solve(machine)) == "<rmdp.Result: value [0.5, 0.5], policy [0, 0], exact>"
    assert repr(rmdp.audit(machine, gain=0.5)) == "<rmdp.Audit: pass>"
    assert repr(rmdp.audit_solver(rmdp.solve, cases=2)) == "<rmdp.SolverAudit: pass on 2 models>"
    assert "unichain holds" in repr(rmdp.check(machine))
    assert "lower bound 0.49" in repr(rmdp.learn(machine, samples=10**8))
