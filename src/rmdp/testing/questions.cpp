// The policies and problems of rapidcheck.hpp. When a model shrinks, RapidCheck draws them again
// from the same seed, and they should still fail. But states and actions have changed their
// positions. So each has a random stream by its origin, which it keeps, and no other draw depends
// on the model. A set then keeps the members that are left, and a policy the actions that are left.
#include <algorithm>
#include <numeric>

#include "rmdp/audit/origins.hpp"
#include "rmdp/detail/drawn.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/random/stream.hpp"

namespace rmdp::detail {
namespace questions {
namespace {

using Mix = std::vector<Policy::Choice>;

bool one_in(RandomStream& random, Index n) { return random.below(n) == 0; }

RandomStream stream_of(std::uint64_t seed, Origin origin) {
  return {seed, std::uint64_t{origin.state} << 32 | origin.action};
}

/// Each action draws a lot, and the least wins. A randomised policy adds weights of 0 to 3.
Policy some_policy(const Model& model, std::uint64_t seed, bool randomised) {
  std::vector<Mix> mixes(model.states());
  for (Index s = 0; s < model.states(); ++s) {
    std::vector<std::uint64_t> lots;
    std::vector<std::uint64_t> weights;
    for (Index a = 0; a < model.actions(s); ++a) {
      RandomStream own = stream_of(seed, ShrinkTrace::origin_of(model, s, a));
      lots.push_back(own.next());
      weights.push_back(randomised ? own.below(4) : 0);
    }
    ++weights[std::ranges::min_element(lots) - lots.begin()];
    const std::uint64_t total = std::reduce(weights.begin(), weights.end());
    for (Index a = 0; a < model.actions(s); ++a) mixes[s].push_back({a, {weights[a], total}});
  }
  return Policy::randomised(std::move(mixes));
}

Policy any_policy(const Model& model, RandomStream& random) {
  const bool randomised = one_in(random, 2);
  return some_policy(model, random.next(), randomised);
}

/// Each state draws a lot. Those in the lowest fifth of the range win, or else the least alone.
std::vector<Index> some_states(const Model& model, RandomStream& random) {
  const std::uint64_t seed = random.next();
  std::vector<std::uint64_t> lots(model.states());
  for (Index s = 0; s < model.states(); ++s) {
    lots[s] = stream_of(seed, {.state = ShrinkTrace::origin_of(model, s, 0).state}).next();
  }
  const std::uint64_t most = std::max(std::ranges::min(lots), ~std::uint64_t{0} / 5);
  std::vector<Index> states;
  for (Index s = 0; s < model.states(); ++s) {
    if (lots[s] <= most) states.push_back(s);
  }
  return states;
}

Rational some_discount(RandomStream& random) {
  if (one_in(random, 2)) return {1 + random.below(99), 100};
  const Rational common[] = {{9, 10}, {99, 100}, {999, 1000}};
  return common[random.below(std::size(common))];
}

Problem any_problem(const Model& model, RandomStream& random) {
  enum Kind { average, discounted, total, reach, kinds };
  const auto kind = static_cast<Kind>(random.below(kinds));
  Problem problem;
  if (kind == discounted) problem.discount = some_discount(random);
  if (kind == total) problem.discount = 1;
  if (kind == reach) problem.reach = some_states(model, random);
  if (kind == reach && one_in(random, 2)) problem.avoid = some_states(model, random);
  // Most totals are infinite unless the run can stop.
  if (one_in(random, 4) != (kind == total)) problem.until = some_states(model, random);
  if (one_in(random, 4)) problem.policy = any_policy(model, random);
  problem.minimize = one_in(random, 3);
  problem.nature_helps = one_in(random, 3);
  problem.relative = one_in(random, 4);
  return problem;
}

/// An earlier action; or of several actions, one alone, or two at equal odds.
std::vector<Mix> simpler(const Mix& mix) {
  std::vector<Mix> found;
  if (mix.size() == 1) {
    for (Index a = 0; a < mix[0].action; ++a) found.push_back({{a, 1}});
    return found;
  }
  for (const Policy::Choice& choice : mix) found.push_back({{choice.action, 1}});
  for (std::size_t i = 1; i < mix.size(); ++i) {
    const Mix even = {{mix[i - 1].action, Rational(1, 2)}, {mix[i].action, Rational(1, 2)}};
    if (even != mix) found.push_back(even);
  }
  return found;
}

std::vector<Policy> simpler(const Policy& policy) {
  std::vector<Policy> found;
  const Policy first = Policy::deterministic(std::vector<Index>(policy.states()));
  if (policy != first) found.push_back(first);
  std::vector<Mix> mixes(policy.states());
  for (Index s = 0; s < policy.states(); ++s) mixes[s] = policy.choices(s);
  for (Index s = 0; s < policy.states(); ++s) {
    for (Mix& mix : simpler(mixes[s])) {
      std::vector<Mix> changed = mixes;
      changed[s] = std::move(mix);
      found.push_back(Policy::randomised(std::move(changed)));
    }
  }
  return found;
}

/// The set less one state, each way, if that leaves any.
std::vector<std::vector<Index>> simpler(const std::vector<Index>& states) {
  if (states.size() < 2) return {};
  std::vector<std::vector<Index>> found;
  for (const Index state : states) std::erase(found.emplace_back(states), state);
  return found;
}

std::vector<Problem> simpler(const Problem& given) {
  std::vector<Problem> found = {Problem{}};
  const auto copy = [&]() -> Problem& { return found.emplace_back(given); };
  copy().policy.reset();
  copy().relative = false;
  copy().nature_helps = false;
  copy().minimize = false;
  copy().until.clear();
  copy().avoid.clear();
  if (const std::optional<Rational> discount = Objective(given).stated_discount()) {
    copy().discount = std::nullopt;
    copy().discount = Rational(1, 2);
    if (*discount != Rational(1, 2)) copy().discount = Rational(9, 10);
  }
  if (given.reach) {
    if (given.avoid.empty()) copy().reach.reset();
    for (auto& states : simpler(*given.reach)) copy().reach = std::move(states);
  }
  for (auto& states : simpler(given.avoid)) copy().avoid = std::move(states);
  for (auto& states : simpler(given.until)) copy().until = std::move(states);
  if (given.policy) {
    for (Policy& policy : simpler(*given.policy)) copy().policy = std::move(policy);
  }
  std::erase(found, given);
  return found;
}

template <class T>
Drawn<T> with_shrinks(const T& value) {
  // The list is made at the first call, since most values pass their test and are never shrunk.
  return {value,
          [value, list = std::vector<T>(),
           given = std::size_t{0}]() mutable -> std::optional<Drawn<T>> {
            if (given == 0) list = simpler(value);
            if (given == list.size()) return std::nullopt;
            return with_shrinks(list[given++]);
          }};
}

}  // namespace
}  // namespace questions

Drawn<Policy> draw_policy(const Model& model, std::uint64_t seed) {
  RandomStream random(seed, 0);
  return questions::with_shrinks(questions::any_policy(model, random));
}

Drawn<Policy> draw_deterministic_policy(const Model& model, std::uint64_t seed) {
  return questions::with_shrinks(questions::some_policy(model, seed, false));
}

Drawn<Problem> draw_problem(const Model& model, std::uint64_t seed) {
  RandomStream random(seed, 0);
  return questions::with_shrinks(questions::any_problem(model, random));
}

}  // namespace rmdp::detail
