// Reads a table of counts or a log of steps, and checks it against the model.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/formats/state_finder.hpp"
#include "rmdp/formats/table/observed_steps.hpp"
#include "rmdp/formats/telling_names.hpp"
#include "rmdp/formats/text/non_numbers.hpp"
#include "rmdp/learn/counts.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/state_set.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace counts_table {
namespace {

enum : std::size_t { kState, kAction, kNext, kCount, kEnding };

void add_state_without_actions(ModelData& data, Label label) {
  const auto state = static_cast<Index>(data.first_row.size() - 1);
  for (auto s = std::ssize(data.state_labels); s < state; ++s) data.state_labels.emplace_back(s);
  data.state_labels.push_back(std::move(label));
  auto none = std::ranges::find(data.action_labels, Label(-1));
  if (none == data.action_labels.end()) none = data.action_labels.insert(none, Label(-1));
  data.terminal_rows.push_back(data.first_row.back());
  data.first_row.push_back(data.first_row.back() + 1);
  data.action.push_back(static_cast<Index>(none - data.action_labels.begin()));
  data.reward.emplace_back();
  data.radius.emplace_back();
  data.first_entry.push_back(data.first_entry.back() + 1);
  data.target.push_back(state);
  data.weight.push_back(Packed::one());
  for (auto* array : {&data.upper, &data.transition_reward}) {
    if (!array->empty()) array->emplace_back();
  }
}

class Reader {
 public:
  Reader(TextInput& input, const Model& model)
      : input_(input),
        model_(model),
        data_(ModelData::of(model)),
        finder_(model),
        table_(input,
               {columns::state().called("state"), columns::action().called("action"),
                columns::next().called("next"), ObservedSteps::count_column(), telling::ending()}),
        steps_(input, table_, {kState, kAction, kNext, kCount}),
        totals_(model.pairs()) {}

  Counts read(std::vector<std::string>& notices) {
    while (table_.next()) read_line();
    steps_.finish(notices);
    require_clear_endings();
    notices.insert(notices.end(), table_.notices().begin(), table_.notices().end());
    return merged(std::move(counts_));
  }

  /// With the states and the endings that only the counts have.
  [[nodiscard]] Model model() const {
    if (new_states_.empty() && (endings_.empty() || !may_grow())) return model_;
    ModelData data = data_;
    for (const auto& [label, complaint] : new_labels_) {
      const auto state = static_cast<Index>(data.first_row.size() - 1);
      if (!endings_.contains(state)) data.notes.unleft_states[state] = complaint;
      add_state_without_actions(data, label);
    }
    for (const Index s : endings_) {
      for (Index row = data.first_row[s]; data.has_actions(s) && row < data.first_row[s + 1];
           ++row) {
        data.radius[row] = Packed();
        data.ending_rows.push_back(row);
      }
    }
    data.ending_rows = as_set(std::move(data.ending_rows));
    return ModelData::with_data(model_, std::move(data));
  }

 private:
  /// Rows without successors cannot name a state that has no row, or mark an ending.
  [[nodiscard]] bool may_grow() const {
    return data_.notes.rows_without_next > 0 && data_.ended_in.empty();
  }

  Index state_in(std::size_t column) {
    const std::string_view text = table_.label(column);
    const std::optional<Index> state = finder_.find(text);
    if (!state) table_.fail(column, finder_.unknown(text));
    return *state;
  }

  Index successor() {
    const std::string_view text = table_.label(kNext);
    if (const std::optional<Index> state = finder_.find(text)) return *state;
    if (!may_grow() || marks_missing(text)) table_.fail(kNext, finder_.unknown(text));
    const std::optional<std::int64_t> number = spelt_integer(text);
    Label label = number ? Label(*number) : Label(std::string(text));
    const auto [place, is_new] =
        new_states_.try_emplace(label, model_.states() + new_labels_.size());
    if (is_new) {
      new_labels_.emplace_back(
          std::move(label),
          input_.message(table_.line(), fmt::format("column {}: {}", cited(table_.title(kNext)),
                                                    finder_.unknown(text))));
    }
    return place->second;
  }

  /// A log may go on in a state in which nothing more happens.
  bool only_idles() {
    if (table_.cell(kState) != table_.cell(kNext)) return false;
    const std::optional<Index> state = finder_.find(table_.label(kState));
    if (state) return !data_.has_actions(*state);
    return may_grow() && successor() >= model_.states();
  }

  /// Empty for a pair that the model lacks and that was never seen, as R's table() lists them.
  std::optional<Index> row(bool seen) {
    const Index s = state_in(kState);
    const auto action = find_action(model_, s, table_.label(kAction));
    if (action && data_.has_actions(s)) return data_.first_row[s] + *action;
    if (!seen) return std::nullopt;
    if (data_.has_actions(s)) table_.fail(kAction, no_such_action(model_, s, table_.cell(kAction)));
    table_.fail(kState, fmt::format("state {} has no actions in the model",
                                    json_label(model_.state_label(s))));
  }

  /// The state that stands for an episode that has ended in `state`.
  Index ended_in(Index state) {
    const auto twin = std::ranges::lower_bound(data_.ended_in, state);
    if (twin != data_.ended_in.end() && *twin == state)
      return data_.own_states() + static_cast<Index>(twin - data_.ended_in.begin());
    if (!endings_.insert(state).second || state >= model_.states()) return state;
    for (Index a = 0; a < model_.actions(state); ++a) {
      const Row row = model_.row(state, a);
      const Transition& move = row.transitions.front();
      if (move.next == state && move.probability == 1 && row.reward + move.reward == 0) continue;
      table_.fail(
          kEnding,
          fmt::format("no episode of the model ends in {}; mark the endings in the model too",
                      state_name(model_, state)));
    }
    return state;
  }

  Index gone_on_to(Index state) {
    gone_on_to_.try_emplace(state, table_.line());
    return state;
  }

  /// A model without successors knows an ending only from the marks, so those must agree.
  void require_clear_endings() const {
    for (const auto& [state, line] : gone_on_to_) {
      if (!may_grow() || !endings_.contains(state)) continue;
      if (state < model_.states() && !data_.has_actions(state)) continue;
      input_.fail(line,
                  "this step does not end the run, and others to the same state do; let those lead "
                  "to a state of their own, or give the table with its rewards and no MODEL");
    }
  }

  void read_line() {
    NumberPool pool;
    const Packed written = steps_.count(pool);
    if (only_idles()) return;
    const std::optional<Index> at = row(!written.is_zero());
    Index next = successor();
    if (!at || written.is_zero()) return;
    if (table_.has(kEnding)) next = table_.flag(kEnding) ? ended_in(next) : gone_on_to(next);
    const Integer steps = numerator(pool.exact(written));
    if (steps > kMostSamples - totals_[*at])
      table_.fail(table_.has(kCount) ? kCount : kState, "this pair has more than 10^18 samples");
    const auto count = steps.convert_to<std::uint64_t>();
    totals_[*at] += count;
    counts_.push_back({*at, next, count});
  }

  const TextInput& input_;
  const Model& model_;
  const ModelData& data_;
  StateFinder finder_;
  TableReader table_;
  ObservedSteps steps_;
  Counts counts_;
  std::vector<std::uint64_t> totals_;
  std::map<Label, Index> new_states_;
  std::vector<std::pair<Label, std::string>> new_labels_;  ///< With the complaint about each.
  std::set<Index> endings_;
  std::map<Index, std::size_t> gone_on_to_;  ///< With the first line that does.
};

}  // namespace
}  // namespace counts_table

Counts read_counts(const std::filesystem::path& path, Model& model,
                   std::vector<std::string>& notices, Unvisited unvisited) {
  TextInput input(path);
  input.require_content();
  const Model given = model;
  counts_table::Reader reader(input, given);
  Counts counts = reader.read(notices);
  model = reader.model();
  review_counts(input.name(), model, counts, unvisited, notices);
  return counts;
}

}  // namespace rmdp
