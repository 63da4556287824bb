// Holds a batch of counts against its model.
#include <fmt/format.h>

#include <algorithm>

#include "rmdp/error.hpp"
#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/learn/counts.hpp"
#include "rmdp/model/data.hpp"

namespace rmdp {
namespace counts_review {
namespace {

std::string row_name(const Model& model, Index row) {
  const ModelData& data = ModelData::of(model);
  const Index state = data.state_of(row);
  return fmt::format("state {}, action {}", json_label(model.state_label(state)),
                     json_label(model.action_label(state, row - data.first_row[state])));
}

void check_totals(const std::string& name, const Model& model, const Counts& counts,
                  std::vector<std::string>& notices) {
  std::vector<std::uint64_t> totals(model.pairs());
  for (const Observation& seen : counts) totals[seen.row] += seen.count;
  std::vector<Index> rows;
  for (Index row = 0; row < totals.size(); ++row) {
    if (!ModelData::of(model).is_terminal(row)) rows.push_back(row);
  }
  if (rows.empty()) return;
  const auto total = [&](Index row) { return totals[row]; };
  const auto [fewest, most] = std::ranges::minmax(rows, {}, total);
  if (totals[fewest] == 0) {
    throw InputError(
        fmt::format("{}: {} has no samples; every pair of the model needs at least one, and "
                    "the table misses {} of {}; --algorithm confidence allows that",
                    name, row_name(model, fewest),
                    std::ranges::count(rows, std::uint64_t{0}, total), rows.size()));
  }
  if (totals[fewest] == totals[most]) return;
  notices.push_back(fmt::format(
      "{}: pairs have from {} ({}) to {} samples; all are used, and the formulas take the fewest",
      name, totals[fewest], row_name(model, fewest), totals[most]));
}

void note_surprises(const std::string& name, const Model& model, const Counts& counts,
                    std::vector<std::string>& notices) {
  const ModelData& data = ModelData::of(model);
  if (!data.notes.knows_probabilities()) return;
  const auto surprise = std::ranges::find_if(counts, [&](const Observation& seen) {
    return !std::binary_search(data.target.begin() + data.first_entry[seen.row],
                               data.target.begin() + data.first_entry[seen.row + 1], seen.next);
  });
  if (surprise == counts.end()) return;
  notices.push_back(fmt::format(
      "{}: {} was seen to reach state {}, which has probability 0 in the model; the policy is "
      "learned from the counts, and judged in the model",
      name, row_name(model, surprise->row), json_label(model.state_label(surprise->next))));
}

}  // namespace
}  // namespace counts_review

void review_counts(const std::string& name, const Model& model, const Counts& counts,
                   Unvisited unvisited, std::vector<std::string>& notices) {
  if (unvisited == Unvisited::refused) counts_review::check_totals(name, model, counts, notices);
  counts_review::note_surprises(name, model, counts, notices);
}

}  // namespace rmdp
