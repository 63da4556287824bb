#include "rmdp/bellman/mdp.hpp"

#include <fmt/format.h>

#include "rmdp/error.hpp"
#include "rmdp/linear/exact/budget.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/numbers/unpack.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {
namespace {

template <class T>
class Lowering {
 public:
  Lowering(const Model& model, const Problem& problem, const Posing& posing)
      : data_(ModelData::of(model)),
        problem_(problem),
        posing_(posing),
        earns_(Objective(problem).earns_rewards()),
        sets_(model, mdp_.sets) {
    mdp_.sets.helps = problem.nature_helps;
    const bool pays = earns_ && !data_.transition_reward.empty();
    keeps_bonus_ = pays && (model.support() == Support::nominal || model.has_intervals());
    folds_bonus_ = pays && model.support() == Support::full;
  }

  Mdp<T> run(Index begin, Index end) && {
    const std::optional<Policy>& policy = problem_.policy;
    if (!policy) {
      const Index rows = data_.first_row[end] - data_.first_row[begin];
      const Index entries =
          data_.first_entry[data_.first_row[end]] - data_.first_entry[data_.first_row[begin]];
      mdp_.reward.reserve(rows);
      sets_.reserve(rows);
      mdp_.target.reserve(entries);
      mdp_.probability.reserve(entries);
    }
    for (Index s = begin; s < end; ++s) {
      const Index first = data_.first_row[s];
      if (!policy) {
        for (Index row = first; row < data_.first_row[s + 1]; ++row) add_row(s, row);
      } else if (policy->is_deterministic()) {
        add_row(s, first + policy->actions()[s]);
      } else {
        const Index before = mdp_.first_entry.back();
        for (const Policy::Choice& choice : policy->choices(s)) {
          add_row(s, first + choice.action);
          mdp_.share.push_back(keeping_sign<T>(choice.probability));
        }
        mdp_.width = std::max(mdp_.width, mdp_.first_entry.back() - before);
      }
      mdp_.first_row.push_back(static_cast<Index>(mdp_.reward.size()));
    }
    mdp_.magnitude = largest_reward_ + largest_bonus_;
    return std::move(mdp_);
  }

 private:
  void add_row(Index state, Index row) {
    tick();
    const auto start = static_cast<Index>(mdp_.target.size());
    if (posing_.role(state) == Posing::Role::plays) {
      add_moves(row);
    } else {
      add_stay(state, posing_.role(state) == Posing::Role::target ? Packed::one() : Packed());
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

  void add_moves(Index row) {
    const auto at = static_cast<Index>(mdp_.reward.size());
    sets_.add_row(row, probabilities_);
    add_reward(earns_ ? data_.reward[row] : Packed());
    const bool box = mdp_.sets.is_box(at);
    Index e = data_.first_entry[row];
    for (T& probability : probabilities_) {
      if (box || !is_zero(probability)) add_move(at, e, std::move(probability));
      ++e;
    }
  }

  void add_move(Index at, Index entry, T probability) {
    mdp_.target.push_back(data_.target[entry]);
    mdp_.probability.push_back(std::move(probability));
    if (!keeps_bonus_ && !folds_bonus_) return;
    T bonus = signed_reward(data_.transition_reward[entry], largest_bonus_);
    if (!mdp_.sets.moves_rewards(at) && !is_zero(bonus)) {
      add_product(mdp_.reward.back(), mdp_.probability.back(), bonus);
      mdp_.reward_size.back() += nonzero<T>(mdp_.probability.back() * abs(bonus));
      bonus = 0;
    }
    if (keeps_bonus_) mdp_.bonus.push_back(std::move(bonus));
  }

  T signed_reward(Packed packed, T& largest) {
    T reward = unpack<T>(data_.numbers, packed);
    largest = std::max<T>(largest, abs(reward));
    if (!packed.is_zero())
      (packed.is_negative() == problem_.minimize ? mdp_.has_gains : mdp_.has_losses) = true;
    return problem_.minimize ? -reward : reward;
  }

  const ModelData& data_;
  const Problem& problem_;
  const Posing& posing_;
  bool earns_;
  bool keeps_bonus_ = false;
  bool folds_bonus_ = false;
  std::vector<T> probabilities_;
  T largest_reward_ = 0;
  T largest_bonus_ = 0;
  Mdp<T> mdp_;
  SetLowering<T> sets_;
};

void require_states(const Model& model, const std::vector<Index>& states, std::string_view set) {
  if (states.empty() || greatest(states) < model.states()) return;
  throw InputError(
      fmt::format("{}: there is no state {} among {}", set, greatest(states), model.states()));
}

}  // namespace

void validate(const Model& model, const Problem& problem) {
  validate_question(problem);
  if (problem.reach) require_states(model, *problem.reach, "reach");
  require_states(model, problem.avoid, "avoid");
  require_states(model, problem.until, "until");
  if (!problem.policy) return;
  const Policy& policy = *problem.policy;
  if (policy.states() != model.states()) {
    throw InputError(
        fmt::format("the policy has {} states and the model {}", policy.states(), model.states()));
  }
  for (Index s = 0; s < model.states(); ++s) {
    const Index last =
        policy.is_deterministic() ? policy.actions()[s] : policy.choices(s).back().action;
    if (last >= model.actions(s)) {
      throw InputError(fmt::format("the policy takes action position {} in state {}, which has {}",
                                   last, to_string(model.state_label(s)), model.actions(s)));
    }
  }
}

Posing::Posing(const Model& model, const Problem& problem) : model_(model), problem_(problem) {
  validate(model, problem);
  if (!problem.reach && problem.until.empty()) return;
  roles_.assign(model.states(), Role::plays);
  for (const Index s : problem.until) roles_[s] = Role::stops;
  for (const Index s : problem.avoid) roles_[s] = Role::stops;
  if (!problem.reach) return;
  for (const Index s : *problem.reach) roles_[s] = Role::target;
}

template <class T>
Mdp<T> Posing::lower(Index first, Index last) const {
  return Lowering<T>(model_, problem_, *this).run(first, last);
}

template <class T>
Mdp<T> lower(const Model& model, const Problem& problem) {
  return Posing(model, problem).lower<T>(0, model.states());
}

template Mdp<Rational> Posing::lower(Index, Index) const;
template Mdp<double> Posing::lower(Index, Index) const;
template Mdp<Rational> lower(const Model&, const Problem&);
template Mdp<Real> lower(const Model&, const Problem&);
template Mdp<double> lower(const Model&, const Problem&);

}  // namespace rmdp
