// An answer fitted to its model. Each part is whole and exact or else absent, with a defect that
// says why, so the judges need no checks of their own.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "rmdp/audit.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/formats/text/non_numbers.hpp"

namespace rmdp::auditing {

struct Submission {
  struct Defect {
    std::string cause;
    std::optional<Index> state = std::nullopt;
  };

  std::optional<std::vector<Rational>> value;
  /// As in Result.
  std::vector<int> infinite;
  /// If `value` is one number, the state that it is for.
  std::optional<Index> only_state;
  std::optional<std::vector<Rational>> bias;
  std::optional<Policy> policy;
  /// The actions as labels, whether or not they exist. Empty unless there is one for each state.
  std::vector<std::string> actions;
  std::vector<Defect> defects;
  /// If not empty, why the answer may hold more than was read. It then cannot pass.
  std::string doubt;

  [[nodiscard]] int infinity_of(std::size_t entry) const {
    return infinite.empty() ? 0 : infinite[entry];
  }
  /// The state of an entry of `value`.
  [[nodiscard]] Index state_of(std::size_t entry) const {
    return only_state.value_or(static_cast<Index>(entry));
  }
};

enum class Part { value, gain, bias };

/// The value or the gain.
Part main_part(const Problem& problem);
std::string_view name_of(Part part);
bool belongs_to(Part part, const Problem& problem);
/// What to say of a part that does not belong to the problem.
std::string_view misplaced(const Problem& problem);

using Entry = std::variant<Flaw, Rational>;

void submit_numbers(Submission& submission, const Model& model, const Problem& problem, Part part,
                    std::vector<Entry> entries);
/// Labels as text, none where one is missing. A state without actions takes anything.
void submit_actions(Submission& submission, const Model& model,
                    const std::vector<std::optional<std::string>>& actions);

Submission submission_of(const Model& model, const Problem& problem, const Answer& answer);

/// rmdp::audit, for an answer that has been fitted.
Audit audit_submission(const Model& model, const Problem& problem, const Submission& submission,
                       const AuditOptions& options);

}  // namespace rmdp::auditing
