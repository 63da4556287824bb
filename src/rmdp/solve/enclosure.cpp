#include "rmdp/solve/enclosure.hpp"

#include "rmdp/bellman/operators.hpp"
#include "rmdp/solve/appraisal.hpp"

namespace rmdp {

int Enclosure::infinity(Index state) const {
  const Witness::Side& side = witness.lower;
  return side.bias.empty() || side.gain.empty() ? 0 : side.gain[state].sign();
}

const Rational& Enclosure::end(Index state, bool upper, const Rational& margin,
                               Rational& scratch) const {
  if (has_sides()) {
    const Witness::Side& side = upper ? witness.upper : witness.lower;
    if (infinity(state) != 0) return scratch = 0;
    return side.bias.empty() ? side.gain[state] : side.bias[state];
  }
  const std::vector<Rational>& gain = upper ? witness.upper_gain : witness.lower_gain;
  const std::vector<Rational>& base = leak > 0 ? witness.vector : gain;
  if (base.empty()) return margin;
  if (margin.is_zero()) return base[state];
  add(scratch, base[state], margin);
  return scratch;
}

Rational Enclosure::lower_end(Index state) const {
  Rational scratch;
  return end(state, false, leak > 0 ? low / leak : low, scratch);
}

Rational Enclosure::upper_end(Index state) const {
  Rational scratch;
  return end(state, true, leak > 0 ? high / leak : high, scratch);
}

bool Enclosure::meets(const Rational& tolerance, bool relative) const {
  const Rational share = tolerance * Rational(kShare);
  if (!relative) {
    const Rational needed = width() / share;
    return needed <= 1 || needed <= scale();
  }
  const Rational ratio = 1 + share;
  Rational furthest;
  bool within = true;
  for_each_state([&](Index, const Rational& lower, const Rational& upper) {
    if (!within || lower == upper) return;
    multiply(furthest, lower > 0 ? lower : upper, ratio);
    within = lower > 0 ? upper <= furthest : upper < 0 && lower >= furthest;
  });
  return within;
}

// A result keeps each state's own ends only in its sides. Without those, the widest must do for
// all.
std::optional<Rational> Enclosure::tolerance_for_sizes(const Rational& share,
                                                       const Rational& floor) const {
  const Rational allowed = share * Rational(kShare);
  const Rational widest = width();
  if (widest <= allowed * floor) return std::nullopt;
  const Rational large_enough = widest / allowed;
  std::optional<Rational> least_unmet;
  for_each_state([&](Index, const Rational& lower, const Rational& upper) {
    if (lower >= large_enough || (has_sides() && lower == upper)) return;
    const Rational size = std::max<Rational>({floor, lower, -upper});
    if (size >= large_enough || (has_sides() && upper - lower <= allowed * size)) return;
    if (!least_unmet || size < *least_unmet) least_unmet = size;
  });
  if (!least_unmet) return std::nullopt;
  return share * *least_unmet / scale();
}

std::vector<Rational> Enclosure::centres() const {
  if (leak > 0) return shifted(witness.vector, (low + high) / 2 / leak);
  std::vector<Rational> result;
  result.reserve(states());
  for_each_state([&](Index, const Rational& lower, const Rational& upper) {
    result.push_back((lower + upper) / 2);
  });
  return result;
}

Rational Enclosure::width() const {
  if (leak > 0) return (high - low) / leak;
  if (!has_sides() && witness.lower_gain.empty()) return high - low;
  Rational widest = 0;
  Rational gap;
  for_each_state([&](Index, const Rational& lower, const Rational& upper) {
    if (lower == upper) return;
    subtract(gap, upper, lower);
    if (gap > widest) widest = gap;
  });
  return widest;
}

Rational Enclosure::scale() const {
  if (leak > 0) {
    return std::max({Rational(1), greatest(witness.vector) + low / leak,
                     -(least(witness.vector) + high / leak)});
  }
  Rational top = 1;
  Rational bottom = -1;
  for_each_state([&](Index, const Rational& lower, const Rational& upper) {
    if (lower > top) top = lower;
    if (upper < bottom) bottom = upper;
  });
  return std::max<Rational>(top, -bottom);
}

namespace {

/// What the rounding of a row follows, once the vector is shifted to be 0 in the row's state: the
/// expected size of a step, plus the budget times the largest step. An error in a probability or in
/// the budget moves the worst row's value by no more than its share of that sum.
template <class T>
T size_of_steps(const Mdp<T>& mdp, const std::vector<T>& v, Index state, Index row,
                Index favourite) {
  T size = 0;
  T furthest = mdp.sets.reaches_anywhere(row) ? abs(v[favourite] - v[state]) : T(0);
  for (Index e = mdp.first_entry[row]; e < mdp.first_entry[row + 1]; ++e) {
    T step = abs(v[mdp.target[e]] - v[state]);
    add_product(size, mdp.probability[e], step);
    if (step > furthest) furthest = std::move(step);
  }
  add_product(size, mdp.sets.budget(row), furthest);
  return size;
}

}  // namespace

// Rows are summed from the steps between neighbours, so sweep_error() holds with their size in
// place of the vector's. Only nature's keys are rounded beside the vector itself: twice each, which
// can misplace 4 budgets of mass in all. A probability that underflowed errs beside it too.
template <class T>
std::optional<Enclosure> enclose(const Mdp<T>& mdp, const Rational& leak, const std::vector<T>& v) {
  const T height = sup_norm(v);
  if (!is_finite((mdp.magnitude + height) * T(16))) return std::nullopt;
  const T discount = convert<T>(1 - leak);
  const T loss = keeping_sign<T>(leak);
  const std::vector<T> ahead = scaled(v, discount);
  Nature<T> nature(mdp, ahead);
  std::vector<T> rows = mdp.reward;
  T steps = 0;
  T budget = 0;
  for (Index s = 0; s < mdp.states(); ++s) {
    for (Index row = mdp.first_row[s]; row < mdp.first_row[s + 1]; ++row) {
      steps = std::max(steps, size_of_steps(mdp, v, s, row, nature.lowest()));
      if (mdp.sets.budget(row) > budget) budget = mdp.sets.budget(row);
      T step = 0;
      for (const auto& move : nature.worst_row(row)) {
        add_product<T>(step, move.mass, v[move.target] - v[s]);
        if (const T* paid = nature.bonus(move)) add_product(rows[row], move.mass, *paid);
      }
      add_product(rows[row], discount, step);
    }
  }
  const std::vector<T> residual = difference(state_values(mdp, rows), scaled(v, loss));
  if (!all_finite(residual)) return std::nullopt;
  T keys = T(16) * unit_roundoff<T>() * budget;
  if constexpr (std::is_same_v<T, double>) keys += 1e-290;
  const auto error = convert<Rational>(
      sweep_error(mdp.width, mdp.magnitude + steps + loss * height) + keys * height);
  return Enclosure{leak,
                   {convert_all<Rational>(v), {}, {}},
                   mdp.share.empty() ? greedy_actions(mdp, rows) : std::vector<Index>(v.size()),
                   convert<Rational>(least(residual)) - error,
                   convert<Rational>(greatest(residual)) + error};
}

SideTest test_side(const Mdp<Rational>& mdp, const Rational& leak,
                   const std::vector<Rational>& level, const std::vector<Rational>& v,
                   const std::vector<Index>* options) {
  Appraisal<Rational> appraisal(mdp, level.empty() ? std::vector<Rational>(v.size()) : level, v,
                                1 - leak);
  const int outward = options == nullptr ? 1 : -1;
  SideTest test;
  std::optional<Rational> furthest;
  for (Index s = 0; s < mdp.states(); ++s) {
    for (Index option = 0; option < appraisal.options(s); ++option) {
      if (options != nullptr && option != (*options)[s]) continue;
      const auto [drift, excess, bend] = appraisal.outlook(s, option);
      if (drift.sign() == outward) test.breaches.emplace_back(s, option);
      if (drift == 0 && (!furthest || (excess - *furthest).sign() == outward)) furthest = excess;
    }
  }
  if (furthest) test.slack = *furthest / appraisal.scale();
  return test;
}

template std::optional<Enclosure> enclose(const Mdp<double>&, const Rational&,
                                          const std::vector<double>&);
template std::optional<Enclosure> enclose(const Mdp<Real>&, const Rational&,
                                          const std::vector<Real>&);

}  // namespace rmdp
