// An answer fitted to its model. Each part is whole and exact or else absent, with a defect that
// says why, so the judges need no checks of their own.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "rmdp/audit.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/formats/text/non_numbers.hpp"

namespace rmdp::auditing {

using Entry = std::variant<Flaw, Rational>;
/// For each state, an entry for each action.
using QLists = std::vector<std::vector<Entry>>;

struct Submission {
  struct Defect {
    std::string cause;
    std::optional<Index> state = std::nullopt;
  };

  /// One side of the answer's own bounds.
  struct Bounds {
    std::string name;
    int side = 0;  ///< −1 for lower bounds, and 1 for upper ones.
    /// With their states. An empty one is the infinity of the other side.
    std::vector<std::pair<Index, std::optional<Rational>>> ends = {};
    Rational rounding = 0;  ///< How far printing to fixed places may have moved them.
    long digits = 0;        ///< The most significant digits that one has; 0 if they are exact.
  };

  std::optional<std::vector<Rational>> value;
  /// As in Result.
  std::vector<int> infinite;
  /// If `value` is for only some states, those. They ascend.
  std::vector<Index> states;
  /// Each says which are the least and the greatest value of an initial state.
  std::vector<std::array<Entry, 2>> ranges;
  std::vector<Bounds> bounds;
  std::optional<Rational> policy_loss_bound;
  std::optional<std::vector<Rational>> bias;
  /// The answer says itself that its bias has no bound, and only nearly solves the equation.
  bool bias_is_estimate = false;
  /// A state without actions has none, and those that were added for endings may be left out.
  std::optional<QLists> q;
  std::optional<Rational> q_error_bound;
  /// Parts that no judge looks at, and that the verdict says so of.
  std::vector<std::string> unjudged;
  std::optional<Policy> policy;
  /// The actions as labels, whether or not they exist. Empty unless there is one for each state.
  std::vector<std::string> actions;
  /// Whether it says that the threshold holds.
  std::optional<bool> holds;
  std::vector<Defect> defects;
  /// If not empty, why the answer may hold more than was read. It then cannot pass.
  std::string doubt;

  [[nodiscard]] int infinity_of(std::size_t entry) const {
    return infinite.empty() ? 0 : infinite[entry];
  }
  /// The state of an entry of `value`.
  [[nodiscard]] Index state_of(std::size_t entry) const {
    return states.empty() ? static_cast<Index>(entry) : states[entry];
  }
  [[nodiscard]] bool has_parts() const {
    return value || q || holds || bias || policy || !ranges.empty() || !bounds.empty();
  }
};

enum class Part { value, gain, bias };

/// The value or the gain.
Part main_part(const Problem& problem);
std::string_view name_of(Part part);
bool belongs_to(Part part, const Problem& problem);
/// What to say of a part that does not belong to the problem.
std::string misplaced(const Problem& problem);

/// 1 or −1 if the entry is an infinity, and else 0.
int infinity_in(const Entry& entry);

/// Half a unit in the last place of the longest number; 0 if one is no decimal.
Rational printed_rounding(const std::vector<Rational>& numbers);

/// False, with a defect, unless there are so many states.
bool fits_states(Submission& submission, const Model& model, std::string_view what,
                 std::size_t size);

/// The entries are for `states`, or for all if that is empty.
void submit_numbers(Submission& submission, const Model& model, const Problem& problem, Part part,
                    std::vector<Entry> entries, std::vector<Index> states = {});
/// Lower or upper bounds, by `side`. Without `states`, one number is placed as one value would be.
void submit_bounds(Submission& submission, const Model& model, const Problem& problem, int side,
                   const std::vector<Entry>& entries, const std::vector<Index>& states = {});
/// One bound on the error of all the values that were submitted, or one for each. If `relative`, it
/// is a share of the value.
void submit_error_bound(Submission& submission, const std::vector<Entry>& entries, bool relative);
void submit_range(Submission& submission, const Model& model, const Problem& problem,
                  std::array<Entry, 2> range);
/// Labels as text, none where one is missing. A state without actions takes anything.
void submit_actions(Submission& submission, const Model& model,
                    const std::vector<std::optional<std::string>>& actions);

/// Adds them to the policy, if one was submitted.
void submit_changes(Submission& submission, const Model& model, const Problem& problem,
                    std::vector<Policy::Change> changes);

Submission submission_of(const Model& model, const Problem& problem, const Answer& answer);

/// One line of a diagnosis.
struct Mistake {
  /// The same on every model on which a solver makes it.
  std::string kind;
  /// What follows that in the line: this model's figures, or what the mistake leads to here.
  std::string detail = {};

  [[nodiscard]] std::string text() const { return kind + detail; }
};

/// rmdp::audit, for an answer that has been fitted. It appends its diagnosis to `mistakes` too.
Audit audit_submission(const Model& model, const Problem& problem, const Submission& submission,
                       const AuditOptions& options, std::vector<Mistake>* mistakes = nullptr);

}  // namespace rmdp::auditing
