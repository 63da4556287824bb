#include "properties/frame/analysis.hpp"

#include <fmt/format.h>

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/error.hpp"
#include "rmdp/io.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/structure.hpp"
#include "rmdp/support/limits.hpp"
#include "verify/certificate.hpp"

namespace rmdp::properties {
namespace {

const Result* answer_to(const std::list<Result>& results, const Problem& problem) {
  for (const Result& result : results) {
    if (result.problem == problem) return &result;
  }
  return nullptr;
}

Interval enclosed_span(const OptimalSpan& found, const char* name) {
  if (found.upper) return Interval::between(found.lower, *found.upper);
  throw LimitError(found.status == OptimalSpan::Status::gain_varies
                       ? fmt::format("{} is undefined: the gain differs between states", name)
                       : fmt::format("{} is unknown without an exact solve", name));
}

/// Whether the row's reward lies in [0, 1] wherever it leads, which takes no fractions to see.
bool pays_within_unit(const ModelData& data, Index row) {
  const auto within = [&](Packed x) {
    return !x.is_negative() && data.numbers.compare(x, Packed::one()) <= 0;
  };
  const Packed own = data.reward[row];
  if (data.transition_reward.empty()) return within(own);
  return within(own) &&
         std::ranges::all_of(data.of_row(data.transition_reward, row),
                             [&](Packed x) { return x.is_zero() || (own.is_zero() && within(x)); });
}

bool rewards_lie_in_unit_interval(const Model& model) {
  const ModelData& data = ModelData::of(model);
  for (Index s = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) {
      if (pays_within_unit(data, data.first_row[s] + a)) continue;
      const Rational reward = expected_reward(model.row(s, a));
      if (reward < 0 || reward > 1) return false;
    }
  }
  return true;
}

}  // namespace

Truth truth_of(const Unichain& unichain) {
  if (unichain.verdict == Unichain::Verdict::undecided) return Truth::unknown;
  return truth_of(unichain.verdict == Unichain::Verdict::holds);
}

Rational expected_reward(const Row& row) {
  Rational reward = row.reward;
  for (const Transition& move : row.transitions) {
    if (move.reward != 0) reward += move.probability * move.reward;
  }
  return reward;
}

Analysis::Analysis(Model model) : Analysis(std::move(model), Known{}) {}

Analysis::Analysis(Model model, Known known)
    : nominal_{.model = model.with_radius(0), .solutions = std::move(known.nominal_solutions)},
      robust_{.model = std::move(model), .solutions = std::move(known.robust_solutions)},
      has_nature_(has_nature(robust_.model)),
      skips_inapplicable_(known.skips_inapplicable),
      unichain_(known.unichain),
      nominal_span_(std::move(known.nominal_span)),
      robust_span_(std::move(known.robust_span)) {
  if (known.nominal) nominal_.in_full.push_back(std::move(*known.nominal));
  if (!known.robust) return;
  given_in_ = known.robust->arithmetic;
  given_places_ = known.robust->places;
  robust_.in_full.push_back(std::move(*known.robust));
}

bool Analysis::has_unit_rewards() {
  if (!unit_rewards_) unit_rewards_ = rewards_lie_in_unit_interval(model());
  return *unit_rewards_;
}

Truth Analysis::unichain() {
  if (!unichain_) unichain_ = truth_of(test_unichain(model()));
  return *unichain_;
}

const Result& Analysis::solved_once(Side& side, const Problem& problem, bool rough) const {
  constexpr unsigned kMoreDigits = 15;
  if (const Result* known = answer_to(side.in_full, problem)) return *known;
  const Result* const roughly = answer_to(side.rough, problem);
  if (roughly != nullptr && (rough || roughly->arithmetic == Arithmetic::exact)) return *roughly;
  SolveOptions options;
  options.bias_bounds = problem == Problem{};
  if (given_in_ == Arithmetic::exact) {
    options.arithmetic = rough ? Arithmetic::mpfr : Arithmetic::exact;
  } else if (given_in_ && !rough) {
    options.arithmetic = Arithmetic::mpfr;
    options.digits = std::min(given_places_ + kMoreDigits, limits::kDigits);
  }
  return (rough ? side.rough : side.in_full).emplace_back(solve(side.model, problem, options));
}

const Result& Analysis::nominal(const Problem& problem) {
  return solved_once(nominal_side(), problem, enclosing_ && given_in_ != Arithmetic::exact);
}

const Result& Analysis::robust(const Problem& problem) {
  return solved_once(robust_, problem, enclosing_ && given_in_ != Arithmetic::exact);
}

std::pair<Result, Result> Analysis::optima() && {
  return {std::move(nominal_.in_full.front()), std::move(robust_.in_full.front())};
}

bool Analysis::prefer_enclosures(bool on) {
  constexpr Index kFewStates = 12;
  enclosing_ = on && given_in_ && (given_in_ != Arithmetic::exact || model().states() > kFewStates);
  return enclosing_;
}

const Policy& Analysis::robust_policy(const Problem& problem) {
  return solved_once(robust_, problem, enclosing_).policy;
}

Intervals Analysis::nominal_values(const Problem& problem) {
  const Result& result = solved_once(nominal_side(), problem, enclosing_);
  return enclose(result.value, result.error_bound);
}

Intervals Analysis::robust_values(const Problem& problem) {
  const Result& result = solved_once(robust_, problem, enclosing_);
  return enclose(result.value, result.error_bound);
}

const OptimalSpan& Analysis::solutions(Side& side) {
  if (!side.solutions) {
    side.solutions = optimal_span(side.model, &side == &robust_ ? robust() : nominal());
  }
  return *side.solutions;
}

Interval Analysis::nominal_span() {
  return nominal_span_ ? *nominal_span_ : enclosed_span(nominal_solutions(), "H0");
}

Interval Analysis::robust_span() {
  return robust_span_ ? *robust_span_ : enclosed_span(robust_solutions(), "Hσ");
}

bool Analysis::checker_confirms(const Result& optimum) {
  if (!optimum.bias_bounds)
    throw LimitError("the bias is not enclosed, and the solve is not exact");
  Side& side = &optimum == &robust() ? robust_ : nominal_;
  if (!side.confirmed) {
    side.confirmed = verify::check(to_json(side.model), to_json(side.model, optimum)).status ==
                     verify::Status::accepted;
  }
  return *side.confirmed;
}

}  // namespace rmdp::properties
