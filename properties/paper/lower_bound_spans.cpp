// Lemmas 6 and 8. The proof bounds the span of one solution of each Bellman equation, and so the
// least. On exact instances the spans are the solver's.
#include <fmt/format.h>

#include "properties/lower_bound/exact_pairs.hpp"
#include "properties/lower_bound/proofs.hpp"
#include "properties/proof/proved_claim.hpp"

namespace rmdp::properties::lower_bound::spans {
namespace {

void conclude(Trial& t, LowerBoundCase which, const Rational& robust_share) {
  const Targets x = targets_of(t);
  for (const int phi : kPhis) {
    Analysis instance(instances::lower_bound(which, x, shape_of(t, phi)));
    t.at(fmt::format("φ = {}", phi));
    t.at_most("nominal span ≤ H0", instance.nominal_span(), x.h0);
    t.at_most("robust span ≤ Hσ", instance.robust_span(), robust_share * x.h_sigma);
  }
}

bool register_case(const char* id, const char* theorem, LowerBoundCase which,
                   const Rational& twin_share) {
  return register_claim(
      {.id = id,
       .theorem = theorem,
       .title = fmt::format("Span bounds of the {} pair", case_name(which)),
       .statement =
           fmt::format("Let {}. In the {} construction, both instances have a nominal optimal "
                       "bias of span at most H0 and a robust one of span at most Hσ.",
                       range_text(which), case_name(which)),
       .twin = fmt::format("{} Hσ in place of Hσ", exact_text(twin_share)),
       .evidence = Evidence::proved},
      {.generator = [=](Draw& draw) { return draw_targets(draw, which); },
       .hypotheses = [=](Trial& t) { assume_range(t, which); },
       .conclusion = [=](Trial& t) { conclude(t, which, 1); },
       .twin_conclusion = [=](Trial& t) { conclude(t, which, twin_share); }},
      {.proof = [=] { return span_proof(which); },
       .twin_proof = [=] { return span_proof(which, twin_share); },
       .leaves_out = kShapeLeftOut,
       .rest_of_case = shape_case()});
}

const bool registered =
    register_case("lemma-6", "lemma_6", LowerBoundCase::small_radius, Rational(2, 5)) &&
    register_case("lemma-8", "lemma_8", LowerBoundCase::large_radius, Rational(3, 10));

}  // namespace
}  // namespace rmdp::properties::lower_bound::spans
