#include "rmdp/ambiguity/minimising_rows.hpp"

#include <optional>

namespace rmdp {

MinimisingRows minimising_rows(const UncertainRows<Rational>& all,
                               const std::vector<Rational>& value, Nature<Rational>& nature,
                               Index row) {
  const Index first = all.first_entry[row];
  std::vector<Rational> rank;
  for (Index e = first; e < all.first_entry[row + 1]; ++e) {
    rank.push_back(all.bonus.empty() ? value[all.target[e]] : value[all.target[e]] + all.bonus[e]);
  }
  std::optional<Rational> cut;
  for (const auto& move : nature.worst_row(row)) {
    if (move.entry == Nature<Rational>::kOutside) continue;
    if (!cut || rank[move.entry - first] > *cut) cut = rank[move.entry - first];
  }

  MinimisingRows rows;
  const bool keeps_all = all.sets.kind == SetKind::contamination && all.sets.radius[row] < 1;
  rows.allowance = keeps_all ? 0 : all.sets.radius[row];
  const bool anywhere = all.sets.reaches_anywhere(row);
  if (anywhere) rows.sinks = {static_cast<Index>(value.size())};
  const Rational& lowest = least(rank);
  for (Index i = 0; i < rank.size(); ++i) {
    const Index target = all.target[first + i];
    if (keeps_all || (cut && rank[i] < *cut)) {
      rows.kept.push_back(target);
    } else if (!cut || rank[i] > *cut) {
      rows.allowance -= all.probability[first + i];
    } else {
      rows.at_cut.push_back(target);
      rows.mass_at_cut.push_back(all.probability[first + i]);
    }
    if (!anywhere && !all.sets.is_point(row) && rank[i] == lowest) rows.sinks.push_back(target);
  }
  return rows;
}

}  // namespace rmdp
