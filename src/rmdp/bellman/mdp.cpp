#include "rmdp/bellman/mdp.hpp"

#include <numeric>

#include "rmdp/linear/exact/budget.hpp"
#include "rmdp/numbers/unpack.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {
namespace {

template <class T>
class Lowering {
 public:
  explicit Lowering(const PosedModel& posed)
      : data_(posed.data()),
        problem_(posed.problem()),
        posed_(posed),
        sets_(posed.model(), mdp_.sets) {
    mdp_.sets.helps = problem_.nature_helps;
    const bool pays = posed.pays_transitions();
    const bool nominal = posed.model().support() == Support::nominal;
    keeps_bonus_ = pays && posed.has_nature() && nature_moves_rewards(posed.model());
    folds_bonus_ = pays && !(nominal && keeps_bonus_);
  }

  Mdp<T> run(std::span<const Index> states) && {
    reserve(states);
    for (const Index s : states) {
      const Index before = mdp_.first_entry.back();
      posed_.for_each_row(s, [&](Index row) { add_row(s, row); });
      mdp_.first_row.push_back(static_cast<Index>(mdp_.reward.size()));
      if (!posed_.mixes_actions()) continue;
      for (const Policy::Choice& choice : problem_.policy->choices(s))
        mdp_.share.push_back(keeping_sign<T>(choice.probability));
      mdp_.width = std::max(mdp_.width, mdp_.first_entry.back() - before);
    }
    mdp_.magnitude = largest_reward_ + largest_bonus_;
    return std::move(mdp_);
  }

 private:
  void reserve(std::span<const Index> states) {
    if (problem_.policy) return;
    Index rows = 0;
    Index entries = 0;
    for (const Index s : states) {
      rows += data_.first_row[s + 1] - data_.first_row[s];
      entries += data_.first_entry[data_.first_row[s + 1]] - data_.first_entry[data_.first_row[s]];
    }
    mdp_.first_row.reserve(states.size() + 1);
    mdp_.first_entry.reserve(rows + 1);
    mdp_.reward.reserve(rows);
    if (folds_bonus_) mdp_.reward_size.reserve(rows);
    sets_.reserve(rows);
    mdp_.target.reserve(entries);
    mdp_.probability.reserve(entries);
    if (keeps_bonus_) mdp_.bonus.reserve(entries);
  }

  void add_row(Index state, Index row) {
    tick();
    const auto start = static_cast<Index>(mdp_.target.size());
    if (posed_.plays(state)) {
      add_moves(row, posed_.reward(state, row));
    } else {
      add_stay(state, posed_.reward(state, row));
    }
    mdp_.first_entry.push_back(static_cast<Index>(mdp_.target.size()));
    mdp_.width = std::max(mdp_.width, mdp_.first_entry.back() - start);
    if constexpr (kIsExact<T>)
      ExactBudget::spend(kFractionWork * (mdp_.first_entry.back() - start));
  }

  void add_stay(Index state, Packed reward) {
    sets_.add_point(1);
    mdp_.target.push_back(state);
    mdp_.probability.emplace_back(1);
    if (keeps_bonus_) mdp_.bonus.emplace_back(0);
    add_reward(reward);
  }

  void add_reward(Packed reward) {
    mdp_.reward.push_back(signed_reward(reward, largest_reward_));
    if (folds_bonus_) mdp_.reward_size.push_back(abs(mdp_.reward.back()));
  }

  void add_moves(Index row, Packed reward) {
    const auto at = static_cast<Index>(mdp_.reward.size());
    sets_.add_row(row, probabilities_);
    add_reward(reward);
    Index e = data_.first_entry[row];
    for (T& probability : probabilities_) {
      if (mdp_.sets.can_use(at, probability)) add_move(at, e, std::move(probability));
      ++e;
    }
  }

  void add_move(Index at, Index entry, T probability) {
    mdp_.target.push_back(data_.target[entry]);
    mdp_.probability.push_back(std::move(probability));
    if (!keeps_bonus_ && !folds_bonus_) return;
    T bonus = signed_reward(data_.transition_reward[entry], largest_bonus_);
    if (!(keeps_bonus_ && mdp_.sets.moves_rewards(at)) && !is_zero(bonus)) {
      add_product(mdp_.reward.back(), mdp_.probability.back(), bonus);
      mdp_.reward_size.back() += nonzero<T>(mdp_.probability.back() * abs(bonus));
      bonus = 0;
    }
    if (keeps_bonus_) mdp_.bonus.push_back(std::move(bonus));
  }

  T signed_reward(Packed packed, T& largest) {
    if (packed.is_zero()) return 0;
    T reward = unpack<T>(data_.numbers, packed);
    largest = std::max<T>(largest, abs(reward));
    return posed_.sign() < 0 ? -reward : reward;
  }

  const ModelData& data_;
  const Problem& problem_;
  const PosedModel& posed_;
  bool keeps_bonus_ = false;
  bool folds_bonus_ = false;
  std::vector<T> probabilities_;
  T largest_reward_ = 0;
  T largest_bonus_ = 0;
  Mdp<T> mdp_;
  SetLowering<T> sets_;
};

}  // namespace

template <class T>
Mdp<T> lower(const PosedModel& posed, std::span<const Index> states) {
  return Lowering<T>(posed).run(states);
}

template <class T>
Mdp<T> lower(const PosedModel& posed, Index first, Index last) {
  std::vector<Index> states(last - first);
  std::iota(states.begin(), states.end(), first);
  return lower<T>(posed, states);
}

template <class T>
Mdp<T> lower(const Model& model, const Problem& problem) {
  return lower<T>(PosedModel(model, problem), 0, model.states());
}

#define RMDP_INSTANTIATE(T)                                         \
  template Mdp<T> lower(const PosedModel&, std::span<const Index>); \
  template Mdp<T> lower(const PosedModel&, Index, Index);           \
  template Mdp<T> lower(const Model&, const Problem&);
RMDP_INSTANTIATE(Rational)
RMDP_INSTANTIATE(Real)
RMDP_INSTANTIATE(double)
#undef RMDP_INSTANTIATE

}  // namespace rmdp
