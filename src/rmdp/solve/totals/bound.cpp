#include "rmdp/solve/totals/bound.hpp"

#include "rmdp/solve/end_components.hpp"
#include "rmdp/support/watch.hpp"

namespace rmdp::totals {

template <class T>
Bound<T>::Bound(const Sums<T>& sums, Play<T>& play, Game<T>& game, int side)
    : sums_(sums),
      play_(play),
      game_(game),
      aim_{side},
      y_(sums.start),
      own_nature_(sums.mdp, y_),
      nature_(sums.mdp.sets.helps == (side == kUpper) ? own_nature_ : game.nature()) {}

template <class T>
bool Bound<T>::build(const Part& part, bool game_solved) {
  bool found = game_solved && iterate(part);
  const auto is_far = [&](Index s) {
    return abs(y_[s] - game_.values()[s]) > T(8) * sums_.near * std::max<T>(1, abs(y_[s]));
  };
  const bool poor = !found || (part.states.size() > 1 && std::ranges::any_of(part.states, is_far));
  if (game_solved && poor && game_.hasten(part, aim_.side)) found = iterate(part);
  if (found) return true;
  const std::optional<T>& cap = sums_.cap(aim_.side);
  if (!cap) return false;
  for (const Index s : part.states) y_[s] = *cap;
  return true;
}

template <class T>
std::pair<Index, Index> Bound<T>::options(Index state) const {
  if (aim_.side == kUpper) return {0, sums_.mdp.options(state)};
  return {game_.options()[state], game_.options()[state] + 1};
}

template <class T>
bool Bound<T>::is_capped(Index state) const {
  const std::optional<T>& cap = sums_.cap(aim_.side);
  return cap && toward<T>(aim_.side, y_[play_.leader(state)] - *cap) >= 0;
}

template <class T>
bool Bound<T>::iterate(const Part& part) {
  begin(part);
  const auto survey = [&] {
    if (part.jumps) own_nature_.survey();
  };
  bool stale = true;
  for (std::size_t step = 0; step < most_steps(part); ++step) {
    if (part.states.size() > 1 && Watch::expired()) return false;
    if (stale && !play_.evaluate(y_, aim_)) return false;
    bool mended = false;
    const bool all_told = play_.agenda().run(part.states, survey, [&](Index s) {
      if (!mend(s)) return News::none;
      mended = true;
      return News::choice;
    });
    // Mending that has died out by itself mostly leaves nothing to evaluate.
    stale = !stale || !all_told || part.states.size() == 1;
    if (mended || !all_told) continue;
    for (const Index s : part.states) y_[s] = y_[play_.leader(s)];
    return true;
  }
  return false;
}

template <class T>
void Bound<T>::begin(const Part& part) {
  const std::optional<T>& cap = sums_.cap(aim_.side);
  play_.open(part.states);
  for (const Index s : part.states) {
    y_[s] = game_.values()[s];
    // Where the cap is as good as reached, a run may dawdle for longer than any margin can pay.
    if (cap && toward<T>(aim_.side, *cap - y_[s]) <= sums_.near * abs(*cap)) {
      y_[s] = *cap;
    } else {
      best_.take(sums_, game_.nature(), s, game_.options()[s]);
      play_.choose(s, best_);
    }
  }
  if (part.states.size() > 1 && is_zero(sums_.decay)) merge_end_components(part);
}

/// Play::evaluate would find them too, but only after strategies that nearly never leave them.
template <class T>
void Bound<T>::merge_end_components(const Part& part) {
  std::vector<Index> first_row = {0};
  std::vector<Index> first = {0};
  std::vector<Index> target;
  const auto inside = [&](const auto& move) {
    return play_.place(move.target) != Play<T>::kOutside;
  };
  for (const Index s : part.states) {
    for (auto [option, last] = options(s); option < last && !is_capped(s); ++option) {
      other_.take(sums_, game_.nature(), s, option);
      if (!is_zero(other_.reward_size) || !std::ranges::all_of(other_.moves, inside)) continue;
      for (const auto& move : other_.moves) target.push_back(play_.place(move.target));
      first.push_back(static_cast<Index>(target.size()));
    }
    first_row.push_back(static_cast<Index>(first.size() - 1));
  }
  Components ends = end_components(first_row, first, target);
  for (Index& member : ends.members) member = part.states[member];
  for (Index c = 0; c < ends.count(); ++c) {
    const std::span<const Index> members = ends.members_of(c);
    if (members.size() > 1) play_.merge(members, y_, aim_.side);
  }
}

template <class T>
bool Bound<T>::mend(Index state) {
  const int side = aim_.side;
  T& own = y_[play_.leader(state)];
  if (is_capped(state)) {
    // To come back to the cap spoils no other state's drift.
    own = sums_.cap(side).value();
    play_.hold(state);
    return false;
  }
  T rise = 0;
  for (auto [option, last] = options(state); option < last; ++option) {
    other_.take(sums_, nature_, state, option);
    const Reading<T> reading = play_.read(other_, state, y_, aim_);
    const bool clears = reading.idle ? toward(side, own) >= 0
                                     : toward(side, reading.drift) < T(-1.5) * reading.allowance;
    if (clears) continue;
    if (is_zero(reading.rate)) {
      // Evaluation makes this 0 if it is idle, and else gives up.
      play_.choose(state, other_);
      return true;
    }
    if (T needed = toward<T>(side, reading.miss(side) / reading.rate); needed > rise) {
      rise = std::move(needed);
      std::swap(best_, other_);
    }
  }
  if (is_zero(rise)) return false;
  own += toward(side, rise);
  play_.choose(state, best_);
  return true;
}

template class Bound<double>;
template class Bound<Real>;

}  // namespace rmdp::totals
