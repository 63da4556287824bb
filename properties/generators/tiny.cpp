// A model is drawn in full, and then spends a budget of chains. It starts as one chain, with each
// state's first action and no radius. Further actions and radii are let in while they fit. Leaving
// them out only takes kernels away, so Assumption 1 survives.
#include "properties/generators/tiny.hpp"

#include <algorithm>

#include "properties/frame/referee.hpp"

namespace rmdp::properties {
namespace tiny {
namespace {

/// The row waits with probability 1 − pace. Its radius and its mass outside any set that holds the
/// state shrink alike, so the same sets can be closed.
Row slowed(Row row, Index state, const Rational& pace) {
  row.radius *= pace;
  for (Transition& move : row.transitions) move.probability *= pace;
  const auto stay = std::ranges::find(row.transitions, state, &Transition::next);
  if (stay != row.transitions.end()) {
    stay->probability += 1 - pace;
  } else if (pace < 1) {
    row.transitions.push_back({state, 1 - pace});
  }
  return row;
}

class Thinner {
 public:
  Thinner(Draw draw, const Model& model) : first_(draw.index(model.states())) {
    const bool has_slow_states = !draw.one_in(3);
    for (Index s = 0; s < model.states(); ++s) {
      const Rational pace(1, has_slow_states ? draw.part(s).pick({1, 1, 4, 10}) : 1);
      State& state = states_.emplace_back();
      for (Index a = 0; a < model.actions(s); ++a)
        state.rows.push_back(slowed(model.row(s, a), s, pace));
    }
  }

  void admit_actions(std::size_t budget) {
    for (Index i = 0; i < size(); ++i) {
      State& state = states_[(first_ + i) % size()];
      if (state.vertices.size() == state.rows.size()) continue;
      state.vertices.push_back(1);
      if (chains() > budget) state.vertices.pop_back();
    }
  }

  void admit_radii(std::size_t budget) {
    for (Index i = 0; i < size(); ++i) {
      State& state = states_[(first_ + i) % size()];
      for (std::size_t a = 0; a < state.vertices.size(); ++a) {
        state.vertices[a] = count_vertices(state.rows[a], size());
        if (chains() > budget) state.vertices[a] = 1;
      }
    }
  }

  [[nodiscard]] Model build() const {
    ModelBuilder builder(size());
    for (Index s = 0; s < size(); ++s) {
      for (std::size_t a = 0; a < states_[s].vertices.size(); ++a) {
        Row row = states_[s].rows[a];
        if (states_[s].vertices[a] == 1) row.radius = 0;
        builder.add(s, std::move(row));
      }
    }
    return builder.build();
  }

 private:
  struct State {
    std::vector<Row> rows;
    /// For each row that is let in. It is 1 where the radius is left out.
    std::vector<std::size_t> vertices = {1};
  };

  [[nodiscard]] Index size() const { return static_cast<Index>(states_.size()); }

  /// The vertices of a state's actions add up, but a randomised policy multiplies them.
  [[nodiscard]] std::size_t chains() const {
    std::size_t all = 1;
    for (const State& state : states_) {
      std::size_t sum = 0;
      std::size_t product = 1;
      for (const std::size_t count : state.vertices) {
        sum += count;
        product *= count;
      }
      all *= std::max(sum, product);
    }
    return all;
  }

  Index first_;  ///< The state that is served first.
  std::vector<State> states_;
};

}  // namespace
}  // namespace tiny

Model draw_tiny_model(Draw& draw, ModelKind kind) {
  Draw own = draw.next();
  kind.least_states = own.pick<Index>({1, 3, 3, 3, 4, 4, 5, 6});
  kind.most_states = kind.least_states + 1;
  kind.most_actions = 3;
  const Model model = draw_model(own, kind);
  const auto budget = own.pick<std::size_t>({50, 50, 50, 100, 100, kMostChains});
  tiny::Thinner thinner(own.next(), model);
  // Radii cost many chains, so two choices of action are let in before them.
  thinner.admit_actions(4);
  thinner.admit_radii(budget);
  thinner.admit_actions(budget);
  return thinner.build().with_support(model.support());
}

Model draw_tiny_paper_model(Draw& draw) {
  return draw_tiny_model(draw, {.nasty = draw.one_in(3), .unichain = true});
}

}  // namespace rmdp::properties
