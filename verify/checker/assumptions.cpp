// Says what the checker supplied, chose or skipped, wherever another choice could have changed the
// verdict's meaning. Each line comes from the checker's own reading, never from a result's notices.
// Nothing here decides anything.
//
// "What the checker assumes" in docs/reference/certificate.md lists the same lines in the same
// order.
#include "assumptions.hpp"

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <vector>

#include "messages.hpp"

namespace verify {
namespace {

constexpr std::size_t kMostKeysNamed = 5;
constexpr std::size_t kLongestProperty = 200;

std::string assumed(const std::string& sentences) { return "\nAssumed: " + sentences; }

/// Such as `2 rows (first: state "a", action "go")`.
std::string counted(std::size_t count, const std::string& noun, const std::string& first) {
  if (count == 1) return "1 " + noun + " (" + first + ")";
  return std::to_string(count) + " " + noun + "s (first: " + first + ")";
}

std::string counted_states(const FlatModel& model, const std::vector<std::size_t>& states) {
  return counted(states.size(), "state", "state " + quote(model.labels[states.front()]));
}

std::string counted_rows(const FlatModel& model, const std::vector<RowPlace>& rows,
                         const std::string& detail = "") {
  return counted(rows.size(), "row", row_name(model, rows.front()) + detail);
}

bool has_radius(const FlatRow& row) { return *row.radius > 0; }

/// Those of the rows that pass a test, as they are posed. The rows of a state that stops have
/// neither a radius nor intervals.
std::vector<RowPlace> rows_that(bool (*test)(const FlatRow&), const FlatModel& model,
                                const std::vector<RowPlace>& rows) {
  std::vector<RowPlace> kept;
  std::ranges::copy_if(rows, std::back_inserter(kept), [&](const RowPlace& place) {
    return test(model.rows[place.state][place.action]);
  });
  return kept;
}

std::string rescaled_rows(const FlatModel& model, const ModelRemarks& remarks) {
  if (remarks.rescaled.empty()) return "";
  const std::string sum = ", sum " + shown_near_one(remarks.first_sum);
  return assumed("the probabilities do not sum to 1 in " +
                 counted_rows(model, remarks.rescaled, sum) +
                 ". Each such row was divided by its sum, and the verdict is about the model so "
                 "rescaled.");
}

std::string idle_states(const FlatModel& model, const Problem& problem) {
  std::vector<std::size_t> states;
  bool any_terminal = false;
  for (std::size_t s = 0; s < model.rows.size(); ++s) {
    if (!model.rows[s].front().idle) continue;
    states.push_back(s);
    if (model.rows[s].front().action != "-1") any_terminal = true;
  }
  if (states.empty()) return "";
  return assumed((any_terminal ? "runs end in " : "there are no actions in ") +
                 counted_states(model, states) + ". Such a state stays where it is" +
                 (ignores_rewards(problem) ? "" : " and earns 0") + ", whatever the radius.");
}

std::string states_by_position(const FlatModel& model, const ModelRemarks& remarks) {
  if (!remarks.first_position) return "";
  const std::size_t s = *remarks.first_position;
  return assumed("a number in place of a state's name is its position, counted from 0. So " +
                 std::to_string(s) + " is state " + quote(model.labels[s]) + ".");
}

std::string averaged_rewards(const FlatModel& model, const ModelRemarks& remarks,
                             const Problem& problem) {
  if (model.support != Support::full || ignores_rewards(problem)) return "";
  const std::vector<RowPlace> rows = rows_that(has_radius, model, remarks.with_unequal_rewards);
  if (rows.empty()) return "";
  return assumed("transition rewards were averaged in " + counted_rows(model, rows) +
                 ". Under full support a row earns their nominal expectation, whatever nature "
                 "does.");
}

std::string closed_successors(const FlatModel& model, const ModelRemarks& remarks) {
  if (model.support != Support::nominal) return "";
  const std::vector<RowPlace> rows = rows_that(has_radius, model, remarks.with_zeros);
  if (rows.empty()) return "";
  return assumed("a state is listed with probability 0 in " + counted_rows(model, rows) +
                 ". Under nominal support nature cannot move mass to it.");
}

std::string unused_support(const FlatModel& model, const Problem& problem) {
  if (!is_curved(model.set) || problem.support != Support::full) return "";
  return assumed("the set " + quote(set_name(model.set)) +
                 " keeps to each row's successors, although the problem has full support.");
}

std::string unwidened_zeros(const FlatModel& model, const ModelRemarks& remarks,
                            const Result& result) {
  if (!result.problem.widen) return "";
  const std::vector<RowPlace> rows = rows_that(has_intervals, model, remarks.with_zeros);
  if (rows.empty()) return "";
  return assumed("a state is listed with probability 0 in " + counted_rows(model, rows) +
                 ". Only positive probabilities are widened, so nature cannot move mass to it.");
}

std::string absent_problem(const Result& result) {
  if (result.states_problem) return "";
  return assumed("the result has no \"problem\", so every key of it is at its default.");
}

/// Whether the choice draws among several rows, and one of them passes the test.
bool mixes_in(bool (*test)(const FlatRow&), std::span<const Number> choice,
              std::span<const FlatRow> rows) {
  for (std::size_t a = 0; a < rows.size(); ++a) {
    if (*choice[a] != 0 && *choice[a] != 1 && test(rows[a])) return true;
  }
  return false;
}

std::string mixed_policy(const FlatModel& model, const Result& result) {
  std::vector<bool> mixes(model.rows.size());
  bool any_intervals = false;
  const auto note = [&](std::size_t s, std::span<const Number> choice) {
    const bool intervals = mixes_in(has_intervals, choice, model.rows[s]);
    if (intervals || mixes_in(has_radius, choice, model.rows[s])) mixes[s] = true;
    if (intervals) any_intervals = true;
  };
  for (std::size_t s = 0; s < model.rows.size(); ++s) note(s, result.policy[s]);
  for (const FlatChange& change : result.policy_changes) note(change.state, change.after);
  const std::vector<std::size_t> states = states_where(mixes);
  if (states.empty()) return "";
  return assumed("the policy mixes actions in " + counted_states(model, states) +
                 ". Nature sees the action that was drawn, and may use that row's whole " +
                 (any_intervals ? "set." : "radius."));
}

std::string incomplete_result(const Result& result) {
  if (result.complete) return "";
  return "\nNot checked: the accuracy that the solver was asked for. The result says that it is "
         "not complete. The bounds above are proved all the same.";
}

std::string unread_property(const Problem& problem) {
  if (problem.property.empty()) return "";
  return "\nNot checked: that the problem above is what the property " +
         quote(problem.property, kLongestProperty) + " means. The checker does not read that text.";
}

std::string ignored_keys(const Result& result) {
  const std::vector<std::string>& keys = result.ignored_keys;
  if (keys.empty()) return "";
  std::string names = quote(keys.front());
  const std::size_t named = std::min(keys.size(), kMostKeysNamed);
  for (std::size_t i = 1; i < named; ++i) names += ", " + quote(keys[i]);
  if (named < keys.size()) names += " and " + std::to_string(keys.size() - named) + " more";
  return "\nNot checked: the result's " + std::string(keys.size() == 1 ? "key " : "keys ") + names +
         ", which the checker ignores.";
}

}  // namespace

std::string what_was_assumed(const PosedModel& model, const ModelRemarks& remarks,
                             const Result& result) {
  return rescaled_rows(model, remarks) + idle_states(model, result.problem) +
         states_by_position(model, remarks) + averaged_rewards(model, remarks, result.problem) +
         closed_successors(model, remarks) + unused_support(model, result.problem) +
         unwidened_zeros(model, remarks, result) + absent_problem(result) +
         mixed_policy(model, result);
}

std::string what_was_not_checked(const Result& result) {
  return incomplete_result(result) + unread_property(result.problem) + ignored_keys(result);
}

}  // namespace verify
