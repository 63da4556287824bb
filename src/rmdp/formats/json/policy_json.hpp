// Policies as JSON: a list with, for each state, an action's label or {label: probability}.
#pragma once

#include <string>
#include <vector>

#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/formats/json/json_tree.hpp"
#include "rmdp/model.hpp"

namespace rmdp {

/// The rule for row sums, for the mixes of one policy.
class MixSums {
 public:
  /// Without notices, every sum must be exactly 1.
  explicit MixSums(std::vector<std::string>* notices) : notices_(notices) {}

  /// Divides the mix by its sum. Returns what is wrong with it instead, if anything is.
  std::string normalise(std::vector<Policy::Choice>& mix);
  /// Adds the notice, if one is due.
  void finish() const;

 private:
  std::vector<std::string>* notices_;
  std::size_t rescaled_ = 0;  ///< By more than rounding.
};

/// Actions are matched by their text. A state without actions takes -1 or null. Probabilities must
/// sum to 1, unless there are `notices` to say that a sum within 1e-3 of 1 was divided out.
Policy parse_policy(const Json& list, const Model& model,
                    std::vector<std::string>* notices = nullptr);

/// The same from an item for each state, which may be null for a state without actions.
Policy parse_choices(const std::vector<const Json*>& entries, const Model& model,
                     std::vector<std::string>* notices);

/// `what` is such as "a step", for the message.
Index parse_index(const Json& item, std::string_view what);

inline bool is_mix(const Json* item) { return item != nullptr && item->kind() == JsonKind::object; }

/// From a list of [step, state, choice].
std::vector<Policy::Change> parse_changes(const Json& list, const Model& model,
                                          std::vector<std::string>* notices = nullptr);

/// The first step's choices.
JsonText policy_json(const Model& model, const Policy& policy);
JsonText changes_json(const Model& model, const Policy& policy);

}  // namespace rmdp
