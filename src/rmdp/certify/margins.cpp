#include "rmdp/certify/margins.hpp"

#include "rmdp/graph/end_components.hpp"

namespace rmdp {

template <class T>
Margins<T>::Margins(const Mdp<T>& mdp, StrategyIteration<T>& game, Equation<T> equation,
                    std::optional<T> cap, T near)
    : mdp_(mdp),
      game_(game),
      chain_(game.chain()),
      equation_(std::move(equation)),
      cap_(std::move(cap)),
      near_(std::move(near)),
      bound_{.bias = estimate()},
      y_(bound_.bias),
      nature_(mdp, Ranking<T>{.value = &y_,
                              .discount = equation_.discount.factor,
                              .unit = T(equation_.of_gain ? 0 : 1)}) {}

template <class T>
std::pair<Index, Index> Margins<T>::options(Index state) const {
  if (equation_.side == Side::upper) return {0, mdp_.options(state)};
  return {game_.options()[state], game_.options()[state] + 1};
}

template <class T>
auto Margins<T>::widen(Index state, const T& share, const T& least_step) -> Move {
  const Side side = equation_.side;
  T& own = y_[state];
  Move move = Move::none;
  T needed = 0;
  for (auto [option, last] = options(state); option < last && !is_capped(own); ++option) {
    const RowStep<T> step = option_step(mdp_, nature_, equation_.discount, state, option, own);
    const T allowance = sweep_error(mdp_.entries(state, option), step.size);
    if (clears(step.idle, own, step.value, allowance)) continue;
    const T distance = (toward(side, step.value) + T(3) * allowance) / step.leaving;
    if (!is_finite(distance)) return Move::impossible;
    needed = std::max(needed, distance);
    move = Move::made;
  }
  if (move == Move::made) own += toward<T>(side, needed + share * abs(own) + least_step);
  // To come back to the cap spoils no other state's drift.
  if (is_capped(own)) own = *cap_;
  return move;
}

template <class T>
bool Margins<T>::sweep(const Component& component, int passes, const T& share, const T& lead) {
  // Where gains tie, a nature on the bound's side must keep the reply that is best for the bias.
  for (Index s = component.begin; s < component.end && equation_.of_gain && !nature_plays(); ++s) {
    if (!mdp_.has_no_nature(s)) return false;
  }
  std::copy_n(&estimate()[component.begin], component.size(), &y_[component.begin]);
  const T roundings = T(2) * unit_roundoff<T>();
  const bool alone = component.size() == 1;
  const T extra = alone ? roundings : share + roundings;
  const T least_step = alone ? T(0) : equation_.negligible + T(4) * lead;
  for (int pass = 0; pass < passes; ++pass) {
    if (component.jumps) nature_.resurvey();
    bool moved = false;
    for (Index s = component.begin; s < component.end; ++s) {
      tick(2);
      const Move move = widen(s, extra, least_step);
      if (move == Move::impossible) return false;
      moved = moved || move == Move::made;
    }
    if (!moved || (alone && mdp_.has_no_nature(component.begin))) return true;
    if (!alone && Deadline::expired()) break;
  }
  return false;
}

template <class T>
bool Margins<T>::build(const Component& component, const T& lead) {
  // Few states have the whole lead, and mending those is quick.
  const T negligible = equation_.negligible;
  equation_.negligible += lead / T(1000);
  bool found = iterate(component);
  equation_.negligible = negligible;
  if (!equation_.of_gain && equation_.endless == Side::neither && is_zero(lead) &&
      !is_zero(equation_.negligible) && component.size() > 1) {
    bool poor = !found;
    bool tiny = false;
    for (Index s = component.begin; s < component.end; ++s) {
      poor = poor || abs(y_[s] - estimate()[s]) > T(8) * near_ * std::max<T>(1, abs(y_[s]));
      tiny = tiny || abs(estimate()[s]) < near_;
    }
    if (poor && tiny && game_.solve_with_step_cost(component, equation_.side))
      found = iterate(component);
  }
  if (!found && cap_) std::fill_n(&y_[component.begin], component.size(), *cap_);
  return found || cap_;
}

template <class T>
void Margins<T>::take(Nature<T>& nature, const std::vector<T>& ranked_by, Index state, Index option,
                      ChainRow<T>& row) {
  row.take(mdp_, nature, state, option, ranked_by[state]);
  if (equation_.of_gain) row.reward = row.reward_size = 0;
  chain_.redirect(row);
}

template <class T>
bool Margins<T>::iterate(const Component& component) {
  Nature<T>& of_the_game = game_.replies(component).nature();
  const std::vector<T>& values = game_.potential().bias;
  chain_.open(component);
  for (Index s = component.begin; s < component.end; ++s) {
    y_[s] = estimate()[s];
    // Where the cap is as good as reached, a run may dawdle for longer than any margin can pay.
    if (cap_ && toward<T>(equation_.side, *cap_ - y_[s]) <= near_ * abs(*cap_)) {
      y_[s] = *cap_;
    } else {
      take(of_the_game, values, s, game_.options()[s], chain_.row(s));
    }
  }
  // Only the agent's choices make an end component more than a closed class. An agent who wants
  // the sum nearer to 0 has none, as the graph has settled them.
  const bool agent_may_wait =
      equation_.side == Side::upper && (equation_.keeps_any() || !cap_ || !is_zero(*cap_));
  if (component.size() > 1 && agent_may_wait && is_zero(equation_.discount.leak))
    merge_end_components(component, of_the_game);

  game_.worklist().open(mdp_, component);
  bool stale = true;
  for (std::size_t step = 0; step < most_steps(component); ++step) {
    if (component.size() > 1 && Deadline::expired()) return false;
    if (stale && !chain_.evaluate(bound_, equation_)) return false;
    bool mended = false;
    const auto visit = [&](Index s) {
      if (!(nature_plays() ? mend(s, nature_, y_) : mend(s, of_the_game, values)))
        return News::none;
      mended = true;
      return News::choice;
    };
    const bool all_told = game_.worklist().run([&] { nature_.resurvey(); }, visit);
    // Mending that has died out by itself mostly leaves nothing to evaluate.
    stale = !stale || !all_told || component.size() == 1;
    if (mended || !all_told) continue;
    // Nature ranks by each state's own entry, so it must look again if a cluster has moved.
    bool moved = false;
    for (Index s = component.begin; s < component.end; ++s) {
      moved = moved || y_[s] != y_[chain_.leader(s)];
      y_[s] = y_[chain_.leader(s)];
    }
    if (!moved) return true;
    stale = false;
  }
  return false;
}

/// Chain::evaluate would find them too, but only after strategies that nearly never leave them.
template <class T>
void Margins<T>::merge_end_components(const Component& component, Nature<T>& nature) {
  std::vector<Index> first_row = {0};
  std::vector<Index> first = {0};
  std::vector<Index> target;
  const auto inside = [&](const auto& move) { return component.contains(move.target); };
  for (Index s = component.begin; s < component.end; ++s) {
    for (auto [option, last] = options(s); option < last && !is_capped(y_[s]); ++option) {
      take(nature, game_.potential().bias, s, option, other_);
      if (!is_zero(other_.reward_size) || !std::ranges::all_of(other_.moves, inside)) continue;
      for (const auto& move : other_.moves) target.push_back(move.target - component.begin);
      first.push_back(static_cast<Index>(target.size()));
    }
    first_row.push_back(static_cast<Index>(first.size() - 1));
  }
  Components ends = end_components(first_row, first, target);
  for (Index& member : ends.members) member += component.begin;
  for (Index c = 0; c < ends.count(); ++c) {
    const std::span<const Index> members = ends.members_of(c);
    if (members.size() > 1) chain_.merge(members, y_, equation_);
  }
}

template <class T>
bool Margins<T>::mend(Index state, Nature<T>& nature, const std::vector<T>& ranked_by) {
  const Side side = equation_.side;
  const Index leader = chain_.leader(state);
  T& own = y_[leader];
  if (is_capped(own)) {
    own = cap_.value();
    chain_.hold(state);
    return false;
  }
  T rise = 0;
  for (auto [option, last] = options(state); option < last; ++option) {
    take(nature, ranked_by, state, option, other_);
    const Drift<T> drift = drift_of(other_, leader, y_, equation_);
    if (clears(drift.idle, own, drift.value, drift.allowance)) continue;
    if (is_zero(drift.rate)) {
      // Evaluation makes this 0 if it is idle, and else gives up.
      chain_.row(state) = other_;
      return true;
    }
    if (T needed = toward<T>(side, drift.miss(side) / drift.rate); needed > rise) {
      rise = std::move(needed);
      std::swap(best_, other_);
    }
  }
  if (is_zero(rise)) return false;
  own += toward(side, rise);
  chain_.row(state) = best_;
  return true;
}

template class Margins<double>;
template class Margins<Real>;

}  // namespace rmdp
