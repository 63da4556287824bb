#include "rmdp/graph/attractor.hpp"

#include <numeric>

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {

RowsInto::RowsInto(const PosedModel& posed) : first(posed.states() + 1), rows(posed.states()) {
  const ModelData& data = posed.data();
  const Avoidance sets(posed.model());
  const auto for_each_row = [&](auto visit) {
    for (Index s = 0; s < posed.states(); ++s) {
      if (!posed.plays(s)) continue;
      posed.for_each_row(s, [&](Index row) { visit(Edge{row, s}); });
    }
  };
  const auto for_each_target = [&](Edge edge, auto visit) {
    for (Index e = data.first_entry[edge.row]; e < data.first_entry[edge.row + 1]; ++e) {
      if (data.target[e] != edge.state && (data.upper.empty() || sets.is_possible(edge.row, e)))
        visit(data.target[e]);
    }
  };
  const bool can_jump = nature_can_jump(posed.model());
  for_each_row([&](Edge edge) {
    ++rows[edge.state];
    if (can_jump && sets.reaches_anywhere(edge.row)) jumps.push_back(edge);
    for_each_target(edge, [&](Index next) { ++first[next]; });
  });
  std::partial_sum(first.begin(), first.end(), first.begin());
  edges.resize(first.back());
  for_each_row(
      [&](Edge edge) { for_each_target(edge, [&](Index next) { edges[--first[next]] = edge; }); });
  tick(edges.size());
}

Attractor::Attractor(const PosedModel& posed, const RowsInto& graph, Players players,
                     const Attractor* barred)
    : posed_(posed),
      graph_(graph),
      needs_every_row_(!players.agent && !posed.problem().policy),
      nature_resists_(!players.nature && posed.has_nature()),
      barred_(barred),
      avoidance_(posed.model()),
      entered_(posed.model().pairs()),
      depth_(posed.states()) {
  members_.reserve(posed.states());
  if (needs_every_row_) missing_ = graph.rows;
}

void Attractor::add(Index state) {
  depth_[state] = next_depth_;
  members_.push_back(state);
}

void Attractor::enter(RowsInto::Edge edge) {
  if (!is_open(edge)) return;
  entered_[edge.row] = true;
  if (!needs_every_row_ || --missing_[edge.state] == 0) add(edge.state);
}

void Attractor::enter_by(RowsInto::Edge edge, Index entry) {
  if (barred_ != nullptr && barred_->avoidance_.is_avoided(entry)) return;
  if (is_open(edge) && !(nature_resists_ && avoidance_.can_also_avoid(edge.row, entry)))
    enter(edge);
}

void Attractor::enter_paying(Index state) {
  const ModelData& data = posed_.data();
  posed_.for_each_row(state, [&](Index row) {
    if (!data.reward[row].is_zero()) return enter({row, state});
    if (data.transition_reward.empty()) return;
    for (Index e = data.first_entry[row]; e < data.first_entry[row + 1]; ++e) {
      if (data.transition_reward[e].is_zero() || !avoidance_.is_possible(row, e)) continue;
      if (avoidance_.averages_rewards(row)) return enter({row, state});
      if (barred_ == nullptr || !barred_->contains(data.target[e])) enter_by({row, state}, e);
    }
  });
}

void Attractor::enter_waiting(Index state, bool also_if_paid) {
  if (posed_.problem().policy || !graph_.jumps.empty() || graph_.rows[state] < 2) return;
  posed_.for_each_row(state, [&](Index row) {
    if (posed_.only_stays(state, row) && (also_if_paid || !posed_.pays_to_stay(state, row)))
      enter({row, state});
  });
}

void Attractor::spread() {
  const ModelData& data = posed_.data();
  // An entry that pays may be one that nature has to avoid, though it leads into this set.
  const bool by_entry = nature_resists_ || (barred_ != nullptr && barred_->nature_resists_ &&
                                            posed_.objective().must_arrive());
  for (; spread_ < members_.size(); ++spread_) {
    const Index state = members_[spread_];
    next_depth_ = std::max(next_depth_, depth_[state] + 1);
    tick(1 + graph_.first[state + 1] - graph_.first[state]);
    if (spread_ == 0 && !nature_resists_) {
      for (const RowsInto::Edge edge : graph_.jumps) enter(edge);
    }
    for (Index i = graph_.first[state]; i < graph_.first[state + 1]; ++i) {
      const RowsInto::Edge edge = graph_.edges[i];
      if (!by_entry) {
        enter(edge);
      } else if (is_open(edge)) {
        const std::span<const Index> targets = data.of_row(data.target, edge.row);
        const Index* const place = &*std::ranges::lower_bound(targets, state);
        enter_by(edge, static_cast<Index>(place - data.target.data()));
      }
    }
  }
}

Index Attractor::action(Index state, bool entering) const {
  const std::vector<Index>& first = posed_.data().first_row;
  for (Index row = first[state]; row < first[state + 1]; ++row) {
    if (entered_[row] == entering) return row - first[state];
  }
  return 0;
}

}  // namespace rmdp
