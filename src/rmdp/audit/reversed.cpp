// With keys k from 0 to 1, the worst row is proportional to q / (k + t) for KL, and to q / √(k + t)
// for χ². Its divergence falls as t grows, so bisection finds t. Nature's rows are improved a few
// times against the agent's best reply; a horizon is solved step by step.
#include "rmdp/audit/reversed.hpp"

#include <cmath>
#include <numeric>

#include "rmdp/bellman/operators.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp::auditing {
namespace reversed {
namespace {

using Vector = std::vector<double>;

constexpr int kRounds = 6;
constexpr int kHalvings = 36;
/// In transitions, over all rounds or steps.
constexpr double kMostWork = 5e6;

/// Sets p to the row for this t, and returns its divergence.
double tilt(SetKind kind, std::span<const double> q, const Vector& keys, double t, Vector& p) {
  for (std::size_t i = 0; i < q.size(); ++i)
    p[i] = q[i] / (kind == SetKind::kl ? keys[i] + t : std::sqrt(keys[i] + t));
  const double total = std::accumulate(p.begin(), p.end(), 0.0);
  double divergence = 0;
  for (std::size_t i = 0; i < q.size(); ++i) {
    p[i] /= total;
    divergence +=
        kind == SetKind::kl ? q[i] * std::log(q[i] / p[i]) : (p[i] - q[i]) * (p[i] - q[i]) / p[i];
  }
  return divergence;
}

/// The row of the reversed ball that makes the mean of the keys least, or else greatest.
Vector reply(const Mdp<double>& mdp, Index row, Vector keys, bool maximises) {
  tick();
  const std::span q(&mdp.probability[mdp.first_entry[row]], keys.size());
  Vector p(q.begin(), q.end());
  const auto [low, high] = std::ranges::minmax(keys);
  if (mdp.sets.is_point(row) || !(low < high)) return p;
  for (double& key : keys) key = (maximises ? high - key : key - low) / (high - low);
  double outside = -100;  // the logarithms of t
  double inside = 30;
  for (int i = 0; i < kHalvings; ++i) {
    const double middle = (outside + inside) / 2;
    const bool fits = tilt(mdp.sets.kind, q, keys, std::exp(middle), p) <= mdp.sets.radius[row];
    (fits ? inside : outside) = middle;
  }
  tilt(mdp.sets.kind, q, keys, std::exp(inside), p);
  return p;
}

Vector keys_of(const Mdp<double>& mdp, Index row, const Vector& ahead, bool with_rewards) {
  Vector keys;
  for (Index e = mdp.first_entry[row]; e < mdp.first_entry[row + 1]; ++e)
    keys.push_back(ahead[mdp.target[e]] + (with_rewards && !mdp.bonus.empty() ? mdp.bonus[e] : 0));
  return keys;
}

Vector step_by_step(const Model& model, const Problem& problem) {
  Problem last = problem;
  last.horizon = 0;
  const Mdp<double> mdp = lower<double>(model, problem);
  const double discount = to_double(Objective(problem).discount());
  Vector v = negated_if_costs(solve_double(model, last).value, problem);
  Vector rows(mdp.reward.size());
  for (Index step = 0; step < problem.horizon.value(); ++step) {
    const Vector ahead = scaled(v, discount);
    for (Index row = 0; row < rows.size(); ++row) {
      const Vector keys = keys_of(mdp, row, ahead, true);
      const Vector p = reply(mdp, row, keys, mdp.sets.helps);
      rows[row] = std::inner_product(p.begin(), p.end(), keys.begin(), mdp.reward[row]);
    }
    v = state_values(mdp, rows);
  }
  return negated_if_costs(std::move(v), problem);
}

/// What nature ranks the states by. Gains that differ go far before the bias.
Vector ranks(const DoubleResult& found, const Objective& asked) {
  if (!asked.has_bias()) return scaled(found.value, to_double(asked.discount()));
  Vector ahead = found.bias;
  const double apart = span(found.value);
  if (apart <= 1e-7 * sup_norm(found.value)) return ahead;
  const double weight = 1e4 * (1 + span(ahead)) / apart;
  for (std::size_t s = 0; s < ahead.size(); ++s) ahead[s] += weight * found.value[s];
  return ahead;
}

/// In twelve digits, and never 0.
Packed as_weight(double p) {
  const double kept = std::max(p, 1e-40);
  const int places = 11 - static_cast<int>(std::floor(std::log10(kept)));
  return Packed::decimal(std::llround(kept * std::pow(10.0, places)),
                         static_cast<unsigned>(places));
}

Vector in_rounds(const Model& model, const Problem& problem, const Result& truth) {
  const Objective asked(problem);
  const Mdp<double> mdp = lower<double>(model);
  DoubleResult found;
  found.value = convert_all<double>(truth.value);
  found.bias = convert_all<double>(truth.bias);
  for (int round = 0; round < kRounds; ++round) {
    const Vector ahead = ranks(found, asked);
    if (ahead.size() != model.states() || !all_finite(ahead)) return {};
    ModelData data = ModelData::of(model);
    for (Index row = 0; row < mdp.reward.size(); ++row) {
      const Vector p = reply(mdp, row, keys_of(mdp, row, ahead, asked.earns_rewards()),
                             problem.minimize != problem.nature_helps);
      if (!all_finite(p)) return {};
      std::ranges::transform(p, data.weight.begin() + data.first_entry[row], as_weight);
    }
    const Model fixed = ModelData::to_model(std::move(data), model).with_radius(0);
    found = solve_double(ModelData::settled(fixed), problem);
  }
  return std::move(found.value);
}

}  // namespace
}  // namespace reversed

std::optional<Result> solved_in_reverse(const Model& model, const Result& truth) {
  using namespace reversed;
  Problem problem = truth.problem;
  problem.relative = false;
  const double passes = problem.horizon ? static_cast<double>(*problem.horizon) : kRounds;
  if (passes * static_cast<double>(model.transitions()) > kMostWork || !truth.infinite.empty() ||
      (problem.policy && !problem.policy->changes().empty())) {
    return std::nullopt;
  }
  const Vector values =
      problem.horizon ? step_by_step(model, problem) : in_rounds(model, problem, truth);
  if (values.empty() || !all_finite(values)) return std::nullopt;
  Result result;
  result.value = convert_all<Rational>(values);
  return result;
}

}  // namespace rmdp::auditing
