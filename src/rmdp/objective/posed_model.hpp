// A model with a problem worked into it: which states play, by which rows, and what they can earn.
// A state at which the problem stops stays there. Where the model's rewards do not count, the
// targets alone pay: 1 for each step there or, under a horizon, 1 at the end.
#pragma once

#include <vector>

#include "rmdp/model/data.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp {

/// Throws InputError if the problem does not fit this model.
void validate(const Model& model, const Problem& problem);

/// Ascending: the states in which a run neither stops nor ends.
std::vector<Index> live_states(const Model& model, const Problem& problem);

/// The model and the problem must outlive it.
class PosedModel {
 public:
  /// Whether any reward or transition reward is positive, and whether any is negative, for an agent
  /// who maximises.
  struct Signs {
    bool gains = false;
    bool losses = false;
  };

  PosedModel(const Model& model, const Problem& problem);

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const ModelData& data() const { return data_; }
  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const Objective& objective() const { return objective_; }
  [[nodiscard]] Index states() const { return static_cast<Index>(data_.first_row.size() - 1); }
  [[nodiscard]] bool has_nature() const { return has_nature_; }
  [[nodiscard]] bool mixes_actions() const {
    return problem_.policy && !problem_.policy->is_deterministic();
  }
  /// If not, it stays where it is.
  [[nodiscard]] bool plays(Index state) const { return stops_.empty() || !stops_[state]; }
  [[nodiscard]] bool is_target(Index state) const { return !targets_.empty() && targets_[state]; }
  /// What this row of the state pays, beside any transition rewards.
  [[nodiscard]] Packed reward(Index state, Index row) const {
    if (objective_.earns_rewards()) return plays(state) ? data_.reward[row] : Packed();
    return is_target(state) && !problem_.horizon ? Packed::one() : Packed();
  }
  /// Whether any transition rewards count.
  [[nodiscard]] bool pays_transitions() const {
    return objective_.earns_rewards() && !data_.transition_reward.empty();
  }
  /// Whether the state is the row's one nominal successor.
  [[nodiscard]] bool only_stays(Index state, Index row) const {
    const Index entry = data_.first_entry[row];
    return entry + 1 == data_.first_entry[row + 1] && data_.target[entry] == state;
  }
  /// Whether such a row pays anything.
  [[nodiscard]] bool pays_to_stay(Index state, Index row) const {
    return !reward(state, row).is_zero() ||
           (pays_transitions() && !data_.transition_reward[data_.first_entry[row]].is_zero());
  }
  /// −1 if an agent who maximises must see every payment negated, and else 1.
  [[nodiscard]] int sign() const {
    return problem_.minimize != objective_.is_complement() ? -1 : 1;
  }
  /// What must be added to that agent's values, to give the question's in the same sign.
  [[nodiscard]] int origin() const { return objective_.is_complement() ? -sign() : 0; }

  /// Visits the model's rows that the agent may use in this state, even if it stops.
  template <class Visit>
  void for_each_row(Index state, Visit visit) const {
    const Index first = data_.first_row[state];
    if (!problem_.policy) {
      for (Index row = first; row < data_.first_row[state + 1]; ++row) visit(row);
    } else if (problem_.policy->is_deterministic()) {
      visit(first + problem_.policy->actions()[state]);
    } else {
      for (const Policy::Choice& choice : problem_.policy->choices(state))
        visit(first + choice.action);
    }
  }

  [[nodiscard]] Signs signs() const;

 private:
  const Model& model_;
  const ModelData& data_;
  const Problem& problem_;
  Objective objective_;
  bool has_nature_;
  std::vector<bool> stops_;
  std::vector<bool> targets_;
};

}  // namespace rmdp
