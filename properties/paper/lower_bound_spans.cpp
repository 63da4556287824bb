// Lemmas 6 and 8, on exact instances. The spans are the solver's.
#include <fmt/format.h>

#include "properties/frame/property.hpp"
#include "properties/lower_bound/exact_pairs.hpp"

namespace rmdp::properties::lower_bound::spans {
namespace {

struct Shares {
  Rational nominal;
  Rational robust;
};

/// The shares of H0 and Hσ that a twin puts in their place.
struct SpanShares {
  std::optional<Rational> nominal = std::nullopt;
  std::optional<Rational> robust = std::nullopt;
};

/// A span is at least 1 by definition, so a twin's bound on it is too.
void conclude(Trial& t, LowerBoundCase which, const SpanShares& tried, const Shares& of_twins) {
  const Targets x = targets_of(t);
  const auto bound = [&](const char* part, const Interval& found, const Interval& target,
                         const std::optional<Rational>& share, const Rational& of_twin) {
    t.at_most(part, found, max(target * share.value_or(1), 1));
    t.nontrivial_if(exceeds(found, max(target * of_twin * Rational(9, 10), 1)));
  };
  for (const int phi : kPhis) {
    Analysis instance(instances::lower_bound(which, x, shape_of(t, phi)));
    t.at(fmt::format("φ = {}", phi));
    bound("nominal span ≤ H0", instance.nominal_span(), x.h0, tried.nominal, of_twins.nominal);
    bound("robust span ≤ Hσ", instance.robust_span(), x.h_sigma, tried.robust, of_twins.robust);
  }
}

bool register_case(const char* id, LowerBoundCase which, const Shares& of_twins) {
  const SpanShares robust_twin{.robust = of_twins.robust};
  const SpanShares nominal_twin{.nominal = of_twins.nominal};
  return register_claim(
      {.id = id,
       .title = fmt::format("Span bounds of the {} pair", case_name(which)),
       .statement =
           fmt::format("Let {}. In the {} construction, both instances have a nominal optimal "
                       "bias of span at most H0 and a robust one of span at most Hσ.",
                       range_text(which), case_name(which)),
       .twin = fmt::format("(1) {} Hσ in place of Hσ; (2) max(1, {} H0) in place of H0",
                           exact_text(of_twins.robust), exact_text(of_twins.nominal)),
       .nontrivial = "a span is above its floor of 1, and above nine tenths of a twin's bound"},
      {.generator = [=](Draw& draw) { return draw_targets(draw, which); },
       .hypotheses = [=](Trial& t) { assume_range(t, which); },
       .conclusion = [=](Trial& t) { conclude(t, which, {}, of_twins); },
       .twin_conclusion = [=](Trial& t) { conclude(t, which, robust_twin, of_twins); },
       .further_twins = {[=](Trial& t) { conclude(t, which, nominal_twin, of_twins); }}});
}

const bool registered = register_case("lemma-6", LowerBoundCase::small_radius,
                                      {.nominal = Rational(1, 5), .robust = Rational(2, 5)}) &&
                        register_case("lemma-8", LowerBoundCase::large_radius,
                                      {.nominal = Rational(7, 20), .robust = Rational(3, 10)});

}  // namespace
}  // namespace rmdp::properties::lower_bound::spans
