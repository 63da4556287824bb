// Nature's rows are its replies to the witness, on the side where the proof lets nature keep to one
// strategy. So they do not merely tie for the worst: a nature that has to arrive does.
#include "rmdp/details.hpp"

#include "rmdp/error.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/solve/action_worths.hpp"
#include "rmdp/solve/printer.hpp"
#include "rmdp/support/parallel.hpp"

#include "rmdp/ambiguity/nature.hpp"
#include "rmdp/support/ieee.hpp"

namespace rmdp {
namespace detailing {
namespace {

constexpr Index kStatesOfATask = 256;
constexpr long kLeastBits = 64;

/// Picks the number to show between an action's ends, and keeps the largest error.
class Showing {
 public:
  explicit Showing(const Result& result)
      : result_(result),
        printer_(result.places, false,
                 Objective(result.problem).earns_rewards() ? std::nullopt
                                                           : std::optional(Printer::Range(0, 1))) {}

  /// It uses up the ends.
  ActionValue operator()(Worth& lower, Worth& upper) {
    if (lower.level != upper.level) return {.known = false};
    const int sign = result_.problem.minimize ? -1 : 1;
    if (lower.level != 0) return {.infinite = sign * lower.level.sign()};
    if (sign < 0) std::swap(lower.value *= -1, upper.value *= -1);
    if (result_.arithmetic == Arithmetic::exact) return {std::move(lower.value)};
    if (!result_.problem.relative) return {printer_.between(lower.value, upper.value)};
    Rational value = round_to_digits((lower.value + upper.value) / 2, result_.places);
    error_ = std::max({error_, Rational(upper.value - value), Rational(value - lower.value)});
    return {std::move(value)};
  }

  [[nodiscard]] Rational error() const {
    return round_to_digits(std::max(error_, printer_.error()), kBoundDigits, Rounding::up);
  }

 private:
  const Result& result_;
  Printer printer_;
  Rational error_ = 0;
};

std::vector<Index> not_ruled_out(const std::vector<ActionWorths::Ends>& actions) {
  const Worth& assured =
      std::ranges::max_element(actions, std::less(), &ActionWorths::Ends::lower)->lower;
  std::vector<Index> left;
  for (Index a = 0; a < actions.size(); ++a) {
    if (!(actions[a].upper < assured)) left.push_back(a);
  }
  return left;
}

/// What nature ranks the states by. The slope leads it down the ranks, where there are any.
Potential<Rational> aim_of_nature(const Result& result) {
  const Problem& problem = result.problem;
  const Objective asked(problem);
  if (asked.horizon()) return {.bias = negated_if_costs(result.value, problem)};
  if (asked.shows_solution() && result.arithmetic == Arithmetic::exact) {
    auto [gain, bias] = solution_of(result);
    return {std::move(gain), std::move(bias)};
  }
  const Side side = problem.nature_helps ? Side::lower : Side::upper;
  Potential<Rational> aim = witnessed_triple(result, side);
  const std::vector<Index>& rank = triple_for(result, side).rank;
  if (rank.empty()) return aim;
  aim.slope.resize(rank.size());
  const Rational beyond = Rational(greatest(rank)) + 1;
  for (Index s = 0; s < rank.size(); ++s) {
    if (rank[s] > 0 || asked.must_arrive()) aim.slope[s] = toward<Rational>(side, rank[s] - beyond);
  }
  return aim;
}

std::vector<Successor> reply(Nature<Rational>& nature, Index row) {
  std::vector<Successor> successors;
  const auto moves = nature.worst_row(row);
  successors.reserve(moves.size());
  for (const auto& move : moves) successors.push_back({move.target, move.mass});
  std::ranges::sort(successors, {}, &Successor::state);
  // Mass that could go to any state may have gone to a successor.
  for (std::size_t i = successors.size(); i-- > 1;) {
    if (successors[i].state != successors[i - 1].state) continue;
    successors[i - 1].probability += successors[i].probability;
    successors.erase(successors.begin() + static_cast<std::ptrdiff_t>(i));
  }
  return successors;
}

std::vector<std::vector<std::vector<Successor>>> worst_rows(const Model& model,
                                                            const Result& result) {
  const Objective asked(result.problem);
  const Problem plain = with_every_row(result.problem, asked.earns_rewards());
  const PosedModel posed(model, plain);
  const Potential<Rational> aim = aim_of_nature(result);
  const Ranking<Rational> ranking{.value = &aim.bias,
                                  .level = aim.is_sum() ? nullptr : &aim.gain,
                                  .slope = aim.slope.empty() ? nullptr : &aim.slope,
                                  .discount = asked.discount()};
  const Index lowest = Nature<Rational>(lower<Rational>(posed, 0, 1), ranking).lowest();
  std::vector<std::vector<std::vector<Successor>>> rows(model.states());
  parallel_for((model.states() + kStatesOfATask - 1) / kStatesOfATask, [&](std::size_t task) {
    const StandardRounding rounding;
    const Precision precision(std::max(kLeastBits, bits_for_digits(result.places)));
    const auto first = static_cast<Index>(task * kStatesOfATask);
    const Mdp<Rational> mdp =
        lower<Rational>(posed, first, std::min(first + kStatesOfATask, model.states()));
    Nature<Rational> nature(mdp, ranking);
    nature.set_lowest(lowest);
    for (Index s = 0; s < mdp.states(); ++s) {
      for (Index row = mdp.first_row[s]; row < mdp.first_row[s + 1]; ++row)
        rows[first + s].push_back(reply(nature, row));
    }
  });
  return rows;
}

}  // namespace
}  // namespace detailing

Details details(const Model& model, const Result& result, const DetailOptions& options) {
  using namespace detailing;
  const StandardRounding rounding;
  if (result.value.size() != model.states())
    throw InputError("the result is not one of this model, since their states differ in number");
  ActionWorths worths(model, result, options.time_limit);
  const bool has_q = !Objective(result.problem).has_bias();
  Showing show(worths.sequel());
  Details found;
  std::vector<ActionWorths::Ends> actions;
  for (Index s = 0; s < model.states(); ++s) {
    actions.clear();
    for (Index a = 0; a < model.actions(s); ++a) actions.push_back(worths.of(s, a));
    found.optimal_actions.push_back(not_ruled_out(actions));
    if (!has_q) continue;
    std::vector<ActionValue>& values = found.q.emplace_back();
    for (auto& [lower, upper] : actions) values.push_back(show(lower, upper));
  }
  found.q_error_bound = show.error();
  if (options.worst_rows) found.worst_rows = worst_rows(model, worths.sequel());
  return found;
}

}  // namespace rmdp
