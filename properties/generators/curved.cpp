#include "properties/generators/models.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/numbers/scalar.hpp"

namespace rmdp::properties {
namespace curved_models {
namespace {

void thin_out(Draw draw, Row& row) {
  if (row.transitions.size() < 2 || !draw.one_in(4)) return;
  Rational& own = row.transitions[draw.index(row.transitions.size())].probability;
  const Rational thin = own / power_of_ten(draw.integer(3, 15));
  const Rational total = 1 - own + thin;
  own = thin;
  for (Transition& move : row.transitions) move.probability /= total;
}

/// About the least radius with which nature can keep to this mass; exactly so for χ².
Rational gathering_radius(SetKind kind, const Rational& mass, unsigned digits) {
  if (kind == SetKind::chi2 || mass == 1) return 1 / mass - 1;
  Real log(1 / mass - 1);
  mpfr_log1p(log.get(), log.get(), MPFR_RNDN);
  return round_to_digits(convert<Rational>(log), digits);
}

Rational draw_radius(Draw draw, SetKind kind, const Row& row) {
  const int style = draw.integer(0, 5);
  if (style < 2) return row.radius;
  if (style == 2) return Rational(draw.integer(1, 9)) / power_of_ten(draw.integer(1, 12));
  if (style == 3) return draw.pick({1, 2, 5, 30, 1000});
  const Rational& one = row.transitions[draw.index(row.transitions.size())].probability;
  const Rational edge =
      gathering_radius(kind, one < 1 && draw.one_in(2) ? 1 - one : one, draw.pick({4U, 12U, 20U}));
  return style == 4 ? edge : edge * (1 + draw.pick({1, -1}) * draw.tiny(20));
}

}  // namespace
}  // namespace curved_models

Model draw_curved(Draw& draw, const Model& model) {
  Draw own = draw.next();
  const SetKind kind = own.pick({SetKind::kl, SetKind::chi2});
  ModelBuilder builder(model.states(), kind);
  for (Index s = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) {
      Draw choice = own.part(s).part(a);
      Row row = model.row(s, a);
      curved_models::thin_out(choice.next(), row);
      row.radius = curved_models::draw_radius(choice.next(), kind, row);
      builder.add(s, std::move(row));
    }
  }
  return builder.build();
}

}  // namespace rmdp::properties
