// A model with a problem worked into it: which states play, by which rows, and what they can earn.
// A state at which the problem stops stays there. For reachability a target pays 1 a step, and
// nothing else pays.
#pragma once

#include <vector>

#include "rmdp/model/data.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp {

/// Throws InputError if the problem does not fit this model.
void validate(const Model& model, const Problem& problem);

/// The model and the problem must outlive it.
class PosedModel {
 public:
  enum class Role : char { plays, stops, target };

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
  [[nodiscard]] Role role(Index state) const {
    return roles_.empty() ? Role::plays : roles_[state];
  }

  /// Visits the model's rows that the agent may use in this state, whatever its role.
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
  std::vector<Role> roles_;
};

}  // namespace rmdp
