// The states from which one side can make the run enter a growing set, with a positive chance.
#pragma once

#include <span>
#include <vector>

#include "rmdp/ambiguity/avoidance.hpp"
#include "rmdp/objective/posed_model.hpp"

namespace rmdp {

/// The rows in play, by the states that they can lead to. Rows are counted through the model.
struct RowsInto {
  explicit RowsInto(const PosedModel& posed);

  struct Edge {
    Index row;
    Index state;  ///< Whose row it is.
  };

  std::vector<Index> first;
  std::vector<Edge> edges;
  std::vector<Edge> jumps;  ///< Those that can lead anywhere.
  std::vector<Index> rows;  ///< For each state, how many it has in play.
};

class Attractor {
 public:
  /// Who wants to enter. A mixed policy enters if any of its actions does.
  struct Players {
    bool agent = false;
    bool nature = false;
  };

  /// The states of `barred` never enter, nor do the rows that have entered there. All arguments
  /// must outlive this.
  Attractor(const PosedModel& posed, const RowsInto& graph, Players players,
            const Attractor* barred = nullptr);

  /// The state joins as it is, one step further out than all before `deepen()`.
  void add(Index state);
  void deepen() { ++next_depth_; }
  /// The row counts as entering.
  void enter(RowsInto::Edge edge);
  /// So does this transition of it.
  void enter_by(RowsInto::Edge edge, Index entry);
  /// So does whatever pays in this state.
  void enter_paying(Index state);
  /// So do the rows of this state that only stay. They get an agent nowhere, and to know that at
  /// once saves a round for each state of a path.
  void enter_waiting(Index state, bool also_if_paid);
  /// Adds all that follows.
  void spread();

  [[nodiscard]] bool contains(Index state) const { return depth_[state] > 0; }
  /// In the order of joining.
  [[nodiscard]] const std::vector<Index>& members() const { return members_; }
  /// Positive for a member. If it joined by its rows, they entered states of less depth.
  [[nodiscard]] Index depth(Index state) const { return depth_[state]; }
  /// The first of the state's actions that has entered, or that has not.
  [[nodiscard]] Index action(Index state, bool entering) const;

 private:
  [[nodiscard]] bool is_open(RowsInto::Edge edge) const {
    return !entered_[edge.row] && !contains(edge.state) &&
           (barred_ == nullptr || !(barred_->entered_[edge.row] || barred_->contains(edge.state)));
  }

  const PosedModel& posed_;
  const RowsInto& graph_;
  bool needs_every_row_;
  bool nature_resists_;
  const Attractor* barred_;
  Avoidance avoidance_;
  std::vector<bool> entered_;
  std::vector<Index> missing_;  ///< For each state, the rows that have yet to enter.
  std::vector<Index> depth_;
  std::vector<Index> members_;
  std::size_t spread_ = 0;
  Index next_depth_ = 1;
};

}  // namespace rmdp
