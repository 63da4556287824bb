// Audits under KL, χ² and contamination sets, against closed forms.
#include <gmock/gmock.h>

#include <cmath>

#include "rmdp/audit.hpp"
#include "rmdp/audit/builtin.hpp"
#include "rmdp/audit/draft.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/structure.hpp"
#include "tests/support/program.hpp"

namespace rmdp::test::audit_sets {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using Verdict = Audit::Verdict;

constexpr double kRadius = 0.16;
constexpr std::array kKinds = {SetKind::kl, SetKind::chi2, SetKind::contamination};

/// State 0 tosses a fair coin between earning 1 for ever and nothing, or takes 0.35 and then
/// nothing. In each question below the toss is worth the chance that nature leaves it.
Model coin(SetKind set, bool has_choice = false) {
  const Rational half(1, 2);
  ModelBuilder builder(3, set);
  builder.add(0, {0, {{1, half}, {2, half}}, Rational(4, 25)});
  if (has_choice) builder.add(0, {Rational(7, 20), {{2, 1}}});
  return builder.add(1, {1, {{1, 1}}}).add(2, {0, {{2, 1}}}).build();
}

std::vector<std::pair<Problem, double>> questions() {
  const std::vector<Index> goal = {1};
  return {{{.discount = Rational(1, 2)}, 2},
          {{}, 1},
          {{.reach = goal}, 1},
          {{.horizon = 2}, 2},
          {{.reach = goal, .horizon = 3}, 1},
          {{.minimize = true, .nature_helps = true}, 1}};
}

Audit audited(SetKind set, const std::pair<Problem, double>& question, double chance) {
  return audit(coin(set), question.first, {.value = std::vector{chance, question.second, 0.0}});
}

TEST(AuditSets, PassesTheTruthAndNamesTheUsualMistakes) {
  const auto chi2 = [](double radius) { return 0.5 - std::sqrt(radius) / 2; };
  const double reversed_chi2 = 0.5 - std::sqrt(kRadius / (1 + kRadius)) / 2;
  const double reversed_kl = 0.5 - std::sqrt(1 - std::exp(-2 * kRadius)) / 2;
  for (const auto& question : questions()) {
    EXPECT_TRUE(audited(SetKind::chi2, question, 0.3).passed());
    EXPECT_TRUE(audited(SetKind::contamination, question, 0.42).passed());
    const auto diagnosis = [&](SetKind set, double chance) {
      const Audit found = audited(set, question, chance);
      EXPECT_EQ(found.verdict, Verdict::fail);
      return found.diagnosis;
    };
    EXPECT_THAT(diagnosis(SetKind::chi2, reversed_chi2), ElementsAre(HasSubstr("reversed")));
    EXPECT_THAT(diagnosis(SetKind::kl, reversed_kl), ElementsAre(HasSubstr("reversed")));
    EXPECT_THAT(diagnosis(SetKind::chi2, chi2(kRadius / 2)), ElementsAre(HasSubstr("half the")));
    EXPECT_THAT(diagnosis(SetKind::chi2, chi2(kRadius * 2)), ElementsAre(HasSubstr("doubled")));
    EXPECT_THAT(diagnosis(SetKind::kl, 0.3), ElementsAre(HasSubstr("χ² sets")));
    EXPECT_THAT(diagnosis(SetKind::chi2, 0.34), Contains(HasSubstr("total-variation sets")));
    EXPECT_THAT(diagnosis(SetKind::tv, 0.3), ElementsAre(HasSubstr("χ² sets")));
  }
}

TEST(AuditSets, GetsMoreDigitsAndThenLeavesATieUndecided) {
  const auto off_by = [](const char* error, const char* tolerance) {
    const std::vector<Rational> value = {Rational(3, 10) + parse_number(error), 2, 0};
    return audit(coin(SetKind::chi2), {.discount = Rational(1, 2)}, {.value = value},
                 {parse_number(tolerance), false})
        .verdict;
  };
  EXPECT_EQ(off_by("0.99e-25", "1e-25"), Verdict::pass);
  EXPECT_EQ(off_by("1.01e-25", "1e-25"), Verdict::fail);
  EXPECT_EQ(off_by("1e-25", "1e-25"), Verdict::undecided);
}

TEST(AuditSets, JudgesAPolicy) {
  const auto judged = [](bool helps, Index action) {
    return audit(coin(SetKind::chi2, true), {.discount = Rational(1, 2), .nature_helps = helps},
                 {.policy = Policy::deterministic({action, 0, 0})});
  };
  EXPECT_TRUE(judged(false, 1).passed());
  EXPECT_TRUE(judged(true, 0).passed());
  EXPECT_NEAR(to_double(judged(false, 0).policy_loss.value().lower), 0.05, 1e-7);
  EXPECT_NEAR(to_double(judged(true, 1).policy_loss.value().lower), 0.35, 1e-7);
  EXPECT_THAT(judged(false, 0).wrong_actions, ElementsAre(0));
}

TEST(AuditSets, DrawsTheHardRadiiAsDecimals) {
  for (const SetKind set : {SetKind::kl, SetKind::chi2}) {
    std::array<int, 3> seen = {};
    for (std::size_t index = 0; index < 100; ++index) {
      const Model model = auditing::generate_case({.set = set}, 0, index).model;
      ASSERT_EQ(model.set(), set);
      const Row row = model.row(0, 0);
      EXPECT_TRUE(decimal_places(row.radius));
      seen[0] += row.radius > 1 ? 1 : 0;
      seen[1] += row.radius > 0 && row.radius < Rational(1, 100'000) ? 1 : 0;
      for (const Transition& move : row.transitions) {
        const double kept = to_double(1 - move.probability);
        const double brink = set == SetKind::kl ? -std::log(kept) : 1 / kept - 1;
        seen[2] += brink > 0.1 && std::abs(brink - to_double(row.radius)) < 1e-5 ? 1 : 0;
      }
      const ModelFamily strong{.unichain = true, .radius = 3, .set = set};
      EXPECT_EQ(test_unichain(auditing::generate_case(strong, 0, index).model).verdict,
                Unichain::Verdict::holds);
    }
    EXPECT_THAT(seen, testing::Each(testing::Gt(0)));
  }
}

TEST(AuditSets, PassesOurOwnSolverAndShrinksWithinTheKind) {
  const std::vector<Index> first = {0};
  for (const SetKind set : kKinds) {
    for (const Problem& problem : std::vector<Problem>{
             {.discount = Rational(9, 10)}, {}, {.reach = first}, {.arrive = first}}) {
      const SolverAudit found = auditing::audit_builtin(problem, {{.set = set}, 20});
      EXPECT_TRUE(found.passed()) << found;
    }
    const auto nominal = [](const Model& model, const Problem& problem) {
      return Answer{.value = solve(model.with_radius(0), problem).value};
    };
    const SolverAudit found = audit_solver(nominal, {.discount = Rational(9, 10)}, {{.set = set}});
    ASSERT_TRUE(found.failure);
    EXPECT_EQ(found.failure->model.set(), set);
    EXPECT_THAT(found.failure->audit.diagnosis, ElementsAre(HasSubstr("nature ignored")));
  }
}

TEST(AuditSets, TellsAProgramTheKind) {
  const auto status = [](const std::string& flags) {
    return run_rmdp(
               {"audit", "--solver",
                (binary_dir() / "rmdp").string() + " solve {model} --json --discount 0.9 " + flags,
                "--format", "csv", "--set", "kl", "--discount", "0.9", "--cases", "8",
                "--shrink-runs", "0", "--no-diagnosis"})
        .status;
  };
  EXPECT_EQ(status("--set {set} --radius {radius}"), 0);
  EXPECT_EQ(status("--set chi2 --radius {radius}"), 1);
  EXPECT_EQ(status("--radius {l1}"), 2);
}

}  // namespace
}  // namespace rmdp::test::audit_sets
