// Fits an answer's Q-values to the model's actions.
#include "rmdp/audit/q_values.hpp"

#include <fmt/format.h>

#include <map>

#include "rmdp/formats/labels.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::auditing {
namespace q_values {
namespace {

/// Whether the lists have one length, which is more than some state needs.
bool is_padded(const QLists& lists, const Model& model) {
  bool spare = false;
  for (Index s = 0; s < lists.size(); ++s) {
    if (lists[s].size() != lists[0].size()) return false;
    spare = spare || (ModelData::of(model).has_actions(s) && lists[s].size() > model.actions(s));
  }
  return spare;
}

/// A column for each label, or for each whole number up to the greatest label.
std::size_t widest_matrix(const Model& model) {
  const std::vector<Label> labels = distinct_actions(model);
  std::size_t widest = labels.size();
  for (const Label& label : labels) {
    if (const auto* const number = std::get_if<std::int64_t>(&label); number && *number >= 0)
      widest = std::max(widest, static_cast<std::size_t>(*number) + 1);
  }
  return widest;
}

std::size_t numbers_among(const QLists& lists) {
  std::size_t count = 0;
  for (const std::vector<Entry>& list : lists) {
    count += std::ranges::count_if(
        list, [](const Entry& entry) { return std::holds_alternative<Rational>(entry); });
  }
  return count;
}

/// An action has its label's column, as in a policy's matrix. But the padding may also show that
/// each state's actions just come first.
QLists from_columns(QLists matrix, const Model& model) {
  const std::vector<std::string> labels = column_labels(model, matrix[0].size());
  std::map<std::string, std::size_t> column_of;
  for (std::size_t i = 0; i < labels.size(); ++i) column_of[labels[i]] = i;
  QLists by_label(labels.empty() ? 0 : matrix.size());
  for (Index s = 0; s < matrix.size(); ++s) {
    const Index actions = ModelData::of(model).has_actions(s) ? model.actions(s) : 0;
    for (Index a = 0; a < actions && !labels.empty(); ++a)
      by_label[s].push_back(matrix[s][column_of.at(to_string(model.action_label(s, a)))]);
    matrix[s].resize(std::min<std::size_t>(matrix[s].size(), actions));
  }
  return labels.empty() || numbers_among(matrix) > numbers_among(by_label) ? matrix : by_label;
}

}  // namespace
}  // namespace q_values

std::vector<Label> distinct_actions(const Model& model) {
  const ModelData& data = ModelData::of(model);
  std::vector<bool> used(data.action_labels.size());
  std::vector<Label> labels;
  for (Index row = 0; row < data.action.size(); ++row) {
    if (data.is_terminal(row) || used[data.action[row]]) continue;
    used[data.action[row]] = true;
    labels.push_back(data.action_labels[data.action[row]]);
  }
  if (std::ranges::all_of(labels, [](const Label& label) { return label.index() == 0; }))
    std::ranges::sort(labels);
  return labels;
}

std::vector<std::string> column_labels(const Model& model, std::size_t columns) {
  const std::vector<Label> labels = distinct_actions(model);
  const bool own_columns = std::ranges::all_of(labels, [&](const Label& label) {
    return label >= Label(0) && label < Label(static_cast<std::int64_t>(columns));
  });
  if (!own_columns && labels.size() != columns) return {};
  std::vector<std::string> texts(columns);
  for (std::size_t a = 0; a < columns; ++a)
    texts[a] = own_columns ? std::to_string(a) : to_string(labels[a]);
  return texts;
}

void submit_q(Submission& submission, const Model& model, const Problem& problem, QLists lists,
              bool is_matrix) {
  using namespace q_values;
  const ModelData& data = ModelData::of(model);
  if (lists.size() != data.own_states() &&
      !fits_states(submission, model, "list of Q-values", lists.size()))
    return;
  if ((is_matrix || is_padded(lists, model)) && lists[0].size() <= widest_matrix(model))
    lists = from_columns(std::move(lists), model);
  const bool can_be_infinite = Objective(problem).can_be_infinite();
  for (Index s = 0; s < lists.size(); ++s) {
    if (!data.has_actions(s)) {
      lists[s].clear();
    } else if (lists[s].size() != model.actions(s)) {
      return submission.defects.push_back(
          {fmt::format("{} has {} and {}", state_name(model, s),
                       counted(model.actions(s), "action"), counted(lists[s].size(), "Q-value")),
           s});
    }
    for (Index a = 0; a < lists[s].size(); ++a) {
      const Flaw* const flaw = std::get_if<Flaw>(&lists[s][a]);
      if (flaw == nullptr || (can_be_infinite && (infinity_in(*flaw) != 0 || *flaw == kNotKnown)))
        continue;
      return submission.defects.push_back(
          {fmt::format("the Q-value of {} is {}", pair_name(model, s, a), *flaw), s});
    }
  }
  submission.q = std::move(lists);
}

std::optional<Submission> values_from_q(const Model& model, const Problem& problem,
                                        const QLists& lists) {
  if (problem.policy) return std::nullopt;
  Submission implied;
  std::vector<Rational>& values = implied.value.emplace(model.states());
  for (Index s = 0; s < lists.size(); ++s) {
    for (Index a = 0; a < lists[s].size(); ++a) {
      const auto* const number = std::get_if<Rational>(&lists[s][a]);
      if (number == nullptr) return std::nullopt;
      if (a == 0 || (*number < values[s]) == problem.minimize) values[s] = *number;
    }
  }
  return implied;
}

}  // namespace rmdp::auditing
