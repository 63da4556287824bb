#include "rmdp/ambiguity/crossing.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {
namespace crossing {
namespace {

/// Doubles find the sets of successors whose mass is near the radius, and fractions judge those.
class RowSearch {
 public:
  explicit RowSearch(const Model& model) : model_(model), data_(ModelData::of(model)) {
    if (model.radius_override()) forced_ = to_double(*model.radius_override());
  }

  bool crosses(Index row) {
    constexpr double kRounding = 1e-13;
    constexpr int kMostSets = 256;
    const auto approximate = [&](Packed x) { return data_.numbers.approximate(x); };
    const double aim = removable_mass(model_.set(), data_.radius_of(row, forced_, approximate));
    double total = 0;
    for (const Packed weight : data_.of_row(data_.weight, row)) total += approximate(weight);
    row_ = row;
    window_ = aim * (std::abs(total - 1) + kRounding);
    sets_left_ = kMostSets;
    light_.clear();
    for (const Packed weight : data_.of_row(data_.weight, row)) {
      if (approximate(weight) <= aim + window_) light_.emplace_back(approximate(weight), weight);
    }
    std::ranges::sort(light_, std::greater(), &std::pair<double, Packed>::first);
    chosen_.clear();
    return completes(0, aim);
  }

  [[nodiscard]] Rational sum(Index row) const {
    return exact_sum(data_.of_row(data_.weight, row), data_.numbers);
  }
  /// The mass that nature can remove. That of KL is irrational, so no user meant to write it.
  [[nodiscard]] Rational limit(Index row) const {
    const Rational radius = data_.radius_of(row, model_.radius_override(),
                                            [&](Packed x) { return data_.numbers.exact(x); });
    return model_.set() == SetKind::chi2 ? radius / (1 + radius) : radius;
  }
  /// The radius with which nature removes of the divided row what it could of the written one.
  [[nodiscard]] Rational uncrossed_radius(Index row) const {
    const Rational share = std::min<Rational>(limit(row) / sum(row), 1);
    return model_.set() == SetKind::chi2 && share < 1 ? share / (1 - share) : share;
  }

 private:
  /// Whether entries from `first` on bring the chosen ones to a mass that crosses.
  bool completes(std::size_t first, double lacking) {
    if (std::abs(lacking) <= window_) {
      const Rational mass = exact_sum(chosen_, data_.numbers);
      if ((mass <= limit(row_)) != (mass <= limit(row_) * sum(row_))) return true;
    }
    for (std::size_t i = first; i < light_.size() && sets_left_ > 0; ++i) {
      const auto [size, weight] = light_[i];
      if (size > lacking + window_ || (i > first && weight == light_[i - 1].second)) continue;
      --sets_left_;
      chosen_.push_back(weight);
      if (completes(i + 1, lacking - size)) return true;
      chosen_.pop_back();
    }
    return false;
  }

  const Model& model_;
  const ModelData& data_;
  std::optional<double> forced_;
  Index row_ = 0;
  double window_ = 0;
  int sets_left_ = 0;
  std::vector<std::pair<double, Packed>> light_;  ///< The entries within the radius, descending.
  std::vector<Packed> chosen_;
};

std::vector<Index> crossing_balls(const Model& model, RowSearch& search) {
  std::vector<Index> rows;
  if (model.set() != SetKind::tv && model.set() != SetKind::chi2) return rows;
  for (Index row = 0; row < model.pairs(); ++row) {
    tick();
    if (has_radius(model, row) && search.crosses(row)) rows.push_back(row);
  }
  return rows;
}

Crossing of_widened(const Model& model) {
  ModelData other = ModelData::of(model);
  const ReaderNotes::CrossedRow first = other.notes.crossed_rows.front();
  Rational largest_miss = 0;
  for (const auto& [row, sum, ends] : other.notes.crossed_rows) {
    for (Index e = other.first_entry[row]; const auto& both : ends) {
      std::tie(other.weight[e], other.upper[e]) = both;
      ++e;
    }
    largest_miss = std::max<Rational>(largest_miss, abs(sum - 1));
  }
  return {first.row, first.sum, largest_miss, ModelData::to_model(std::move(other), model)};
}

}  // namespace
}  // namespace crossing

bool has_crossing(const Model& model) {
  const ModelData& data = ModelData::of(model);
  if (data.notes.rescaling.empty()) return false;
  crossing::RowSearch search(model);
  return !data.notes.crossed_rows.empty() || !crossing::crossing_balls(model, search).empty();
}

std::optional<Crossing> find_crossing(const Model& model) {
  const ModelData& data = ModelData::of(model);
  if (data.notes.rescaling.empty()) return std::nullopt;
  if (!data.notes.crossed_rows.empty()) return crossing::of_widened(model);
  crossing::RowSearch search(model);
  const std::vector<Index> rows = crossing::crossing_balls(model, search);
  if (rows.empty()) return std::nullopt;
  ModelData other = data;
  if (const std::optional<Rational>& forced = model.radius_override()) {
    const Packed packed = other.numbers.pack(*forced);
    for (Index row = 0; row < data.radius.size(); ++row) {
      if (!data.is_fixed(row)) other.radius[row] = packed;
    }
  }
  Rational largest_miss = 0;
  for (const Index row : rows) {
    const Rational sum = search.sum(row);
    other.radius[row] = other.numbers.pack(search.uncrossed_radius(row));
    largest_miss = std::max<Rational>(largest_miss, abs(sum - 1));
  }
  return Crossing{rows.front(), search.sum(rows.front()), largest_miss,
                  ModelData::to_model(std::move(other), model)};
}

}  // namespace rmdp
