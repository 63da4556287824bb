#include "rmdp/solve/levels.hpp"

#include "rmdp/solve/appraisal.hpp"
#include "rmdp/solve/end_components.hpp"
#include "rmdp/support/watch.hpp"

namespace rmdp {
namespace {

constexpr int kMostRepairs = 40;
constexpr int kMostDelaySteps = 200;

/// The rows by which the player may delay, for each state.
template <class T>
using Delays = std::vector<Chain<T>>;

/// Those rows in one list.
template <class T>
struct DelayGraph {
  explicit DelayGraph(const Delays<T>& delays) {
    for (const Chain<T>& own : delays) {
      for (Index row = 0; row < own.rows.size(); ++row) rows.copy_row(own.rows, row);
      first_row.push_back(rows.size());
      first_edge.push_back(rows.first.back());
    }
  }

  SparseRows<T> rows;
  std::vector<Index> first_row = {0};
  std::vector<Index> first_edge = {0};
};

/// A w ≥ 0 with w ≥ worth − 1/2 + p·w for every exit: policy iteration on the expected total worth.
/// The rows lead to clusters, among which no end component is left.
template <class T>
std::optional<std::vector<T>> longest_delay(const SparseRows<T>& rows, const std::vector<T>& worth,
                                            const std::vector<std::vector<Index>>& exits) {
  std::vector<T> delay(exits.size(), T(0));
  std::vector<std::optional<Index>> chosen(exits.size());
  LinearHint hint;
  for (int step = 0; step < kMostDelaySteps; ++step) {
    bool enough = true;
    SparseRows<T> chain;
    std::vector<Index> moving;
    std::vector<T> earned;
    for (Index c = 0; c < exits.size(); ++c) {
      T longest = delay[c] + T(0.5);
      for (const Index row : exits[c]) {
        if (T time = worth[row] + rows.row_times(row, delay); time > longest) {
          longest = std::move(time);
          chosen[c] = row;
          enough = false;
        }
      }
      if (!chosen[c]) {
        chain.end_row();
        continue;
      }
      chain.copy_row(rows, *chosen[c]);
      moving.push_back(c);
      earned.push_back(worth[*chosen[c]]);
    }
    if (enough) return delay;
    const auto steps =
        LinearSystem<T>(system_matrix(chain, T(0), moving, {}), {}, hint).solve(earned);
    if (!steps || !all_finite(*steps) || least(*steps) < 0) return std::nullopt;
    for (std::size_t i = 0; i < moving.size(); ++i) delay[moving[i]] = (*steps)[i];
  }
  return std::nullopt;
}

/// A vector a little above `base` that no delaying row can raise.
template <class T>
std::optional<std::vector<T>> raise(std::vector<T> base, const Delays<T>& delays, Index width) {
  DelayGraph<T> graph(delays);
  SparseRows<T>& rows = graph.rows;
  const Components clusters = end_components(graph.first_row, rows.first, rows.column);
  std::vector<T> height(clusters.count(), least(base));
  for (Index s = 0; s < base.size(); ++s) {
    height[clusters.of[s]] = std::max(height[clusters.of[s]], base[s]);
  }
  for (Index s = 0; s < base.size(); ++s) base[s] = height[clusters.of[s]];
  const T top = greatest(base);
  const auto range =
      reachable_range(graph.first_edge, rows.column, base, std::vector<bool>(base.size(), true));

  for (Index& next : rows.column) next = clusters.of[next];
  std::vector<std::vector<Index>> exits(clusters.count());
  std::vector<T> drift(rows.size() + 1, T(0));
  for (Index s = 0; s < base.size(); ++s) {
    // A state is settled if nothing lies above it, or if all that it can reach is level with it.
    if (base[s] == top || range[s].first == range[s].second) continue;
    for (Index row = graph.first_row[s]; row < graph.first_row[s + 1]; ++row) {
      if (std::all_of(rows.column.begin() + rows.first[row],
                      rows.column.begin() + rows.first[row + 1],
                      [&](Index c) { return c == clusters.of[s]; })) {
        continue;
      }
      exits[clusters.of[s]].push_back(row);
      drift[row] = rows.row_times(row, height) - base[s];
    }
  }
  // Each step is worth 1, less what its row gives away in gain.
  const T rate = T(2) * greatest(drift) + T(8 * width + 32) * unit_roundoff<T>() * sup_norm(base);
  for (T& step : drift) step = step < 0 ? T(1) + step / rate : T(1);
  const auto delay = longest_delay(rows, drift, exits);
  if (!delay) return std::nullopt;
  for (Index s = 0; s < base.size(); ++s) {
    base[s] = std::min(top, base[s] + rate * (*delay)[clusters.of[s]]);
  }
  return base;
}

/// The upper side, or with `options` the lower. Rows that the exact test finds in breach join the
/// delaying rows, and the bound is built again.
template <class T>
std::optional<std::pair<std::vector<Rational>, Rational>> build_side(
    const Mdp<T>& mdp, const Mdp<Rational>& exact, const Potential<T>& potential,
    const std::vector<Rational>& vector, const std::vector<Index>* options) {
  const T outward = options == nullptr ? 1 : -1;
  const T allowed = span(potential.gain) / T(4);  // past this, one level for all states is as good
  Delays<T> delays(mdp.states());
  Appraisal<T> at_gain(mdp, potential.gain, potential.bias, T(1), potential.gain_weight);
  for (Index s = 0; s < mdp.states(); ++s) {
    for (Index option = 0; option < at_gain.options(s); ++option) {
      if (options != nullptr ? option == (*options)[s]
                             : at_gain.outlook(s, option).drift >= T(-4) * potential.gain_noise) {
        at_gain.append(s, option, delays[s]);
      }
    }
  }
  for (int repair = 0; repair < kMostRepairs && !Watch::expired(); ++repair) {
    const auto raised = raise(scaled(potential.gain, outward), delays, mdp.width);
    if (!raised) break;
    const std::vector<T> level = scaled(*raised, outward);
    if (sup_norm(difference(level, potential.gain)) > allowed) break;
    std::vector<Rational> exact_level = convert_all<Rational>(level);
    const SideTest test = test_side(exact, 0, exact_level, vector, options);
    if (test.breaches.empty()) return std::pair(std::move(exact_level), test.slack);
    Appraisal<T> at_level(mdp, level, potential.bias, T(1));
    bool explained = false;
    for (const auto& [s, option] : test.breaches) {
      explained = explained || at_level.outlook(s, option).drift != 0;
      at_level.append(s, option, delays[s]);
    }
    if (!explained) break;  // The breach is invisible at this precision.
  }
  return std::nullopt;
}

}  // namespace

template <class T>
std::optional<Enclosure> enclose_levels(const Mdp<T>& mdp, const Mdp<Rational>& exact,
                                        const StrategyIteration<T>& iteration,
                                        const Rational& tolerance) {
  const Potential<T>& potential = iteration.potential();
  const std::vector<Index>& options = iteration.options();
  const std::vector<Rational> bias = convert_all<Rational>(potential.bias);
  auto upper = build_side(mdp, exact, potential, bias, nullptr);
  auto lower = upper ? build_side(mdp, exact, potential, bias, &options) : upper;
  if (!lower) return std::nullopt;
  Enclosure plain{0,
                  {bias, std::move(lower->first), std::move(upper->first)},
                  options,
                  lower->second,
                  upper->second,
                  bias};
  if (plain.meets(tolerance)) return plain;

  // Where gains approach a level too closely to be told from it, rows that lose a little gain look
  // flat, and the bias alone may favour them. The vector that the strategies were chosen by does
  // not.
  Enclosure weighted = plain;
  Witness& witness = weighted.witness;
  const auto weight = convert<Rational>(potential.gain_weight);
  for (Index s = 0; s < mdp.states(); ++s)
    witness.vector[s] += weight * convert<Rational>(potential.gain[s]);
  weighted.low = test_side(exact, 0, witness.lower_gain, witness.vector, &options).slack;
  weighted.high = test_side(exact, 0, witness.upper_gain, witness.vector, nullptr).slack;
  return weighted.width() < plain.width() ? weighted : plain;
}

template std::optional<Enclosure> enclose_levels(const Mdp<double>&, const Mdp<Rational>&,
                                                 const StrategyIteration<double>&, const Rational&);
template std::optional<Enclosure> enclose_levels(const Mdp<Real>&, const Mdp<Rational>&,
                                                 const StrategyIteration<Real>&, const Rational&);

}  // namespace rmdp
