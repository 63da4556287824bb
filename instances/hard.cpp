#include "instances/hard.hpp"

#include <algorithm>
#include <array>

#include "rmdp/numbers/decimal.hpp"
#include "rmdp/random/stream.hpp"

namespace rmdp::instances {
namespace hard {
namespace {

Rational tenth_to(unsigned power) { return {Integer(1), power_of_ten(power)}; }

class Maker {
 public:
  Maker(std::uint64_t seed, Index least, Index most)
      : stream_(seed, 0), states_(least + below(most - least + 1)) {}

  Model model() {
    ModelBuilder builder(states_);
    for (Index s = 0; s < states_; ++s) {
      for (Index a = 0, actions = 1 + below(most_actions_); a < actions; ++a)
        builder.add(s, row(s));
    }
    return builder.build().with_support(one_in(8) ? Support::full : Support::nominal);
  }

  Problem problem(std::uint64_t kind, const Model& model) {
    Problem asked{.minimize = one_in(2), .nature_helps = one_in(3), .relative = one_in(8)};
    if (kind == 1) asked.discount = 1 - tenth_to(pick<unsigned>({1, 3, 9}));
    if (kind == 2) asked.discount = 1;
    if (kind == 3) asked.reach = {below(states_), states_ - 1};
    if (one_in(kind == 2 ? 1 : 3)) (kind == 3 ? asked.avoid : asked.until) = {below(states_), 0};
    if (!one_in(8)) return asked;
    std::vector<Index> actions(states_);
    for (Index s = 0; s < states_; ++s) actions[s] = below(model.actions(s));
    asked.policy = Policy::deterministic(std::move(actions));
    return asked;
  }

 private:
  Index below(Index bound) { return static_cast<Index>(stream_.below(bound)); }
  bool one_in(Index count) { return below(count) == 0; }
  template <class T>
  T pick(std::initializer_list<T> all) {
    return std::data(all)[stream_.below(all.size())];
  }

  Rational reward() {
    if (!one_in(paying_)) return 0;
    const Rational size =
        (1 + below(3)) * (tiny_rewards_ && one_in(2) ? tenth_to(30) : Rational(1));
    return signs_ == 0 || (signs_ == 1 && one_in(2)) ? size : -size;
  }

  Row row(Index state) {
    std::vector<Index> targets;
    for (Index i = 0, count = 1 + below(3); i < count; ++i) {
      const Index next =
          one_in(far_) ? below(states_) : std::max(state + below(2 * band_ + 1), band_) - band_;
      if (next < states_ && std::ranges::count(targets, next) == 0) targets.push_back(next);
    }
    if (targets.empty()) targets = {state};
    const auto count = static_cast<long>(targets.size());
    const Rational first =
        count > 1 && one_in(rare_) ? tenth_to(pick<unsigned>({3, 9, 18})) : Rational(1, count);
    Row made{reward()};
    const bool box = robust_ && count > 1 && one_in(5);
    for (const Index next : targets) {
      const Rational p = next == targets.front() ? first : (1 - first) / (count - 1);
      Transition& move =
          made.transitions.emplace_back(Transition{next, p, on_transitions_ ? reward() : 0});
      if (box)
        move.interval = Bounds{p * pick<Rational>({0, {1, 2}, 1}), std::min<Rational>(p * 2, 1)};
    }
    if (robust_ && !box)
      made.radius =
          pick<Rational>({0, 0, {1, 10}, tenth_to(15), first, first * (1 - tenth_to(18)), 1});
    return made;
  }

  RandomStream stream_;
  Index states_;
  Index most_actions_ = pick<Index>({1, 2, 3, 3});
  Index band_ = pick<Index>({1, 2, 2, 4});
  // Each of the next three happens once in so many draws.
  Index far_ = pick<Index>({100, 1'000'000, 1'000'000});
  Index rare_ = pick<Index>({3, 30, 1'000'000});
  Index paying_ = pick<Index>({1, 3, 100});
  Index signs_ = below(3);
  bool tiny_rewards_ = one_in(4);
  bool on_transitions_ = one_in(3);
  bool robust_ = !one_in(4);
};

}  // namespace
}  // namespace hard

HardQuestion hard_question(std::uint64_t seed, Index least_states, Index most_states) {
  hard::Maker maker(seed, least_states, most_states);
  Model model = maker.model();
  Problem problem = maker.problem(seed % 4, model);
  return {std::move(model), std::move(problem)};
}

}  // namespace rmdp::instances
