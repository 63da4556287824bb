#include "properties/lower_bound/exact_pairs.hpp"

#include <algorithm>

namespace rmdp::properties::lower_bound {
namespace {

/// In (0, 1]. Shrinks toward 1.
Rational draw_share(Draw& draw) {
  const Rational share = 1 - draw.nasty_fraction();
  return share == 0 ? Rational(1) : share;
}

/// At least 1. Shrinks toward 1.
Rational draw_stretch(Draw& draw) {
  Draw own = draw.next();
  const int kind = own.integer(0, 3);
  return kind == 0 ? Rational(1) : kind == 3 ? 1 / own.tiny(9) : 1 / draw_share(own);
}

}  // namespace

Case draw_shape(Draw& draw) {
  const Index states = 5 + draw.index(3);
  const Index actions = 3 + draw.index(3);
  return {.numbers = {{"states", states}, {"actions", actions}}};
}

LowerBoundShape shape_of(const Trial& t, int phi) {
  return {phi, static_cast<Index>(t.whole("states", 5, 100)),
          static_cast<Index>(t.whole("actions", 3, 100))};
}

Case draw_targets(Draw& draw, LowerBoundCase which) {
  Case given = draw_shape(draw);
  const Rational half(1, 2);
  const Rational smaller = (which == LowerBoundCase::large_radius ? 8 : 4) * draw_stretch(draw);
  const Rational larger = smaller * draw_stretch(draw);
  const bool robust_is_larger = draw.one_in(2);
  const Rational share = draw_share(draw);
  const Rational border = 4 / smaller;
  Rational sigma = half * share;
  Rational most_epsilon(1, 100);
  if (which == LowerBoundCase::large_radius) {
    sigma = half - (half - border) * draw.nasty_fraction();
  } else if (which == LowerBoundCase::small_radius) {
    sigma = std::min(half, border) * share;
    if (sigma == border) sigma *= 1 - draw.tiny();
    most_epsilon *= std::min(Rational(1), sigma * smaller);
  }
  given.numbers["h0"] = robust_is_larger ? smaller : larger;
  given.numbers["h_sigma"] = robust_is_larger ? larger : smaller;
  given.numbers["sigma"] = sigma;
  given.numbers["epsilon"] = most_epsilon * draw_share(draw);
  return given;
}

Targets targets_of(const Trial& t) {
  return {t.number("h0"), t.number("h_sigma"), t.number("sigma"), t.number("epsilon")};
}

void assume_range(Trial& t, LowerBoundCase which) {
  for (const auto& [text, holds] : lower_bound_range(which, targets_of(t))) t.assume(text, holds);
}

std::string range_text(LowerBoundCase which) {
  std::string text;
  for (const auto& condition : lower_bound_range(which, Targets{})) {
    text += (text.empty() ? "" : ", ") + condition.text;
  }
  return text;
}

bool is_in_range(LowerBoundCase which, const Targets& targets) {
  return std::ranges::all_of(lower_bound_range(which, targets), &instances::Condition::holds);
}

Interval common_gain(const Intervals& gains) {
  return Interval::between(min_of(gains).lower(), max_of(gains).upper());
}

std::vector<MeasuredAction> measure_actions(const LowerBoundTemplate& parameters,
                                            const LowerBoundShape& shape) {
  Analysis instance(instances::lower_bound(parameters, shape));
  instances::Blueprint rows = delay_kernel(lower_bound_rows(parameters, shape));
  Analysis delayed(to_model(rows));
  // A return time is 1 over the long-run share of time in the decision state.
  for (Index s = 0; s < shape.states; ++s) {
    for (auto& row : rows[s]) row.reward = s + 1 == shape.states ? 1 : 0;
  }
  Analysis visits(to_model(rows));

  std::vector<MeasuredAction> measured;
  measured.reserve(shape.actions);
  for (Index a = 0; a < shape.actions; ++a) {
    const Problem always{.policy = Policy::deterministic(std::vector<Index>(shape.states, a))};
    measured.push_back(
        {{common_gain(instance.nominal_values(always)), common_gain(instance.robust_values(always)),
          1 / common_gain(visits.nominal_values(always))},
         common_gain(delayed.nominal_values(always))});
  }
  return measured;
}

}  // namespace rmdp::properties::lower_bound
