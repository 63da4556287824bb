#include "rmdp/learn/counts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "rmdp/formats/json_text.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/formats/table_reader.hpp"
#include "rmdp/learn/sampler.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/random/binomial.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace counts_table {
namespace {

enum : std::size_t { kState, kAction, kNext, kCount };

std::string pair_name(const Model& model, std::size_t row) {
  const std::vector<Index>& first_row = ModelData::of(model).first_row;
  const auto state =
      static_cast<Index>(std::ranges::upper_bound(first_row, row) - first_row.begin() - 1);
  return fmt::format(
      "state {}, action {}", json_label(model.state_label(state)),
      json_label(model.action_label(state, static_cast<Index>(row - first_row[state]))));
}

/// Finds the model's states and pairs by the labels on a table's line.
class Places {
 public:
  explicit Places(const Model& model) : model_(&model) {
    for (Index s = 0; s < model.states(); ++s) states_.emplace(to_string(model.state_label(s)), s);
  }

  Index state(TableReader& table, std::size_t column) const {
    const std::string text(table.id(column));
    if (const auto found = states_.find(text); found != states_.end()) return found->second;
    table.fail(column, fmt::format("the model has no state {}; its states are {}", cited(text),
                                   listed(model_->states(), [&](std::size_t s) {
                                     return json_label(model_->state_label(static_cast<Index>(s)));
                                   })));
  }

  Index row(TableReader& table) const {
    const Index s = state(table, kState);
    const ModelData& data = ModelData::of(*model_);
    const auto action = find_action(*model_, s, table.id(kAction));
    const bool terminal = data.is_terminal(data.first_row[s]);
    if (action && !terminal) return data.first_row[s] + *action;
    const std::string name = json_label(model_->state_label(s));
    if (terminal) table.fail(kState, fmt::format("state {} has no actions in the model", name));
    table.fail(
        kAction,
        fmt::format("state {} has no action {}; its actions are {}", name,
                    cited(table.cell(kAction)), listed(model_->actions(s), [&](std::size_t a) {
                      return json_label(model_->action_label(s, static_cast<Index>(a)));
                    })));
  }

 private:
  const Model* model_;
  std::unordered_map<std::string, Index> states_;
};

/// `room` is what the pair may still take.
std::uint64_t count_on_line(TableReader& table, std::uint64_t room) {
  NumberPool pool;
  const Rational count = pool.exact(table.number(kCount, pool));
  if (count < 0 || denominator(count) != 1) {
    table.fail(kCount, fmt::format("{} is not a count; give a whole number of samples, 0 or more",
                                   cited(table.cell(kCount))));
  }
  if (count > room) table.fail(kCount, "this pair has more than 10^18 samples");
  return numerator(count).convert_to<std::uint64_t>();
}

Counts merged(Counts counts) {
  const auto place = [](const Observation& seen) { return std::pair(seen.row, seen.next); };
  std::ranges::sort(counts, {}, place);
  std::size_t kept = 0;
  for (const Observation& seen : counts) {
    if (kept > 0 && place(counts[kept - 1]) == place(seen)) {
      counts[kept - 1].count += seen.count;
    } else {
      counts[kept++] = seen;
    }
  }
  counts.resize(kept);
  return counts;
}

void check_totals(const TextInput& input, const Model& model,
                  const std::vector<std::uint64_t>& totals, std::vector<std::string>& notices) {
  std::vector<Index> rows;
  for (Index row = 0; row < totals.size(); ++row) {
    if (!ModelData::of(model).is_terminal(row)) rows.push_back(row);
  }
  if (rows.empty()) return;
  const auto total = [&](Index row) { return totals[row]; };
  const auto [fewest, most] = std::ranges::minmax(rows, {}, total);
  if (totals[fewest] == 0) {
    input.fail(0, fmt::format("{} has no samples; every pair of the model needs at least one, and "
                              "the table misses {} of {}",
                              pair_name(model, fewest),
                              std::ranges::count(rows, std::uint64_t{0}, total), rows.size()));
  }
  if (totals[fewest] == totals[most]) return;
  notices.push_back(fmt::format(
      "{}: pairs have from {} ({}) to {} samples; all are used, and the formulas take the fewest",
      input.name(), totals[fewest], pair_name(model, fewest), totals[most]));
}

void note_surprises(const TextInput& input, const Model& model, const Counts& counts,
                    std::vector<std::string>& notices) {
  const ModelData& data = ModelData::of(model);
  if (data.rows_without_next > 0) return;
  const auto surprise = std::ranges::find_if(counts, [&](const Observation& seen) {
    return !std::binary_search(data.target.begin() + data.first_entry[seen.row],
                               data.target.begin() + data.first_entry[seen.row + 1], seen.next);
  });
  if (surprise == counts.end()) return;
  notices.push_back(fmt::format(
      "{}: {} was seen to reach state {}, which has probability 0 in the model; the policy is "
      "learned from the counts, and judged in the model",
      input.name(), pair_name(model, surprise->row),
      json_label(model.state_label(surprise->next))));
}

std::uint64_t total_of(std::span<const Observation> row) {
  return std::accumulate(row.begin(), row.end(), std::uint64_t{0},
                         [](std::uint64_t sum, const Observation& o) { return sum + o.count; });
}

/// Calls body(first, size) for the observations of each pair.
template <class Body>
void each_pair(const Counts& counts, Body body) {
  for (std::size_t first = 0, last = 0; first < counts.size(); first = last) {
    while (last < counts.size() && counts[last].row == counts[first].row) ++last;
    body(first, last - first);
  }
}

/// Moves samples from the side with too many, each with the same chance, until `one` has half. No
/// step tells samples apart, so the result is uniform, and each leaves the root of the excess.
void balance(std::span<Observation> one, std::span<Observation> other, RandomStream& stream) {
  const std::uint64_t wanted = (total_of(one) + total_of(other)) / 2;
  for (std::uint64_t held = total_of(one); held != wanted; held = total_of(one)) {
    const std::span<Observation> from = held > wanted ? one : other;
    const std::span<Observation> to = held > wanted ? other : one;
    const std::uint64_t excess = std::max(held, wanted) - std::min(held, wanted);
    const double chance = static_cast<double>(excess) / static_cast<double>(total_of(from));
    for (std::size_t i = 0; i < from.size(); ++i) {
      const std::uint64_t moved = binomial(stream, from[i].count, chance);
      from[i].count -= moved;
      to[i].count += moved;
    }
  }
}

}  // namespace
}  // namespace counts_table

Counts read_counts(const std::filesystem::path& path, const Model& model,
                   std::vector<std::string>& notices) {
  using namespace counts_table;
  const auto called = [](std::string_view name, Column column) {
    std::iter_swap(column.names.begin(), std::ranges::find(column.names, name));
    return column;
  };
  TextInput input(path);
  TableReader table(input, {called("state", columns::state()),
                            called("action", columns::action()),
                            called("next", columns::next()),
                            {{"count", "counts", "n", "freq", "frequency", "samples", "visits",
                              "observations", "size", "total"}}});
  const Places places(model);
  Counts counts;
  std::vector<std::uint64_t> totals(model.pairs());
  while (table.next()) {
    const Index row = places.row(table);
    const Index next = places.state(table, kNext);
    const std::uint64_t count = count_on_line(table, kMostSamples - totals[row]);
    totals[row] += count;
    if (count > 0) counts.push_back({row, next, count});
  }
  notices.insert(notices.end(), table.notices().begin(), table.notices().end());
  check_totals(input, model, totals, notices);
  counts = merged(std::move(counts));
  note_surprises(input, model, counts, notices);
  return counts;
}

Counts pooled(Counts one, const Counts& other) {
  one.insert(one.end(), other.begin(), other.end());
  return counts_table::merged(std::move(one));
}

std::pair<Counts, Counts> halves(const Counts& counts, RandomStream& stream) {
  std::pair<Counts, Counts> both(counts, counts);
  for (Observation& seen : both.first) seen.count = 0;
  counts_table::each_pair(counts, [&](std::size_t first, std::size_t size) {
    counts_table::balance({&both.first[first], size}, {&both.second[first], size}, stream);
  });
  return both;
}

std::uint64_t fewest_samples(const Counts& counts) {
  std::uint64_t fewest = counts.empty() ? 1 : UINT64_MAX;
  counts_table::each_pair(counts, [&](std::size_t first, std::size_t size) {
    fewest = std::min(fewest, counts_table::total_of({&counts[first], size}));
  });
  return fewest;
}

Samples to_samples(const Model& model, Counts counts) {
  const std::uint64_t size = fewest_samples(counts);
  const ModelData& data = ModelData::of(model);
  for (const Index row : data.terminal_rows) {
    counts.push_back({row, data.target[data.first_entry[row]], 1});
  }
  return {empirical_model(model, counts_table::merged(std::move(counts))), size};
}

}  // namespace rmdp
