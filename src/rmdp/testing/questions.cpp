// The policies and problems of rapidcheck.hpp. When a model shrinks, RapidCheck draws them again
// from the same seed, and they should still fail. But states and actions have changed their
// positions. So each has a random stream by its origin, which it keeps, and no other draw depends
// on the model. A set then keeps the members that are left, and a policy the actions that are left.
#include <algorithm>
#include <numeric>

#include "rmdp/audit/origins.hpp"
#include "rmdp/detail/drawn.hpp"
#include "rmdp/error.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/objective/posed_model.hpp"
#include "rmdp/random/stream.hpp"

namespace rmdp::detail {
namespace questions {
namespace {

using gen::Question;
using Questions = std::vector<Question>;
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

/// Each state draws a lot. Those in the lowest fifths of the range win, or else the least alone.
std::vector<Index> some_states(const Model& model, RandomStream& random, unsigned fifths = 1) {
  const std::uint64_t seed = random.next();
  std::vector<std::uint64_t> lots(model.states());
  for (Index s = 0; s < model.states(); ++s) {
    lots[s] = stream_of(seed, {.state = ShrinkTrace::origin_of(model, s, 0).state}).next();
  }
  const std::uint64_t most = std::max(std::ranges::min(lots), ~std::uint64_t{0} / 5 * fifths);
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

bool has_negative_reward(const Model& model) {
  const Problem average;
  return PosedModel(model, average).signs().losses;
}

/// A kind that does not fit the model gives way to the next.
Question some_question(const Model& model, const Questions& questions, RandomStream& random) {
  const std::size_t first = questions.empty() ? 0 : random.below(questions.size());
  for (std::size_t i = 0; i < questions.size(); ++i) {
    const Question kind = questions[(first + i) % questions.size()];
    if (kind != Question::arrive || !has_negative_reward(model)) return kind;
  }
  throw InputError("none of these kinds of question fits the model");
}

Question question_of(const Problem& problem) {
  using enum Question;
  if (problem.horizon) return horizon;
  if (problem.reach) return reach;
  if (problem.arrive) return arrive;
  if (problem.stay) return stay;
  if (problem.occupy) return occupy;
  const std::optional<Rational> discount = Objective(problem).stated_discount();
  return !discount ? average : *discount == 1 ? total : discounted;
}

Problem any_problem(const Model& model, const Questions& questions, RandomStream& random) {
  using enum Question;
  Question kind = some_question(model, questions, random);
  Problem problem;
  if (kind == horizon) {
    constexpr Question kWithinSteps[] = {average, average, discounted, reach, stay, occupy};
    problem.horizon = static_cast<Index>(random.below(one_in(random, 2) ? 4 : 30));
    kind = kWithinSteps[random.below(std::size(kWithinSteps))];
  }
  if (kind == discounted) problem.discount = some_discount(random);
  if (kind == total) problem.discount = 1;
  if (kind == reach) problem.reach = some_states(model, random);
  if (kind == reach && one_in(random, 2)) problem.avoid = some_states(model, random);
  if (kind == arrive) problem.arrive = some_states(model, random);
  // A run soon leaves a small set.
  if (kind == stay) problem.stay = some_states(model, random, 4);
  if (kind == occupy) problem.occupy = some_states(model, random);
  const bool can_stop = kind != arrive && kind != stay && kind != occupy;
  // Most totals are infinite unless the run can stop.
  if (one_in(random, 4) != (kind == total) && can_stop) problem.until = some_states(model, random);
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

std::vector<Problem> simpler(const Problem& given, const Questions& questions) {
  std::vector<Problem> found = {Problem{}};
  const auto copy = [&]() -> Problem& { return found.emplace_back(given); };
  copy().policy.reset();
  copy().relative = false;
  copy().nature_helps = false;
  copy().minimize = false;
  if (given.minimize) {
    // Nature then still pulls the same way.
    copy().minimize = false;
    found.back().nature_helps = !given.nature_helps;
  }
  copy().until.clear();
  copy().avoid.clear();
  if (const std::optional<Rational> discount = Objective(given).stated_discount()) {
    copy().discount = std::nullopt;
    copy().discount = Rational(1, 2);
    if (*discount != Rational(1, 2)) copy().discount = Rational(9, 10);
  }
  if (given.horizon) {
    copy().horizon.reset();
    for (Index steps = 0; steps < *given.horizon; ++steps) copy().horizon = steps;
  }
  for (const auto set : {&Problem::reach, &Problem::arrive, &Problem::stay, &Problem::occupy}) {
    if (!(given.*set)) continue;
    if (given.avoid.empty()) (copy().*set).reset();
    for (auto& states : simpler(*(given.*set))) copy().*set = std::move(states);
  }
  for (auto& states : simpler(given.avoid)) copy().avoid = std::move(states);
  for (auto& states : simpler(given.until)) copy().until = std::move(states);
  if (given.policy) {
    for (Policy& policy : simpler(*given.policy)) copy().policy = std::move(policy);
  }
  std::erase_if(found, [&](const Problem& problem) {
    return problem == given || std::ranges::count(questions, question_of(problem)) == 0;
  });
  return found;
}

/// `limits` are what `simpler` takes beside the value.
template <class T, class... Limits>
Drawn<T> with_shrinks(const T& value, const Limits&... limits) {
  // The list is made at the first call, since most values pass their test and are never shrunk.
  return {value,
          [value, limits..., list = std::vector<T>(),
           given = std::size_t{0}]() mutable -> std::optional<Drawn<T>> {
            if (given == 0) list = simpler(value, limits...);
            if (given == list.size()) return std::nullopt;
            return with_shrinks(list[given++], limits...);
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

Drawn<Problem> draw_problem(const Model& model, const std::vector<gen::Question>& kinds,
                            std::uint64_t seed) {
  RandomStream random(seed, 0);
  return questions::with_shrinks(questions::any_problem(model, kinds, random), kinds);
}

}  // namespace rmdp::detail
