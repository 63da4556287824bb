// What a file says about each state: numbers, actions, or both. Answers and policies are both read
// into this, so every form that serves for one serves for the other.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "rmdp/audit/submission.hpp"
#include "rmdp/formats/arrays/array_reader.hpp"
#include "rmdp/formats/json/policy_json.hpp"
#include "rmdp/formats/state_finder.hpp"
#include "rmdp/formats/table/table_reader.hpp"

namespace rmdp::auditing {

/// The columns of a table, the keys of JSON and the arrays of an archive all have these names.
enum Place : std::size_t { kState, kAction, kValue, kGain, kBias, kLower, kUpper, kErrorBound };
inline constexpr std::size_t kPlaces = kErrorBound + 1;
inline constexpr std::array kNumberPlaces = {kValue, kGain, kBias, kLower, kUpper, kErrorBound};
/// All but the state's.
inline constexpr std::array kPartPlaces = {kAction, kValue, kGain,      kBias,
                                           kLower,  kUpper, kErrorBound};

/// By Place. None is required.
std::vector<Column> answer_columns();

/// The names of Q-values, which have no Place since they go by state and action.
Column q_column();

/// Each list is by state, and as long as the file makes it.
struct RawAnswer {
  struct Action {
    std::optional<std::string> label = std::nullopt;  ///< Empty where it is missing.
    std::size_t line = 0;
  };

  std::map<Place, std::vector<Entry>> numbers;
  /// If the file says that its numbers are for only some states, those, ascending.
  std::vector<Index> states;
  /// As in Submission.
  std::vector<std::array<Entry, 2>> ranges;
  std::optional<Rational> policy_loss_bound;
  bool bias_is_estimate = false;
  bool error_bound_is_relative = false;
  std::optional<QLists> q;
  bool q_is_matrix = false;
  std::optional<Rational> q_error_bound;
  std::vector<std::string> unjudged;
  std::optional<std::vector<Action>> actions;
  /// The policy, if it is randomised and has only actions that exist.
  std::optional<Policy> mixed;
  /// Those two are then the first step's.
  std::vector<Policy::Change> changes;
  /// Whether it says that the threshold holds.
  std::optional<bool> holds;
  /// What holds a number for each state under a name that is not known, such as "the column 'U'".
  std::vector<std::string> unread;
  /// All else under such a name, but for single words.
  std::vector<std::string> others;
  /// Whether `value` may be a gain, as in a table, whose header is often the same for both.
  bool loose_names = false;
};

/// What a file is read for.
struct Reading {
  const Model& model;
  /// Where entries without a name go. With kAction only a policy is wanted, and numbers are not
  /// read.
  Place unnamed;
  std::vector<std::string>& notices;
  /// Refuse a mix whose sum only nears 1.
  bool strict = false;
  /// The problem of an audit, if that is the purpose.
  const Problem* problem = nullptr;
  /// With one, a policy may depend on the step.
  std::optional<Index> horizon = std::nullopt;

  [[nodiscard]] bool policy_only() const { return unnamed == kAction; }
};

/// Tells the form from the content. Throws InputError for a file that cannot be understood.
RawAnswer read_raw_answer(InputFile file, const Reading& reading);

RawAnswer read_json_answer(TextInput& input, const Reading& reading);
RawAnswer read_table_answer(TextInput& input, const Reading& reading);
/// Empty unless the table has a line for each state and action, with its Q-value.
std::optional<RawAnswer> read_q_table(TextInput& input, const Reading& reading);
RawAnswer read_array_answer(InputFile& file, const Reading& reading);
/// Entries under no header, or under one that names a single column. Empty if the text is a table.
std::optional<RawAnswer> read_bare_answer(const TextInput& input, std::string_view text,
                                          const Reading& reading);
/// A model checker's log, with its line `Result: 0.7` and any vector. Empty if the text has
/// neither.
std::optional<RawAnswer> read_log_answer(const TextInput& input, std::string_view text,
                                         const Reading& reading);
/// PRISM's lines `state=entry`. Empty if the text is not such.
std::optional<RawAnswer> read_assigned_answer(const TextInput& input, std::string_view text,
                                              const Reading& reading);
/// What it means that a state has no line.
enum class Unlisted { missing, zero, not_claimed };
/// The numbers of such lines, which the text opens with. It starts on `first_line`.
RawAnswer read_listed_vector(const TextInput& input, std::string_view text, std::size_t first_line,
                             Unlisted unlisted, const Reading& reading);
/// Storm's scheduler as text. Empty if the text is not such.
std::optional<RawAnswer> read_scheduler_text(const TextInput& input, std::string_view text,
                                             const Reading& reading);
/// Storm's scheduler as JSON. Empty if the document is not such.
std::optional<RawAnswer> read_scheduler_json(const TextInput& input, const Json& document,
                                             const Reading& reading);

/// Our own results record their problem. This names each part of one that is not as asked here.
std::vector<std::string> other_flags(const Json& recorded, const Model& model,
                                     const Problem& problem);

/// Takes the first line off the text, and returns it without blanks at its ends.
std::string_view take_line(std::string_view& text);

/// A line of PRISM's, such as `0=go` or `0:(1)=0.5`.
struct Assignment {
  std::size_t line = 0;
  std::string_view state;
  std::string_view entry;
  bool has_variables = false;
};

/// Empty if the line, which has this number, is not such.
std::optional<Assignment> assignment_in(std::string_view line, std::size_t number);

/// Empty if the word is neither a number nor a word for its lack.
std::optional<Entry> entry_spelt(std::string_view word);

/// Keeps only the entries of the states that are marked, unless all of the file's own are.
void keep_states(RawAnswer& answer, const std::vector<bool>& marked, const Model& model);

/// From each state's chances, which follow the rule for row sums. A state may have none if it has
/// no choice. `name` is for messages.
Policy policy_of_mixes(std::vector<std::vector<Policy::Choice>> mixes, MixSums& sums,
                       const std::string& name, const Model& model);
/// The policy must fit the model.
void set_policy(RawAnswer& answer, const Policy& policy, const Model& model);
/// Those two in turn.
void take_mixes(RawAnswer& answer, std::vector<std::vector<Policy::Choice>> mixes,
                const std::string& name, const Reading& reading);

/// The answer's whole policy. Refuses, at `place`, one that lacks an action or has an unknown one.
Policy policy_in(const RawAnswer& answer, const TextInput& place, const Model& model);

/// Whether an array of this shape has an entry for each step of the horizon and each state.
bool may_go_by_step(const Shape& shape, const Reading& reading);
/// Sets the answer's policy from chances shaped (states, actions), or from an array that may go by
/// step: actions shaped (steps, states) or (states, steps), or chances shaped (steps, states,
/// actions). `order`, unless empty, has the states. Refuses what can be read in two ways.
void take_policy_array(RawAnswer& answer, const WholeArray& array, const std::vector<Index>& order,
                       const std::string& name, const Reading& reading);
/// Whether so many entries are one for each state, with or without those added for endings.
bool counts_states(std::size_t size, const Model& model);
/// Whether so many columns are not far more than the model's actions.
bool may_count_actions(std::size_t columns, const Model& model);

/// Empty unless the word says that a threshold holds, or that it does not.
std::optional<bool> verdict_spelt(std::string_view word);

/// Whether the name is that of a setting or a count, such as "iterations".
bool names_a_setting(std::string_view name);

/// Whether so many numbers under an unknown name could be the values: one for each state, or one
/// gain under a name that is not that of a setting or a count.
bool may_be_values(std::string_view name, std::size_t numbers, const Reading& reading);

/// The complaint about a list that is not as long as the list of states which gives its order.
std::string unlike_states(std::size_t items, std::size_t states);

/// For each place, the position among `names` of the key or array that holds it, if any. Two with
/// an equal claim to one place are refused through `fail`.
std::array<std::optional<std::size_t>, kPlaces> places_among(
    const std::vector<std::string>& names, const std::function<void(const std::string&)>& fail);

}  // namespace rmdp::auditing
