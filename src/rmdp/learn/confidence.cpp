// Each bound is the gain of a model with intervals, in which one step of ours takes two. The first
// picks a way, and the second lands in a state. Most ways lead to one state. In the others, nature
// or the agent picks the state, which is how a ball and the doubt about a row become intervals.
//
// Two steps of the lower model give no more than one true step does, from any vector of values, and
// two of the upper model no less. Their gains are then in the same order.
#include "rmdp/learn/confidence.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rmdp/error.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/numbers/scalar.hpp"

namespace rmdp {
namespace confidence {
namespace {

enum class End { lower, upper };

/// What is known of one pair, and which bound is wanted of it.
class Pair {
 public:
  Pair(Row row, const PlausibleRows& plausible, End side, Index states)
      : row_(std::move(row)), plausible_(plausible), side_(side) {
    extreme_pay_ = row_.transitions.size() < states ? 0 : row_.transitions.front().reward;
    for (const Transition& move : row_.transitions) {
      extreme_pay_ = further(extreme_pay_, move.reward);
    }
    for (const auto& seen : plausible.seen) doubt_ -= seen.probability.lower;
  }

  [[nodiscard]] const Row& row() const { return row_; }
  [[nodiscard]] const PlausibleRows& plausible() const { return plausible_; }

  /// The reward of the transition to this state. One that the model does not list has none.
  [[nodiscard]] Rational pay(Index next) const {
    const auto listed = std::ranges::lower_bound(row_.transitions, next, {}, &Transition::next);
    return listed != row_.transitions.end() && listed->next == next ? listed->reward : Rational(0);
  }
  /// The least that any transition pays, or for the upper side the most.
  [[nodiscard]] const Rational& extreme_pay() const { return extreme_pay_; }

  /// Beyond the lower ends, a plausible row has this much mass that may be on any state,
  [[nodiscard]] Rational doubt_anywhere() const { return std::min(doubt_, plausible_.unseen); }
  /// and this much more that is on those that were seen.
  [[nodiscard]] Rational doubt_among_seen() const { return doubt_ - doubt_anywhere(); }

  /// A bound on the expected transition reward of the plausible rows.
  [[nodiscard]] Rational expected_pay() const {
    Rational expected = doubt_anywhere() * extreme_pay_;
    if (plausible_.seen.empty()) return expected;
    Rational extreme = pay(plausible_.seen.front().next);
    for (const auto& [next, probability] : plausible_.seen) {
      expected += probability.lower * pay(next);
      extreme = further(extreme, pay(next));
    }
    return expected + doubt_among_seen() * extreme;
  }

 private:
  [[nodiscard]] Rational further(const Rational& a, const Rational& b) const {
    return side_ == End::lower ? std::min(a, b) : std::max(a, b);
  }

  Row row_;
  const PlausibleRows& plausible_;
  End side_;
  Rational extreme_pay_;
  Rational doubt_ = 1;
};

/// Our states come first, with their actions in order. The way to state s is states + s.
class TwoStepModel {
 public:
  TwoStepModel(const Model& model, const std::vector<PlausibleRows>& kernels, End side)
      : states_(model.states()), pays_moves_(model.support() == Support::nominal), rows_(states_) {
    std::vector<Transition> everywhere;
    for (Index s = 0; s < states_; ++s) {
      everywhere.push_back({s, 1});
      add_way({{0, {everywhere.back()}}});
    }
    worst_state_ = natures_choice(everywhere);
    if (side == End::upper) best_state_ = agents_choice(everywhere);
    auto plausible = kernels.begin();
    for (Index s = 0; s < states_; ++s) {
      for (Index a = 0; a < model.actions(s); ++a) {
        const Pair pair(model.row(s, a), *plausible++, side, states_);
        Row row{pair.row().reward + (pays_moves_ ? Rational(0) : pair.expected_pay()),
                side == End::lower ? cautious_ways(pair) : hopeful_ways(pair)};
        rows_[s].push_back(std::move(row));
        extreme_rewards_.emplace_back(pair.row().reward + pair.extreme_pay());
      }
    }
  }

  /// For each pair, the least that a step can pay, or for the upper side the most.
  [[nodiscard]] const std::vector<Rational>& extreme_rewards() const { return extreme_rewards_; }

  Model build() && {
    ModelBuilder builder(static_cast<Index>(rows_.size()));
    for (Index s = 0; s < rows_.size(); ++s) {
      for (Row& row : rows_[s]) builder.add(s, std::move(row));
    }
    return builder.build();
  }

 private:
  Index add_way(std::vector<Row> actions) {
    rows_.push_back(std::move(actions));
    return static_cast<Index>(rows_.size() - 1);
  }

  Index natures_choice(std::vector<Transition> moves) {
    for (Transition& move : moves) move.interval = Bounds{0, 1};
    return add_way({{0, std::move(moves)}});
  }

  Index agents_choice(const std::vector<Transition>& moves) {
    std::vector<Row> actions;
    actions.reserve(moves.size());
    for (const Transition& move : moves) actions.push_back({0, {move}});
    return add_way(std::move(actions));
  }

  /// Under full support the expected transition reward is in the row's own.
  [[nodiscard]] Rational paid(const Rational& pay) const { return pays_moves_ ? pay : 0; }

  [[nodiscard]] Transition way(Index to, const Rational& least, const Rational& most,
                               const Rational& pay = 0) const {
    return {to, 0, paid(pay), Bounds{std::max<Rational>(0, least), std::min<Rational>(1, most)}};
  }

  /// Nature picks among the plausible rows too. Under nominal support it still reaches every state,
  /// since no number of samples shows that a probability is 0.
  [[nodiscard]] std::vector<Transition> cautious_ways(const Pair& pair) const {
    const Rational& radius = pair.row().radius;
    std::vector<Transition> ways = {
        way(worst_state_, 0, radius + pair.plausible().unseen, pair.extreme_pay())};
    for (const auto& [next, probability] : pair.plausible().seen) {
      ways.push_back(
          way(states_ + next, probability.lower - radius, probability.upper, pair.pay(next)));
    }
    return ways;
  }

  /// The agent places the mass that is in doubt, and nature then moves its radius of that row.
  std::vector<Transition> hopeful_ways(const Pair& pair) {
    const Rational& radius = pair.row().radius;
    std::vector<Transition> ways;
    const auto offer = [&](Index to, const Rational& mass, const Rational& pay) {
      ways.push_back(way(to, mass - radius, mass, pay));
    };
    offer(best_state_, pair.doubt_anywhere(), pair.extreme_pay());
    std::vector<Transition> seen;
    for (const auto& [next, probability] : pair.plausible().seen) {
      offer(states_ + next, probability.lower, pair.pay(next));
      seen.push_back({next, 1, paid(pair.pay(next))});
    }
    if (pair.doubt_among_seen() > 0) offer(agents_choice(seen), pair.doubt_among_seen(), 0);
    if (!pays_moves_) {
      ways.push_back(way(worst_state_, 0, radius));
    } else if (radius > 0 && !seen.empty()) {
      ways.push_back(way(natures_choice(seen), 0, radius));
    }
    return ways;
  }

  Index states_;
  bool pays_moves_;
  std::vector<std::vector<Row>> rows_;
  std::vector<Rational> extreme_rewards_;
  Index worst_state_ = 0;
  Index best_state_ = 0;
};

/// The gains of our own states, for each of our steps, shifted by this many error bounds.
std::vector<Rational> own_gains(const Result& result, Index states, int errors) {
  std::vector<Rational> gains(states);
  for (Index s = 0; s < states; ++s) gains[s] = 2 * (result.value[s] + errors * result.error_bound);
  return gains;
}

constexpr unsigned kDigits = 12;

}  // namespace
}  // namespace confidence

void require_whole_rewards(const Model& model) {
  const std::optional<Index> state = ModelData::of(model).notes.state_with_lost_reward;
  if (!state) return;
  throw InputError(fmt::format(
      "state {}: a transition's reward was lost, since the model gives the transition the "
      "probability 0, or repeats it with another reward; to learn from counts, list each "
      "transition once, with any positive probability",
      to_string(model.state_label(*state))));
}

std::vector<PlausibleRows> plausible_kernels(const Model& model, const Counts& counts,
                                             double delta) {
  const ModelData& data = ModelData::of(model);
  std::vector<PlausibleRows> kernels;
  for (Index row = 0; row < model.pairs(); ++row) {
    if (data.is_fixed(row)) {
      kernels.push_back({{{data.target[data.first_entry[row]], {1, 1}}}, 0});
    } else {
      kernels.push_back(plausible_rows(model, observations_of(counts, row), delta));
    }
  }
  return kernels;
}

ConfidenceResult bounds_over(const Model& model, const std::vector<PlausibleRows>& kernels,
                             Arithmetic arithmetic) {
  using namespace confidence;
  const Index states = model.states();
  const SolveOptions options{arithmetic};

  TwoStepModel cautious(model, kernels, End::lower);
  const Rational floor = least(cautious.extreme_rewards());
  const Model below = std::move(cautious).build();
  Result worst = solve(below, {}, options);
  std::vector<Index> actions = worst.policy.actions();
  if (worst.error_bound > 0) {
    worst = solve(below, {.policy = Policy::deterministic(actions)}, options);
  }
  actions.resize(states);

  TwoStepModel hopeful(model, kernels, End::upper);
  const Rational ceiling = greatest(hopeful.extreme_rewards());
  const Result best = solve(std::move(hopeful).build(), {}, options);

  const Rational low = std::max(
      floor, round_to_digits(least(own_gains(worst, states, -1)), kDigits, Rounding::down));
  const Rational high = std::min(
      ceiling, round_to_digits(greatest(own_gains(best, states, 1)), kDigits, Rounding::up));
  return {Policy::deterministic(std::move(actions)), low, high, low == floor && low < high};
}

}  // namespace rmdp
