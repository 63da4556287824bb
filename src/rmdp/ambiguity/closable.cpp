#include "rmdp/ambiguity/closable.hpp"

#include <algorithm>

#include "rmdp/ambiguity/removable.hpp"
#include "rmdp/model/data.hpp"

namespace rmdp {
namespace {

/// The weights in units of their last decimal place, and their sum; 0 if they have no short form.
std::int64_t whole_weights(std::span<const Packed> weights, std::vector<std::int64_t>& whole) {
  constexpr std::int64_t kLargest = std::int64_t{1} << 58;
  unsigned places = 0;
  for (const Packed weight : weights) {
    if (!weight.is_decimal()) return 0;
    places = std::max(places, weight.places());
  }
  whole.clear();
  std::int64_t total = 0;
  for (const Packed weight : weights) {
    std::int64_t units = weight.mantissa();
    for (unsigned p = weight.places(); p < places && units <= kLargest; ++p) units *= 10;
    total += whole.emplace_back(units);
    if (total > kLargest) return 0;
  }
  return total;
}

/// A successor with a positive lower end weighs more than the whole allowance.
void add_interval_rule(ClosureRules& rules, const ModelData& data, Index state, Index row) {
  std::vector<Rational> weights;
  Rational allowance = -1;
  for (const Packed end : data.of_row(data.upper, row))
    allowance += weights.emplace_back(data.numbers.exact(end));
  const std::span<const Packed> lower = data.of_row(data.weight, row);
  for (std::size_t i = 0; i < lower.size(); ++i) {
    if (!lower[i].is_zero()) weights[i] = allowance + 1;
  }
  rules.add(state, data.of_row(data.target, row), weights, allowance);
}

/// What every row of the set gives a successor, or of a ball what its centre does.
const Rational& assured(const Transition& move) {
  return move.interval ? move.interval->lower : move.probability;
}

}  // namespace

ClosureRules closable_sets(const Model& model, ClosureRules::Need need,
                           const std::vector<bool>* rows) {
  const ModelData& data = ModelData::of(model);
  ClosureRules rules(need);
  std::vector<std::int64_t> whole;
  // Neighbouring rows mostly share their radius and their sum, and so their allowance.
  Packed packed_radius;
  Rational radius = model.radius_override().value_or(0);
  std::int64_t known_total = 0;
  std::int64_t allowance = 0;
  for (Index state = 0; state < model.states(); ++state) {
    for (Index row = data.first_row[state]; row < data.first_row[state + 1]; ++row) {
      if (rows != nullptr && !(*rows)[row]) continue;
      if (!model.radius_override() && data.radius[row] != packed_radius) {
        packed_radius = data.radius[row];
        radius = data.numbers.exact(packed_radius);
        known_total = 0;
      }
      const std::span<const Index> targets = data.of_row(data.target, row);
      const std::span<const Packed> weights = data.of_row(data.weight, row);
      if (data.has_intervals(row)) {
        add_interval_rule(rules, data, state, row);
      } else if (radius == 0 || data.is_fixed(row)) {
        rules.add_all_of(state, targets);
      } else if (radius == 1 && !is_curved(model.set()) && model.support() == Support::nominal) {
        rules.add_one_of(state, targets);
      } else if (const std::int64_t total = whole_weights(weights, whole); total > 0) {
        if (total != known_total) {
          allowance = removable_parts(model.set(), radius, total).convert_to<std::int64_t>();
          known_total = total;
        }
        rules.add(state, targets, whole, allowance);
      } else {
        std::vector<Rational> exact;
        exact.reserve(weights.size());
        Rational sum = 0;
        Integer common = 1;
        for (const Packed weight : weights) {
          sum += exact.emplace_back(data.numbers.exact(weight));
          common = lcm(common, denominator(exact.back()));
        }
        rules.add(state, targets, exact,
                  Rational(removable_parts(model.set(), radius, numerator(sum * common)), common));
      }
    }
  }
  rules.finish();
  return rules;
}

bool rows_overlap(const Model& model) {
  const Rational needed = 2 * model.largest_radius();
  std::vector<Transition> common = model.row(0, 0).transitions;
  for (Index state = 0; state < model.states(); ++state) {
    for (Index action = 0; action < model.actions(state); ++action) {
      const Row row = model.row(state, action);
      auto match = row.transitions.begin();
      Rational mass = 0;
      for (Transition& t : common) {
        while (match != row.transitions.end() && match->next < t.next) ++match;
        const bool shared = match != row.transitions.end() && match->next == t.next;
        t.probability = shared ? std::min(t.probability, assured(*match)) : Rational(0);
        mass += t.probability;
      }
      if (mass <= needed) return false;
      std::erase_if(common, [](const Transition& t) { return t.probability == 0; });
    }
  }
  return true;
}

}  // namespace rmdp
