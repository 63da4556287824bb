// Reads a table of counts, and checks it against the model.
#include <fmt/format.h>

#include <algorithm>

#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/formats/state_finder.hpp"
#include "rmdp/formats/table/table_reader.hpp"
#include "rmdp/formats/telling_names.hpp"
#include "rmdp/learn/counts.hpp"
#include "rmdp/learn/sampler.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace counts_table {
namespace {

enum : std::size_t { kState, kAction, kNext, kCount, kEnding };

Index state_on_line(TableReader& table, const StateFinder& finder, std::size_t column) {
  const std::string_view text = table.label(column);
  const std::optional<Index> state = finder.find(text);
  if (!state) table.fail(column, finder.unknown(text));
  return *state;
}

/// Empty for a pair that the model lacks and that was never seen, as R's table() lists them.
std::optional<Index> row_on_line(TableReader& table, const StateFinder& finder, const Model& model,
                                 bool seen) {
  const Index s = state_on_line(table, finder, kState);
  const ModelData& data = ModelData::of(model);
  const auto action = find_action(model, s, table.label(kAction));
  const bool terminal = !data.has_actions(s);
  if (action && !terminal) return data.first_row[s] + *action;
  if (!seen) return std::nullopt;
  if (!terminal) table.fail(kAction, no_such_action(model, s, table.cell(kAction)));
  table.fail(kState,
             fmt::format("state {} has no actions in the model", json_label(model.state_label(s))));
}

/// The state that stands for an episode that has ended in `state`.
Index ended_in(const TableReader& table, const Model& model, Index state) {
  const ModelData& data = ModelData::of(model);
  const auto twin = std::ranges::lower_bound(data.ended_in, state);
  if (twin != data.ended_in.end() && *twin == state) {
    return data.own_states() + static_cast<Index>(twin - data.ended_in.begin());
  }
  for (Index a = 0; a < model.actions(state); ++a) {
    const Row row = model.row(state, a);
    const Transition& move = row.transitions.front();
    if (move.next == state && move.probability == 1 && row.reward + move.reward == 0) continue;
    table.fail(kEnding,
               fmt::format("no episode of the model ends in {}; mark the endings in the model too",
                           state_name(model, state)));
  }
  return state;
}

Integer count_on_line(TableReader& table) {
  NumberPool pool;
  const Rational count = pool.exact(table.number(kCount, pool));
  if (count < 0 || denominator(count) != 1) {
    table.fail(kCount, fmt::format("{} is not a count; give a whole number of samples, 0 or more",
                                   cited(table.cell(kCount))));
  }
  return numerator(count);
}

}  // namespace
}  // namespace counts_table

Counts read_counts(const std::filesystem::path& path, const Model& model,
                   std::vector<std::string>& notices, Unvisited unvisited) {
  using namespace counts_table;
  TextInput input(path);
  input.require_content();
  TableReader table(input, {columns::state().called("state"),
                            columns::action().called("action"),
                            columns::next().called("next"),
                            {{"count", "counts", "n", "freq", "frequency", "samples", "visits",
                              "observations", "size", "total"}},
                            telling::ending()});
  const StateFinder finder(model);
  Counts counts;
  std::vector<std::uint64_t> totals(model.pairs());
  while (table.next()) {
    const Integer written = count_on_line(table);
    const std::optional<Index> row = row_on_line(table, finder, model, written > 0);
    Index next = state_on_line(table, finder, kNext);
    if (!row || written == 0) continue;
    if (table.has(kEnding) && table.flag(kEnding)) next = ended_in(table, model, next);
    if (written > kMostSamples - totals[*row])
      table.fail(kCount, "this pair has more than 10^18 samples");
    const auto count = written.convert_to<std::uint64_t>();
    totals[*row] += count;
    counts.push_back({*row, next, count});
  }
  notices.insert(notices.end(), table.notices().begin(), table.notices().end());
  counts = merged(std::move(counts));
  review_counts(input.name(), model, counts, unvisited, notices);
  return counts;
}

}  // namespace rmdp
