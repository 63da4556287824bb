#include "rmdp/bellman/mdp.hpp"

#include <fmt/format.h>

#include "rmdp/error.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/numbers/unpack.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp {
namespace {

template <class T>
class Lowering {
 public:
  Lowering(const Model& model, bool negate)
      : data_(ModelData::of(model)), negate_(negate), sets_(model, mdp_.sets) {}

  void add_row(Index row) {
    const Index first = data_.first_entry[row];
    const Index last = data_.first_entry[row + 1];
    const std::size_t start = mdp_.target.size();
    mdp_.target.insert(mdp_.target.end(), data_.target.begin() + first,
                       data_.target.begin() + last);
    add_probabilities(first, last);
    T reward = signed_reward(data_.reward[row], largest_reward_);
    for (Index e = first; e < last && !data_.transition_reward.empty(); ++e) {
      T bonus = signed_reward(data_.transition_reward[e], largest_bonus_);
      if (mdp_.sets.moves_rewards()) {
        mdp_.bonus.push_back(std::move(bonus));
      } else {
        add_product(reward, mdp_.probability[start + e - first], bonus);
      }
    }
    mdp_.reward.push_back(std::move(reward));
    sets_.add_row(row);
    mdp_.first_entry.push_back(static_cast<Index>(mdp_.target.size()));
    mdp_.width = std::max(mdp_.width, last - first);
  }

  Mdp<T> run(const std::optional<Policy>& policy, Index begin, Index end) && {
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
        for (Index row = first; row < data_.first_row[s + 1]; ++row) add_row(row);
      } else if (policy->is_deterministic()) {
        add_row(first + policy->actions()[s]);
      } else {
        const Index before = mdp_.first_entry.back();
        for (const Policy::Choice& choice : policy->choices(s)) {
          add_row(first + choice.action);
          mdp_.share.push_back(convert<T>(choice.probability));
        }
        mdp_.width = std::max(mdp_.width, mdp_.first_entry.back() - before);
      }
      mdp_.first_row.push_back(static_cast<Index>(mdp_.reward.size()));
    }
    mdp_.magnitude = largest_reward_ + largest_bonus_;
    return std::move(mdp_);
  }

 private:
  void add_probabilities(Index first, Index last) {
    T total = 0;
    for (Index e = first; e < last; ++e) {
      mdp_.probability.push_back(unpack<T>(data_.numbers, data_.weight[e]));
      total += mdp_.probability.back();
    }
    if (total == 1) return;
    for (auto p = mdp_.probability.end() - (last - first); p != mdp_.probability.end(); ++p) {
      *p /= total;
    }
  }

  T signed_reward(Packed packed, T& largest) const {
    T reward = unpack<T>(data_.numbers, packed);
    largest = std::max<T>(largest, abs(reward));
    return negate_ ? -reward : reward;
  }

  const ModelData& data_;
  bool negate_;
  T largest_reward_ = 0;
  T largest_bonus_ = 0;
  Mdp<T> mdp_;
  SetLowering<T> sets_;
};

}  // namespace

void validate(const Model& model, const Problem& problem) {
  Objective(problem).validate();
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

template <class T>
Mdp<T> lower(const Model& model, const Problem& problem) {
  validate(model, problem);
  return lower_states<T>(model, problem, 0, model.states());
}

template <class T>
Mdp<T> lower_states(const Model& model, const Problem& problem, Index first, Index last) {
  return Lowering<T>(model, problem.minimize).run(problem.policy, first, last);
}

template Mdp<double> lower_states(const Model&, const Problem&, Index, Index);
template Mdp<Rational> lower(const Model&, const Problem&);
template Mdp<Real> lower(const Model&, const Problem&);
template Mdp<double> lower(const Model&, const Problem&);

}  // namespace rmdp
