// rmdp audit as a user runs it: the answer formats, other programs as solvers, and --builtin.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <chrono>
#include <nlohmann/json.hpp>
#include <thread>

#include "rmdp/number.hpp"
#include "tests/support/program.hpp"

namespace rmdp::test::audit_command_test {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using Words = std::vector<std::string>;

/// pymdptoolbox's small example. At discount 0.9 its values are 1825/43 and 1550/43.
std::string two_states() { return read_file(source_dir() / "examples/two_states.json"); }

test::Run audit_text(const std::string& answer, Words flags = {"--discount", "0.9"}) {
  const Scratch scratch;
  flags.insert(flags.end(), {"--json", "--answer", scratch.write("answer", answer)});
  flags.insert(flags.begin(), {"audit", "-"});
  return run_rmdp(flags, two_states());
}

Rational number_at(const std::string& out, const char* key) {
  return parse_number(json::parse(out).at(key).get<std::string>());
}

std::string solve_command() { return "'" + (binary_dir() / "rmdp").string() + "' solve --json "; }

/// Within a few seconds, since a kill is not instant. A zombie counts as gone.
bool process_ends(const std::string& pid_file) {
  const std::string id = std::to_string(std::stol(read_file(pid_file)));
  for (int tries = 0; tries < 500; ++tries) {
    const std::string state = run_program({"/bin/cat", "/proc/" + id + "/stat"}).out;
    if (state.empty() || state.find(") Z") != std::string::npos) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return false;
}

TEST(AuditCommand, SavesAFailureToAPipe) {
  const Scratch scratch;
  const auto run = run_program({"/bin/sh", "-c", R"(mkfifo "$1"; cat "$1" &
      timeout 60 "$0" audit --solver 'echo 7' --save "$1" --shrink-runs 0 >/dev/null; wait)",
                                (binary_dir() / "rmdp").string(), scratch.path("pipe")});
  EXPECT_THAT(run.out, HasSubstr("rmdp-model/1"));
}

TEST(AuditCommand, ANoticeNeedsNoStandardError) {
  const Scratch scratch;
  const auto run =
      run_program({"/bin/sh", "-c", R"("$0" audit - --discount 0.9 --answer "$1" 2>&-)",
                   (binary_dir() / "rmdp").string(),
                   scratch.write("answer", R"({"policy": [1, 0], "seconds": 1})")},
                  two_states());
  EXPECT_EQ(run.status, 0);
}

TEST(AuditCommand, ExplainsPymdptoolboxsAnswer) {
  const auto run = audit_text(R"({"value": [40.0486253927, 33.6537117597], "policy": [1, 0]})");
  EXPECT_EQ(run.status, 1);
  EXPECT_EQ(number_at(run.out, "value_error"), Rational(1825, 43) - parse_number("40.0486253927"));
  const json report = json::parse(run.out);
  EXPECT_EQ(report["verdict"], "fail");
  EXPECT_EQ(report["worst_state"], 0);
  EXPECT_EQ(report["policy_loss"], "0");
  EXPECT_THAT(report["diagnosis"].dump(), HasSubstr("constant shift"));
}

TEST(AuditCommand, MeasuresCraamsAnswers) {
  const std::filesystem::path folder = shared_dir() / "public";
  if (!exists(folder)) GTEST_SKIP() << "no shared folder";
  for (const auto& [name, error] :
       {std::pair("cli", 0.23), std::pair("default", 0.081), std::pair("tight", 1.5e-9)}) {
    Words words = {"audit",
                   folder / "csv/riverswim.csv",
                   "--discount",
                   "0.999",
                   "--radius",
                   "0.1",
                   "--support",
                   "nominal",
                   "--json",
                   "--answer",
                   folder / "answers" / ("riverswim_0.999_craam_" + std::string(name) + ".csv")};
    // The values lie from 93,116 to 100,190, so the default allows at least 0.093.
    EXPECT_EQ(run_rmdp(words).status, error < 0.093 ? 0 : 1);
    words.insert(words.end(), {"--tolerance", "1e-6"});
    const auto run = run_rmdp(words);
    EXPECT_EQ(run.status, error < 1e-6 ? 0 : 1);
    EXPECT_NEAR(to_double(number_at(run.out, "value_error")), error, error / 30);
  }
}

TEST(AuditCommand, ReadsEveryFormOfOneAnswerAlike) {
  std::string npy = "{'descr': '<f4', 'fortran_order': False, 'shape': (2, 1), }\n";
  npy = std::string("\x93NUMPY\x01\x00", 8) + static_cast<char>(npy.size()) + '\0' + npy +
        std::string("\x00\x00\x2A\x42\x00\x00\x10\x42", 8);
  for (const std::string& answer :
       Words{"[42.5, 36]", R"({"value": ["85/2", "36"], "status": "ok"})",
             R"({"value": {"1": 36, "0": 42.5}})",
             R"({"states": [1, 0], "value": [36, 42.5], "policy": [0, 1]})",
             "idstate,idaction,value\n1,0,36\n2,-1,0\n0,1,42.5\n",
             "\xEF\xBB\xBFResults\r\n\r\nValue;State\r\n42,5;0\r\n\"36\";1\r\n",
             ",value\n0,42.5\n1,36\n", "42.5\n36", "value\n42,5\n36\n",
             "# run 3\n4.25e+01\n\n3.6e+01\n", "42.5 36\n", "42.5, 36\n", npy}) {
    const auto run = audit_text(answer);
    ASSERT_EQ(run.status, 1) << answer << run.err;
    EXPECT_EQ(number_at(run.out, "value_error"), Rational(85, 2) - Rational(1825, 43)) << answer;
  }
}

TEST(AuditCommand, FailsAnAnswerWithGaps) {
  for (const auto& [answer, cause] : std::vector<std::pair<std::string, std::string>>{
           {R"({"value": [1, NaN]})", "state 1 is NaN"},
           {R"({"value": [null, 1]})", "state 0 is missing"},
           {"1\n-inf\n", "state 1 is infinite"},
           {"state,value\n1,36\n", "state 0 is missing"},
           {"state,value\n0,NA\n1,\n", "2 states have no usable value"},
           {R"({"policy": [2, 1]})", "counted from 1"}}) {
    const auto run = audit_text(answer);
    EXPECT_EQ(run.status, 1) << answer;
    EXPECT_THAT(run.out, HasSubstr(cause));
  }
}

TEST(AuditCommand, RefusesWhatItCannotBeSureOf) {
  for (const auto& [answer, cause] : std::vector<std::pair<std::string, std::string>>{
           {"", "empty"},
           {"{}", "nothing to judge"},
           {R"({"value": [1, 2], "polcy": [0, 0]})", "did you mean 'policy'"},
           {R"({"value": [1, 2], "value": [1, 2]})", "repeated"},
           {R"({"gain": 1})", "average reward"},
           {"state,value\n0,1\n0,2\n", "line 3"},
           {"state,value\n1,1\n2,2\n", "no state '2'"},
           {"0,42\n1,36\n", "comma"},
           {"42,441\n36,047\n", "comma"},
           {"value\nabout 1\n2\n", "line 2"},
           {"converged\n{\"value\": [\n1,\n2\n]}", "stand alone"},
           {"1\nsoon\n", "line 2"}}) {
    const auto run = audit_text(answer);
    EXPECT_EQ(run.status, 2) << answer;
    EXPECT_THAT(run.err, HasSubstr(cause));
    EXPECT_EQ(run.out, "");
  }
  EXPECT_EQ(audit_text("[1, 2]", {"--cases", "3"}).status, 2);
  EXPECT_EQ(run_rmdp({"audit"}).status, 2);
}

TEST(AuditCommand, PassesOurOwnResults) {
  for (const char* arithmetic : {"exact", "mpfr", "double"}) {
    const auto run =
        audit_text(run_rmdp({"solve", "-", "--json", "--arith", arithmetic}, two_states()).out, {});
    EXPECT_EQ(run.status, 0) << run.out;
    EXPECT_EQ(run.err, "");
  }
  EXPECT_EQ(number_at(audit_text(R"({"gain": 4})", {}).out, "gain_error"), Rational(1, 9));
}

TEST(AuditProgram, KeepsAnAwkwardPathWholeAndRemovesItsFiles) {
  const Scratch scratch;
  const std::string folder = scratch.path("it's a \"$dir\"");
  std::filesystem::create_directory(folder);
  for (const std::string model : {"{model}", "'{model}'", "\"{model}\"", "- < {model}"}) {
    const auto run = run_program({"/usr/bin/env", "TMPDIR=" + folder, binary_dir() / "rmdp",
                                  "audit", "--cases", "3", "--solver", solve_command() + model});
    EXPECT_EQ(run.status, 0) << model << run.out << run.err;
    EXPECT_TRUE(std::filesystem::is_empty(folder));
  }
}

TEST(AuditProgram, SavesAShrunkModelOnWhichTheFaultShows) {
  const Scratch scratch;
  const auto audit_csv = [&](const std::string& radius) {
    return run_rmdp({"audit", "--format", "csv", "--discount", "1/2", "--cases", "10", "--json",
                     "--save", scratch.path("bad.json"), "--solver",
                     solve_command() + "{model} --discount {discount} --radius " + radius});
  };
  EXPECT_EQ(audit_csv("{radius}").status, 0);
  EXPECT_FALSE(std::filesystem::exists(scratch.path("bad.json")));
  const auto run = audit_csv("0 # for {radius}");
  EXPECT_EQ(run.status, 1);
  const std::string saved = read_file(scratch.path("bad.json"));
  EXPECT_EQ(json::parse(saved), json::parse(run.out)["model"]);
  EXPECT_EQ(json::parse(saved)["states"], 2);
  EXPECT_THAT(run.out, HasSubstr("nature ignored"));
}

TEST(AuditProgram, ReportsCrashesAndUnreadableOutput) {
  for (const auto& [command, fault, cause] : std::vector<std::array<std::string, 3>>{
           {"printf 'oh \\377 no' >&2; exit 3", "crash", "exit status 3: oh"},
           {"kill -KILL $$", "crash", "signal 9"},
           {"echo converged", "unreadable", "no header"},
           {"true", "unreadable", "empty"},
           {"yes", "unreadable", "past the limit"}}) {
    const auto run = run_rmdp({"audit", "--json", "--shrink-runs", "2", "--solver", command});
    EXPECT_EQ(run.status, 1) << command;
    EXPECT_EQ(json::parse(run.out)["fault"], fault);
    EXPECT_THAT(run.out, HasSubstr(cause));
  }
  EXPECT_EQ(run_rmdp({"audit", "--solver", "./no-such-solver {model}"}).status, 2);
  EXPECT_EQ(run_rmdp({"audit", "--solver", "echo {model} {discount}"}).status, 2);
}

TEST(AuditProgram, LeavesNoProcessBehind) {
  const Scratch scratch;
  const std::string pid = scratch.path("pid");
  const std::string start = "sleep 100 & echo $! > '" + pid + "'; ";
  const auto hung = run_rmdp(
      {"audit", "--json", "--timeout", "1", "--shrink-runs", "0", "--solver", start + "wait"});
  EXPECT_EQ(json::parse(hung.out)["fault"], "hang");
  EXPECT_TRUE(process_ends(pid));

  EXPECT_EQ(
      run_rmdp({"audit", "--cases", "1", "--solver", start + solve_command() + "{model}"}).status,
      0);
  EXPECT_TRUE(process_ends(pid));

  const std::string folder = scratch.path("temporary");
  std::filesystem::create_directory(folder);
  const auto ended = run_program({"/usr/bin/env", "TMPDIR=" + folder, binary_dir() / "rmdp",
                                  "audit", "--solver", start + "kill -TERM $PPID; wait"});
  EXPECT_EQ(ended.out, "");
  EXPECT_TRUE(process_ends(pid));
  EXPECT_TRUE(std::filesystem::is_empty(folder));
}

TEST(AuditProgram, PassesTheNumpyExample) {
  if (run_program({"/bin/sh", "-c", "/usr/bin/python3 -c 'import numpy'"}).status != 0) {
    GTEST_SKIP() << "no NumPy";
  }
  const std::string script = source_dir() / "examples/numpy_solver.py";
  const auto run = run_rmdp({"audit", "--discount", "0.9", "--cases", "10", "--timeout", "100",
                             "--solver", "/usr/bin/python3 '" + script + "' {model} {discount}"});
  EXPECT_EQ(run.status, 0) << run.out;
}

TEST(AuditBuiltin, OurBoundsHoldWhereTheTextbookRulesMislead) {
  const Scratch scratch;
  const auto run =
      run_rmdp({"audit", "--builtin", "--cases", "20", "--json", "--out", scratch.path("d")});
  ASSERT_EQ(run.status, 0) << run.out;
  const json charts = json::parse(run.out)["charts"];
  const std::string page = read_file(scratch.path("d/accuracy.md"));
  ASSERT_EQ(charts.size(), 3U);
  for (const json& chart : charts) {
    const std::string plot = "accuracy-" + chart["id"].get<std::string>() + ".svg";
    EXPECT_THAT(page, HasSubstr(plot));
    EXPECT_THAT(read_file(scratch.path("d/" + plot)), HasSubstr("proved bound"));
    for (const json& row : chart["rows"]) {
      EXPECT_LE(number_at(row.dump(), "error"), number_at(row.dump(), "error_bound"));
    }
  }
  // Late steps shrink by γ each, so a last step just under ε leaves εγ/(1 − γ).
  const json& thousand = charts[0]["rows"][2];
  EXPECT_EQ(thousand["horizon"], "1000");
  EXPECT_NEAR(to_double(number_at(thousand["textbook"].dump(), "VI, residual stop")), 999e-6, 2e-6);
}

}  // namespace
}  // namespace rmdp::test::audit_command_test
