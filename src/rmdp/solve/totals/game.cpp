// Strategy iteration, as in solve/iteration.hpp: both players move at once at first, and then the
// agent waits for nature. A state that improves takes its new value at once, so good news travels
// far between two evaluations.
#include "rmdp/solve/totals/game.hpp"

#include <fmt/format.h>

#include "rmdp/support/watch.hpp"

namespace rmdp::totals {
namespace {

constexpr int kLeak = 32;  // roundings: enough to stand out from the noise of a drift
constexpr std::size_t kNewtonSteps = 16;
/// Rounding can flip between tied rows for ever. So many steps of only tiny changes end a run.
constexpr std::size_t kDoubtfulSteps = 30;
constexpr int kDoubt = 1 << 8;

/// The drift, or 0 where noise could explain it.
template <class T>
T signal(const Reading<T>& reading) {
  return abs(reading.drift) > T(2) * reading.noise ? reading.drift : T(0);
}

}  // namespace

std::size_t most_steps(const Part& part) {
  return static_cast<std::size_t>(100 + 4 * std::sqrt(part.states.size()));
}

template <class T>
Game<T>::Game(const Sums<T>& sums, Play<T>& play)
    : sums_(sums), play_(play), y_(sums.start), options_(sums.options), nature_(sums.mdp, y_) {
  options_.resize(y_.size());
}

/// A first strategy may take so long to arrive that its values are past the precision. The leak is
/// then lowered by stages, and each stage starts the next.
template <class T>
bool Game<T>::solve(const Part& part) {
  const T least_leak = T(kLeak) * sums_.grain;
  if (iterate(part, {0, least_leak}, !sums_.options.empty())) return true;
  std::vector<std::pair<T, Index>> kept(part.states.size());
  const auto restore = [&] {
    for (Index i = 0; i < kept.size(); ++i)
      std::tie(y_[part.states[i]], options_[part.states[i]]) = kept[i];
  };
  restore();
  bool found = false;
  for (T leak = T(0x1p-16); iterate(part, {0, leak}); leak = std::max<T>(leak * leak, least_leak)) {
    if (leak == least_leak) return true;
    for (Index i = 0; i < kept.size(); ++i)
      kept[i] = {y_[part.states[i]], options_[part.states[i]]};
    found = true;
  }
  restore();
  if (part.jumps) nature_.survey();
  return found;
}

template <class T>
bool Game<T>::hasten(const Part& part, int side) {
  const auto is_tiny = [&](Index s) { return abs(y_[s]) < sums_.near; };
  if (is_zero(sums_.negligible) || part.states.size() == 1 ||
      std::ranges::none_of(part.states, is_tiny)) {
    return false;
  }
  std::vector<Index> before;
  for (const Index s : part.states) before.push_back(options_[s]);
  const T leak = T(2 * kLeastLeak) * sums_.grain;
  const bool found = iterate(part, {0, leak, toward<T>(side, T(64) * sums_.negligible / leak)});
  // The lower bound comes first, and has the options that earn it.
  if (found && side == kLower) return true;
  for (Index i = 0; i < before.size(); ++i) options_[part.states[i]] = before[i];
  return found;
}

template <class T>
bool Game<T>::iterate(const Part& part, const Aim<T>& aim, bool trusts_start) {
  play_.open(part.states);
  if (trusts_start) {
    if (part.jumps) nature_.survey();
    for (const Index s : part.states) {
      best_.take(sums_, nature_, s, options_[s]);
      play_.choose(s, best_);
    }
  } else {
    relax(part, aim, Turn::both);
  }
  for (std::size_t step = 0, doubtful = 0; step < most_steps(part); ++step) {
    if (part.states.size() > 1) {
      if (Watch::expired()) return false;
      Watch::tell([&] {
        return fmt::format("a component of {} states, step {}", part.states.size(), step + 1);
      });
    }
    if (!play_.evaluate(y_, aim)) return false;
    const bool waits = step >= kNewtonSteps && !sums_.mdp.sets.helps;
    if (waits && relax(part, aim, Turn::nature) == Change::clear) continue;
    const Change change = relax(part, aim, Turn::both);
    if (change == Change::none || (change == Change::doubtful && ++doubtful > kDoubtfulSteps))
      return true;
  }
  return false;
}

template <class T>
auto Game<T>::relax(const Part& part, const Aim<T>& aim, Turn turn) -> Change {
  change_ = Change::none;
  const auto survey = [&] {
    if (part.jumps) nature_.survey();
  };
  play_.agenda().run(part.states, survey, [&](Index s) { return improve(part, s, aim, turn); });
  return change_;
}

template <class T>
News Game<T>::improve(const Part& part, Index state, const Aim<T>& aim, Turn turn) {
  const Index held = options_[state];
  best_.take(sums_, nature_, state, held);
  Reading<T> best = play_.read(best_, state, y_, aim);
  for (Index option = 0; turn != Turn::nature && option < sums_.mdp.options(state); ++option) {
    if (option == held) continue;
    other_.take(sums_, nature_, state, option);
    if (Reading<T> other = play_.read(other_, state, y_, aim); signal(other) > signal(best)) {
      best = std::move(other);
      std::swap(best_, other_);
      options_[state] = option;
    }
  }
  const bool moves = !is_zero(signal(best));
  if (!moves && options_[state] == held && !play_.is_held(state)) return News::none;
  if (moves) y_[state] += step(part, state, best);
  const bool first = play_.is_held(state);
  const bool chosen = play_.choose(state, best_);
  // Only mass that leaves the state leaks, and nature does not see that. So where staying ties with
  // leaving, it can flip between them for ever, and move this state or another by about this much.
  const T flip = T(2) * aim.leak * (best_.budget + best.rate) * abs(y_[state]);
  const bool clear = abs(best.drift) > T(kDoubt) * best.noise + flip;
  change_ = std::max(change_, clear ? Change::clear : Change::doubtful);
  if (!moves) return News::none;
  return chosen && !(first && sums_.mdp.options(state) == 1) ? News::choice : News::value;
}

/// A rise must not pass what nature would allow, or the agent's next choices could lose ground.
template <class T>
T Game<T>::step(const Part& part, Index state, const Reading<T>& reading) const {
  const bool contested = reading.drift > 0 && !sums_.mdp.sets.helps;
  if (contested && part.jumps && state == nature_.lowest()) return 0;
  const auto stays = [&](const auto& move) { return move.target == state; };
  // Paying for ever has a value past the precision, which no other state should see.
  const bool endless = !is_zero(best_.reward_size) && std::ranges::all_of(best_.moves, stays);
  const bool one_step =
      endless || (contested && !is_zero(best_.budget) && std::ranges::any_of(best_.moves, stays));
  return reading.drift / (one_step ? T(1) + sums_.decay : reading.rate);
}

template class Game<double>;
template class Game<Real>;

}  // namespace rmdp::totals
