#include "rmdp/structure/one_gain.hpp"

#include <algorithm>

#include "rmdp/bellman/mdp.hpp"
#include "rmdp/structure.hpp"
#include "rmdp/support/components.hpp"

namespace rmdp {
namespace one_gain {
namespace {

bool nature_reaches_anywhere(const Mdp<double>& mdp) {
  for (Index row = 0; row < mdp.reward.size(); ++row) {
    if (!mdp.sets.reaches_anywhere(row)) return false;
  }
  return true;
}

/// The states from which the agent can reach each other whatever nature does, if it can reach them
/// from everywhere; else none. They share a gain, and no state has a lower one.
std::vector<Index> sure_core(const Mdp<double>& mdp, bool nominal) {
  std::vector<Index> first = {0};
  std::vector<Index> sure;  // the transitions that nature cannot close
  for (Index s = 0; s < mdp.states(); ++s) {
    for (Index row = mdp.first_row[s]; row < mdp.first_row[s + 1]; ++row) {
      for (Index e = mdp.first_entry[row]; e < mdp.first_entry[row + 1]; ++e) {
        if (nominal || mdp.sets.surely_keeps(row, mdp.probability[e]))
          sure.push_back(mdp.target[e]);
      }
    }
    first.push_back(static_cast<Index>(sure.size()));
  }
  const Components parts = strong_components(first, sure);
  if (std::ranges::count(closed_components(parts, first, sure), true) != 1) return {};
  return {parts.members.begin(), parts.members.begin() + parts.first[1]};  // the first is closed
}

/// Whether every policy comes to these states under the nominal kernel, so that no state has a
/// higher gain than theirs.
bool all_come_to(const Mdp<double>& mdp, std::vector<Index> reached) {
  if (reached.size() == mdp.states()) return true;
  std::vector<std::vector<std::pair<Index, Index>>> rows_into(mdp.states());  // with their states
  std::vector<Index> rows_left(mdp.states());
  for (Index s = 0; s < mdp.states(); ++s) {
    rows_left[s] = mdp.first_row[s + 1] - mdp.first_row[s];
    for (Index row = mdp.first_row[s]; row < mdp.first_row[s + 1]; ++row) {
      for (Index e = mdp.first_entry[row]; e < mdp.first_entry[row + 1]; ++e) {
        rows_into[mdp.target[e]].emplace_back(row, s);
      }
    }
  }
  for (const Index s : reached) rows_left[s] = 0;
  std::vector<bool> leads_in(mdp.reward.size());
  for (std::size_t i = 0; i < reached.size(); ++i) {
    for (const auto& [row, s] : rows_into[reached[i]]) {
      if (leads_in[row] || rows_left[s] == 0) continue;
      leads_in[row] = true;
      if (--rows_left[s] == 0) reached.push_back(s);
    }
  }
  return reached.size() == mdp.states();
}

}  // namespace
}  // namespace one_gain

bool has_one_gain(const Model& model, const Problem& problem) {
  using namespace one_gain;
  // The arguments below are about balls, a nature that opposes, and rows as the model has them.
  if (!Objective(problem).shows_solution() || !problem.until.empty()) return false;
  if (model.has_intervals() || (problem.nature_helps && has_nature(model))) {
    return test_unichain(model).verdict == Unichain::Verdict::holds;
  }
  const Mdp<double> mdp = lower<double>(model, problem);
  if (nature_reaches_anywhere(mdp)) return true;
  return all_come_to(mdp, sure_core(mdp, !has_nature(model))) ||
         test_unichain(model).verdict == Unichain::Verdict::holds;
}

}  // namespace rmdp
