// The exact worst row against its dual. A row in the ball whose value equals a dual value is a
// minimiser, so the two certify each other. The dual is read from the model, not from the Mdp.
#include <fmt/format.h>

#include "properties/frame/dual_operator.hpp"
#include "properties/frame/property.hpp"
#include "properties/generators/models.hpp"
#include "rmdp/ambiguity/nature.hpp"

namespace rmdp::properties::worst_row {
namespace {

Case generate(Draw& draw) {
  const bool nasty = draw.one_in(2);
  const Model model = draw_any_model(draw, nasty, 8, 2);
  return {.model = model, .vectors = {{"v", draw_vector(draw, model.states(), nasty)}}};
}

void conclude(Trial& t, bool floor_of_successors) {
  const Model& model = t.model();
  const std::vector<Rational>& v = t.state_vector("v");
  const Mdp<Rational> mdp = lower<Rational>(model);
  Nature<Rational> nature(mdp, v);
  std::optional<Rational> floor;
  if (!floor_of_successors) floor = least(v);
  for (Index s = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) {
      t.at(fmt::format("state {}, action {}", s, a));
      const Row row = model.row(s, a);
      std::vector<Rational> nominal(model.states());
      for (const Transition& move : row.transitions) nominal[move.next] = move.probability;
      const auto moves = nature.worst_row(mdp.first_row[s] + a);
      std::vector<Rational> worst(model.states());
      for (const auto& move : moves) {
        t.require("each mass is positive, and within the support",
                  move.mass > 0 && (model.support() == Support::full || nominal[move.target] > 0));
        worst[move.target] += move.mass;
      }
      Rational total = 0;
      Rational distance = 0;
      for (Index next = 0; next < model.states(); ++next) {
        total += worst[next];
        distance += abs(worst[next] - nominal[next]) / 2;
      }
      t.equal("the masses sum to 1", total, 1);
      t.at_most("distance ≤ radius", distance, row.radius);
      t.equal("its value is the dual's", nature.payoff(mdp.first_row[s] + a, moves),
              dual_value(row, v, model.support(), floor));
    }
  }
}

const bool registered = register_claim(
    {.id = "solver-worst-row",
     .title = "The worst row equals its dual",
     .statement = "The exact worst row lies in its ball, and its expectation of v is the largest "
                  "over α of p0·min(v, α) − σ(α − min v). Under nominal support v includes the "
                  "transition rewards, and min v ranges over the row's successors.",
     .twin = "min v ranges over the successors under full support too"},
    {.generator = generate,
     .conclusion = [](Trial& t) { conclude(t, t.model().support() == Support::nominal); },
     .twin_conclusion = [](Trial& t) { conclude(t, true); }});

}  // namespace
}  // namespace rmdp::properties::worst_row
