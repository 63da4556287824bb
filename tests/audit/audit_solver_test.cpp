// The audit of a solver function: faults planted in a small solver are caught and shrunk, and the
// generated models keep to their family.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "rmdp/audit/draft.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/rmdp.hpp"
#include "rmdp/structure.hpp"

namespace rmdp::audit_solver_test {
namespace {

enum class Bug {
  none,
  radius_as_l1,
  keeps_to_successors,
  takes_from_one_successor,
  takes_from_the_worst,
  first_radius_for_all,
  stops_early,
  drops_tiny_probabilities,
  skips_last_action,
  loose_ties,
  mishandles_equal_entry,
  count
};

struct PlainRow {
  double reward = 0;
  double radius = 0;
  std::vector<std::pair<Index, double>> next = {};
};

double worst_mean(PlainRow row, const std::vector<double>& v, Bug bug) {
  std::sort(row.next.begin(), row.next.end(),
            [&](const auto& a, const auto& b) { return v[a.first] > v[b.first]; });
  const double lowest = bug == Bug::keeps_to_successors ? v[row.next.back().first]
                                                        : *std::min_element(v.begin(), v.end());
  if (bug == Bug::takes_from_the_worst) std::reverse(row.next.begin(), row.next.end());
  double left = bug == Bug::radius_as_l1 ? row.radius / 2 : row.radius;
  double mean = 0;
  for (const auto& [next, p] : row.next) {
    const double taken = bug == Bug::mishandles_equal_entry && p == left ? 0 : std::min(p, left);
    left = bug == Bug::takes_from_one_successor ? 0 : left - taken;
    mean += (p - taken) * v[next] + taken * lowest;
  }
  return mean;
}

Answer value_iteration(const Model& model, const Problem& problem, Bug bug) {
  std::vector<std::vector<PlainRow>> rows(model.states());
  for (Index s = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) {
      if (bug == Bug::skips_last_action && a > 0 && a + 1 == model.actions(s)) break;
      const Row row = model.row(s, a);
      const Rational radius =
          bug == Bug::first_radius_for_all ? model.row(0, 0).radius : row.radius;
      PlainRow& plain = rows[s].emplace_back(PlainRow{to_double(row.reward), to_double(radius)});
      for (const Transition& transition : row.transitions) {
        const double p = to_double(transition.probability);
        if (bug != Bug::drops_tiny_probabilities || p > 1e-4)
          plain.next.emplace_back(transition.next, p);
      }
    }
  }
  const double discount = to_double(problem.discount.value());
  std::vector<double> v(model.states());
  std::vector<Index> actions(model.states());
  for (double step = 1; step > (bug == Bug::stops_early ? 1e-6 : 1e-9);) {
    const std::vector<double> last = v;
    step = 0;
    for (Index s = 0; s < model.states(); ++s) {
      v[s] = -1;
      for (Index a = 0; a < rows[s].size(); ++a) {
        const double q = rows[s][a].reward + discount * worst_mean(rows[s][a], last, bug);
        if (q > v[s] + (bug == Bug::loose_ties ? 2e-3 : 0)) actions[s] = a;
        v[s] = std::max(v[s], q);
      }
      step = std::max(step, std::abs(v[s] - last[s]));
    }
  }
  return {.value = v, .policy = Policy::deterministic(actions)};
}

SolverAudit audit_with(Bug bug) {
  return audit_solver(
      [bug](const Model& model, const Problem& problem) {
        return value_iteration(model, problem, bug);
      },
      {Rational(4, 5)}, {.cases = 40});
}

TEST(AuditSolver, PassesTheCorrectSolver) {
  const SolverAudit found = audit_with(Bug::none);
  EXPECT_TRUE(found.passed()) << found;
  EXPECT_EQ(found.cases, 40U);
}

class PlantedFault : public testing::TestWithParam<int> {};

TEST_P(PlantedFault, IsCaughtWithinFortyCasesAndShrunkToThreeStates) {
  const auto bug = static_cast<Bug>(GetParam());
  const SolverAudit found = audit_with(bug);
  ASSERT_FALSE(found.passed());
  const Model& model = found.failure->model;
  EXPECT_EQ(found.failure->fault, SolverAudit::Fault::wrong_answer);
  EXPECT_LE(model.states(), 3U) << found;
  const Problem problem{Rational(4, 5)};
  EXPECT_FALSE(audit(model, problem, value_iteration(model, problem, bug)).passed());
  EXPECT_TRUE(audit(model, problem, value_iteration(model, problem, Bug::none)).passed());
}

INSTANTIATE_TEST_SUITE_P(AuditSolver, PlantedFault,
                         testing::Range(1, static_cast<int>(Bug::count)));

TEST(AuditSolver, OffersNoDiagnosisThatFitsTheShrunkModelAlone) {
  EXPECT_THAT(audit_with(Bug::keeps_to_successors).failure.value().audit.diagnosis,
              testing::ElementsAre(testing::HasSubstr("nominal support")));
  EXPECT_THAT(audit_with(Bug::takes_from_the_worst).failure.value().audit.diagnosis,
              testing::IsEmpty());
}

TEST(AuditSolver, ShrinksACrashToTheLeastModelThatCausesIt) {
  const Solver fragile = [](const Model& model, const Problem& problem) {
    if (model.states() >= 5) throw std::out_of_range("room for four");
    return Answer{.value = solve_exact(model, problem).value};
  };
  const SolverAudit found = audit_solver(fragile, {}, {.models = {.most_states = 30}});
  ASSERT_FALSE(found.passed());
  EXPECT_EQ(found.failure->fault, SolverAudit::Fault::crash);
  EXPECT_EQ(found.failure->model.states(), 5U);
  EXPECT_EQ(found.failure->model.transitions(), 5U);
  EXPECT_THAT(testing::PrintToString(found), testing::HasSubstr("room for four"));
}

TEST(AuditSolver, OneGainFailsOnMultichainModelsAlone) {
  const Solver one_gain = [](const Model& model, const Problem& problem) {
    return Answer{.value = std::vector{solve_exact(model, problem).value[0]}};
  };
  const SolverAudit found = audit_solver(one_gain, {}, {.cases = 40});
  ASSERT_FALSE(found.passed());
  EXPECT_EQ(found.failure->model.states(), 2U);
  EXPECT_TRUE(audit_solver(one_gain, {}, {.models = {.unichain = true}, .cases = 40}).passed());
}

TEST(AuditSolver, TheInitialStateAloneIsNoAnswer) {
  const Solver initial_only = [](const Model& model, const Problem& problem) {
    const Index initial = model.labels().at("init").at(0);
    return Answer{.value = std::vector{solve_exact(model, problem).value[initial]}};
  };
  const SolverAuditOptions options{.models = {.labels = {{"goal", {0}}}}, .cases = 40};
  EXPECT_FALSE(audit_solver(initial_only, {}, options).passed());
  const SolverAudit found = audit_solver(initial_only, {.discount = Rational(1, 2)}, options);
  ASSERT_FALSE(found.passed());
  EXPECT_EQ(found.failure->fault, SolverAudit::Fault::unreadable);
}

void expect_within(const Model& model, const ModelFamily& family) {
  EXPECT_LE(model.states(), family.most_states);
  EXPECT_EQ(model.support(), family.support);
  EXPECT_TRUE(!family.unichain || test_unichain(model).verdict == Unichain::Verdict::holds);
  for (Index s = 0; s < model.states(); ++s) {
    EXPECT_LE(model.actions(s), family.most_actions);
    EXPECT_TRUE(family.uneven_actions || model.actions(s) == model.actions(0));
    for (Index a = 0; a < model.actions(s); ++a) {
      const Row row = model.row(s, a);
      EXPECT_TRUE(family.any_rewards || (row.reward >= 0 && row.reward <= 1));
      EXPECT_EQ(row.radius, family.radius.value_or(row.radius));
      EXPECT_TRUE(!family.one_radius || row.radius == model.largest_radius());
      for (const Transition& transition : row.transitions) {
        EXPECT_TRUE(decimal_places(transition.probability) && decimal_places(transition.reward));
        EXPECT_TRUE(family.transition_rewards || transition.reward == 0);
        EXPECT_TRUE(!family.well_scaled || transition.probability >= Rational(1, 1000));
      }
    }
  }
}

TEST(AuditSolver, GeneratedAndShrunkModelsKeepToTheirFamily) {
  const std::vector<ModelFamily> families = {
      {},
      {.unichain = true, .radius = Rational(3, 5)},
      {.most_states = 4, .unichain = true, .one_radius = true},
      {.most_actions = 1, .well_scaled = true, .radius = 0},
      {.support = Support::nominal,
       .any_rewards = true,
       .transition_rewards = true,
       .uneven_actions = true}};
  for (const ModelFamily& family : families) {
    for (std::size_t index = 0; index < 20; ++index) {
      const Model model = auditing::generate_case(family, 1, index).model;
      expect_within(model, family);
      std::size_t offers = 0;
      auditing::shrink(model, family, [&](const Model& simpler) {
        expect_within(simpler, family);
        if (++offers == 30) return auditing::Retry::give_up;
        return offers % 5 == 0 ? auditing::Retry::fails : auditing::Retry::passes;
      });
    }
  }
}

TEST(AuditSolver, GeneratedModelsIncludeLargeSpansAndUnequalGains) {
  Rational widest = 0;
  std::size_t multichain = 0;
  std::set<std::string> distinct;
  for (std::size_t index = 0; index < 40; ++index) {
    const Model model = auditing::generate_case({}, 0, index).model;
    EXPECT_EQ(to_json(model), to_json(auditing::generate_case({}, 0, index).model));
    distinct.insert({to_json(model), to_json(auditing::generate_case({}, 1, index).model)});
    const Result result = solve_exact(model);
    widest = std::max(widest, result.span);
    multichain += std::set(result.value.begin(), result.value.end()).size() > 1 ? 1 : 0;
  }
  EXPECT_GT(widest, 1000);
  EXPECT_GE(multichain, 2U);
  EXPECT_EQ(distinct.size(), 80U);
}

}  // namespace
}  // namespace rmdp::audit_solver_test
