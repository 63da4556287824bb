#include "properties/lower_bound/chain.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "properties/frame/elementary.hpp"
#include "rmdp/error.hpp"
#include "rmdp/numbers/decimal.hpp"

namespace rmdp::properties::lower_bound {
namespace {

Rational chance_of(const Row& row, Index next) {
  const auto found = std::ranges::find(row.transitions, next, &Transition::next);
  return found == row.transitions.end() ? Rational(0) : found->probability;
}

Interval loss_of(Analysis& instance, const Policy& policy) {
  return common_gain(instance.robust_values()) -
         common_gain(instance.robust_values({.policy = policy}));
}

/// Stays in each reward state, and tosses a fair coin between two actions at the decision state.
Policy even_mix(Index states, Index first, Index second) {
  std::vector<std::vector<Policy::Choice>> choices;
  choices.reserve(states);
  for (const Index a : staying_policy(states, first)) choices.push_back({{a, 1}});
  choices.back() = {{first, Rational(1, 2)}, {second, Rational(1, 2)}};
  return Policy::randomised(std::move(choices));
}

/// Whether `second` is `first` with the two coins exchanged, and otherwise the same.
bool exchanges_coins(const Model& first, const Model& second, const Coins& coins) {
  const Index decision = first.states() - 1;
  for (Index s = 0; s <= decision; ++s) {
    for (Index a = 0; a < first.actions(s); ++a) {
      const Row one = first.row(s, a);
      const Row other = second.row(s, a);
      if (one.reward != other.reward || one.radius != other.radius) return false;
      if (s == decision && (a == 1 || a == 2)) {
        const auto is_coin = [&](const Row& row, bool high) {
          const Rational& heads = high ? coins.high : coins.low;
          return chance_of(row, a) == heads && chance_of(row, decision) == 1 - heads;
        };
        if (!is_coin(one, a == 1) || !is_coin(other, a == 2)) return false;
        continue;
      }
      for (const Transition& move : one.transitions) {
        if (chance_of(other, move.next) != move.probability) return false;
      }
    }
  }
  return 0 < coins.low && coins.low < coins.high && coins.high < 1;
}

/// The search for the threshold takes seconds at this length, and grows faster than it.
void refuse_long_numbers(const Targets& x) {
  constexpr unsigned kMostDigits = 400;
  for (const Rational* number : {&x.h0, &x.h_sigma, &x.sigma, &x.epsilon}) {
    if (std::max(numerator(*number), denominator(*number)) < power_of_ten(kMostDigits)) continue;
    throw LimitError(fmt::format("lower-bound: as a fraction, {} has a term of more than {} digits",
                                 to_short(*number), kMostDigits));
  }
}

Outcome outcome_of(const Trial::Step& links) {
  const Case nothing;
  return Trial(nothing, nullptr).run({}, links, Trial::Conclude::always);
}

}  // namespace

Pair::Pair(LowerBoundCase which, const Targets& targets, Index states, Index actions,
           Demands demands)
    : which_(which),
      targets_(targets),
      demands_(std::move(demands)),
      instances_{Analysis(instances::lower_bound(which, targets, {2, states, actions})),
                 Analysis(instances::lower_bound(which, targets, {3, states, actions}))} {}

Coins Pair::coins() const {
  const Model& model = instances_[0].model();
  const Index decision = model.states() - 1;
  return {chance_of(model.row(decision, 1), 1), chance_of(model.row(decision, 2), 2)};
}

Interval Pair::divergence() const {
  // The terms are of the order of δ and their sum of δ², so the digits of 1/δ cancel.
  const Integer cancelled = round_to_integer(1 / abs(coins().high - coins().low), Rounding::up);
  const int bits = enclosure_bits + static_cast<int>(msb(cancelled));
  const Model& first = instances_[0].model();
  Interval total = 0;
  for (Index s = 0; s < first.states(); ++s) {
    for (Index a = 0; a < first.actions(s); ++a) {
      const Row one = first.row(s, a);
      const Row other = instances_[1].model().row(s, a);
      for (const Transition& move : one.transitions) {
        const Interval mass = move.probability;
        total = total + mass * log(mass / chance_of(other, move.next), bits);
      }
    }
  }
  return rounded(total);
}

Integer Pair::paper_samples() const {
  return round_to_integer(demands_.samples * paper_bounds(which_, targets_).samples,
                          Rounding::down);
}

std::array<Interval, 2> Pair::losses(const Policy& policy) {
  return {loss_of(instances_[0], policy), loss_of(instances_[1], policy)};
}

void Pair::check_class(Trial& t, const std::string& prefix, Analysis& instance) const {
  t.require(prefix + "rewards lie in [0, 1]", instance.has_unit_rewards());
  t.require(prefix + "Assumption 1 (unichain)", instance.unichain());
  t.in_order(prefix + "largest radius ≤ σ", instance.radius(), targets_.sigma);
  t.at_most(prefix + "nominal span ≤ H0", instance.nominal_span(), targets_.h0);
  t.at_most(prefix + "robust span ≤ Hσ", instance.robust_span(), targets_.h_sigma);
}

// Among the policies with at most half their weight on φ, the least loss is that of an even mix or
// of a single other action. No gain exceeds a reward, so it is best to stay in each reward state.
// The gain is then a ratio of two linear functions of the probabilities at the decision state, and
// such a ratio is greatest at a vertex.
void Pair::check_losses(Trial& t, const std::string& prefix, int phi, Analysis& instance) const {
  const Index states = instance.model().states();
  const Index best = best_action(phi);
  const auto always = [&](Index a) { return Policy::deterministic(staying_policy(states, a)); };
  t.require(prefix + "action φ is optimal",
            compare(loss_of(instance, always(best)), Relation::equal, 0));
  for (Index s = 0; s < 3; ++s) {
    t.in_order(prefix + "optimal gain ≤ each reward", common_gain(instance.robust_values()),
               instance.model().row(s, s).reward);
  }
  for (Index a = 0; a < instance.model().actions(states - 1); ++a) {
    if (a == best) continue;
    t.at(fmt::format("φ = {}, action {}", phi, a + 1));
    t.below(prefix + "ε < least loss with weight ≤ 1/2 on φ", demands_.loss * targets_.epsilon,
            min(loss_of(instance, even_mix(states, best, a)), loss_of(instance, always(a))));
  }
}

void Pair::check_testing(Trial& t, const std::string& prefix) const {
  const Rational quarter(1, 4);
  const bool exchanged = exchanges_coins(instances_[0].model(), instances_[1].model(), coins());
  t.require(prefix + "the instances only exchange two coins", exchanged);
  if (!exchanged) return;
  const Interval per_sample = divergence();
  const Interval total = per_sample * Rational(paper_samples());
  const Interval le_cam = (1 - sqrt(total / 2)) / 2;
  t.at_most(prefix + "KL ≤ the paper's bound", per_sample,
            paper_bounds(which_, targets_).divergence);
  t.at_most(prefix + "N·KL ≤ 1/4 at the paper's N", total, quarter);
  t.at_most(prefix + "1/4 ≤ Le Cam's bound", quarter, le_cam);
  t.in_order(prefix + "Le Cam's bound ≤ least error", le_cam,
             least_error(coins(), paper_samples()));
}

void Pair::check(Trial& t, const std::string& prefix) {
  for (const int phi : kPhis) {
    Analysis& instance = instances_.at(static_cast<std::size_t>(phi - 2));
    t.at(fmt::format("φ = {}", phi));
    check_class(t, prefix, instance);
    check_losses(t, prefix, phi, instance);
  }
  t.at("");
  check_testing(t, prefix);
}

std::vector<LowerBoundCase> cases_for(const Targets& targets) {
  std::vector<LowerBoundCase> cases(kCases.begin(), kCases.end());
  std::erase_if(cases, [&](LowerBoundCase which) { return !is_in_range(which, targets); });
  return cases;
}

Rational theorem_samples(const Targets& targets) {
  return std::max(rate_of_part_a(targets) / kDivisorOfPartA,
                  part_b_applies(targets) ? rate_of_part_b(targets) / kDivisorOfPartB : 0);
}

void check_cover(Trial& t, const Targets& targets) {
  Rational reached = 0;
  for (const LowerBoundCase which : cases_for(targets)) {
    reached = std::max(reached, paper_bounds(which, targets).samples);
  }
  t.in_order("the theorem's N ≤ the threshold of some case", theorem_samples(targets), reached);
}

Chain follow_chain(const Targets& targets, Index states, Index actions) {
  instances::require("lower-bound", lower_bound_range(LowerBoundCase::min_span, targets));
  refuse_long_numbers(targets);
  Chain chain{.targets = targets,
              .states = states,
              .actions = actions,
              .solved_states = std::min(states, kPaddedStates),
              .solved_actions = std::min(actions, kPaddedActions),
              .cover = outcome_of([&](Trial& t) { check_cover(t, targets); })};
  Truth all = chain.cover.conclusion;
  Integer first_easy = 0;
  for (const LowerBoundCase which : cases_for(targets)) {
    Pair pair(which, targets, chain.solved_states, chain.solved_actions);
    chain.pairs.push_back({which, pair.coins(), outcome_of([&](Trial& t) { pair.check(t, ""); }),
                           pair.divergence(), pair.paper_samples(),
                           least_error(pair.coins(), pair.paper_samples()),
                           quarter_threshold(pair.coins())});
    all = std::min(all, chain.pairs.back().links.conclusion);
    first_easy = std::max(first_easy, chain.pairs.back().threshold.least);
  }
  if (all != Truth::unknown) chain.verdict = all == Truth::yes ? Verdict::holds : Verdict::refuted;
  if (all == Truth::yes) chain.hard_samples = first_easy - 1;
  return chain;
}

}  // namespace rmdp::properties::lower_bound
