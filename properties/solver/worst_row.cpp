// The exact worst row against its dual. A row in the set whose value equals a dual value is a
// minimiser, so the two certify each other. The dual is read from the model, not from the Mdp.
#include <fmt/format.h>

#include "properties/frame/dual_operator.hpp"
#include "properties/frame/property.hpp"
#include "properties/generators/models.hpp"
#include "rmdp/ambiguity/nature.hpp"
#include "rmdp/bellman/mdp.hpp"

namespace rmdp::properties::worst_row {
namespace {

Case generate(Draw& draw) {
  const bool nasty = draw.one_in(2);
  const Model model = draw_any_model(draw, nasty, 8, 2);
  Case given{.model = model, .vectors = {{"v", draw_vector(draw, model.states(), nasty)}}};
  if (Draw own = draw.next(); own.one_in(3)) given.model = draw_intervals(own, model, nasty);
  if (draw.one_in(3)) given.numbers["helps"] = 1;
  return given;
}

void conclude_within_set(Trial& t, const Row& row, const std::vector<Rational>& worst) {
  std::vector<Rational> nominal(worst.size());
  std::vector<Bounds> ends(worst.size());
  for (const Transition& move : row.transitions) {
    nominal[move.next] = move.probability;
    ends[move.next] = move.interval.value_or(Bounds{0, 1});
  }
  const bool ball = !row.transitions.front().interval;
  Rational total = 0;
  Rational distance = 0;
  int donors = 0;
  for (std::size_t next = 0; next < worst.size(); ++next) {
    total += worst[next];
    distance += abs(worst[next] - nominal[next]) / 2;
    if (worst[next] < nominal[next]) ++donors;
    t.require("each mass is within its interval, or the support",
              (ball && t.model().support() == Support::full) ||
                  (ends[next].lower <= worst[next] && worst[next] <= ends[next].upper));
  }
  t.equal("the masses sum to 1", total, 1);
  if (ball) t.at_most("distance ≤ radius", distance, row.radius);
  t.nontrivial_if(donors > 1);
}

void conclude(Trial& t, bool floor_of_successors) {
  const Model& model = t.model();
  const std::vector<Rational>& v = t.state_vector("v");
  const bool helps = t.has("helps") && t.number("helps") != 0;
  const Mdp<Rational> mdp = lower<Rational>(model, {.nature_helps = helps});
  Nature<Rational> nature(mdp, v);
  // The best row is the worst one for the opposite of every reward and value.
  const Rational sign = helps ? -1 : 1;
  const std::vector<Rational> signed_v = scaled(v, sign);
  std::optional<Rational> floor;
  if (!floor_of_successors) floor = least(signed_v);
  for (Index s = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) {
      t.at(fmt::format("state {}, action {}", s, a));
      Row row = model.row(s, a);
      const auto moves = nature.worst_row(mdp.first_row[s] + a);
      std::vector<Rational> worst(model.states());
      for (const auto& move : moves) {
        t.require("each mass is positive", move.mass > 0);
        worst[move.target] += move.mass;
      }
      conclude_within_set(t, row, worst);
      row.reward *= sign;
      for (Transition& move : row.transitions) move.reward *= sign;
      t.equal("its value is the dual's", nature.payoff(mdp.first_row[s] + a, moves),
              sign * dual_value(row, signed_v, model.support(), floor));
    }
  }
}

const bool registered = register_claim(
    {.id = "solver-worst-row",
     .title = "The worst row equals its dual",
     .statement = "The exact worst row lies in its set, and its expectation of v is the largest "
                  "over α of p0·min(v, α) − σ(α − min v). Under nominal support v includes the "
                  "transition rewards, and min v ranges over the row's successors. The same holds "
                  "for intervals and their dual, "
                  "and for the best row of a nature that helps.",
     .twin = "min v ranges over the successors under full support too",
     .nontrivial = "nature takes mass from two or more successors of one row"},
    {.generator = generate,
     .conclusion = [](Trial& t) { conclude(t, t.model().support() == Support::nominal); },
     .twin_conclusion = [](Trial& t) { conclude(t, true); }});

}  // namespace
}  // namespace rmdp::properties::worst_row
