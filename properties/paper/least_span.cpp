// Proposition 4. Under Assumption 1 a solution is, up to a constant, the bias of a greedy policy
// under a worst kernel of vertices. So on a tiny model all solutions can be listed, and the least
// span is attained exactly if there is one. It is then held against the span that we report.
// Where an inexact solve encloses the solutions, they form a compact set, which has a least span.
#include <set>

#include "properties/frame/dual_operator.hpp"
#include "properties/frame/property.hpp"
#include "properties/frame/referee.hpp"
#include "properties/generators/tiny.hpp"
#include "properties/paper/both_sides.hpp"
#include "properties/paper/handful.hpp"
#include "rmdp/error.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/structure.hpp"

namespace rmdp::properties::least_span {
namespace {

/// For the twin: the gain is the same whichever way the transient state takes to the end.
Model two_ways(Draw& draw) {
  const Rational quick = draw.proper_fraction();
  const Rational slow = quick * draw.proper_fraction();
  const Rational reward = draw.proper_fraction();
  return ModelBuilder(2)
      .add(0, {reward, {{0, 1 - quick}, {1, quick}}})
      .add(0, {reward, {{0, 1 - slow}, {1, slow}}, slow * draw.fraction() / 2})
      .add(1, {draw.fraction(), {{1, 1}}})
      .build();
}

Case generate(Draw& draw) {
  return {.model = draw.one_in(12) ? two_ways(draw) : draw_tiny_paper_model(draw)};
}

void hypotheses(Trial& t) {
  t.assume_paper_setting();
  t.assume_unichain();
}

bool solves(const Model& model, const std::vector<Rational>& h, const Rational& gain) {
  return dual_operator(model, h) == shifted(h, gain);
}

/// The vectors over which the least span is taken.
enum class Among { solutions, optimal_biases };

/// The spans of the biases of optimal policies under their worst kernels.
struct Listed {
  std::set<Rational> of_solutions;
  std::set<Rational> of_all;
};

Listed list_spans(const Model& model) {
  Listed listed;
  for (const VertexChain& chain : vertex_chains(model)) {
    if (!chain.is_optimal_pair) continue;
    listed.of_all.insert(span(chain.bias));
    if (solves(model, chain.bias, chain.gain[0])) listed.of_solutions.insert(span(chain.bias));
  }
  return listed;
}

void conclude_for(Trial& t, const Model& model, const Result& result, const OptimalSpan& found,
                  const std::string& name, Among among) {
  using Status = OptimalSpan::Status;
  if (found.status == Status::inexact) throw LimitError(kNeedsExactSolve);
  const std::string attained = name + ": some solution has the least span";
  if (found.status == Status::gain_varies) return t.require(attained, false);
  if (found.status == Status::enclosed) {
    return t.by_witness([&] { t.require(attained, t.analysis().checker_confirms(result)); });
  }
  t.by_witness([&] {
    t.require(name + ": the vector behind it is a solution",
              solves(model, found.bias, result.value[0]));
  });
  if (t.analysis().unichain() == Truth::yes && is_tiny(model)) {
    const Listed listed = list_spans(model);
    const std::set<Rational>& spans =
        among == Among::solutions ? listed.of_solutions : listed.of_all;
    if (spans.empty()) return t.require(attained, false);
    const Rational& least = *spans.begin();
    t.require(attained, listed.of_solutions.contains(least));
    t.by_witness(
        [&] { t.equal(name + ": that vector's span is the least", span(found.bias), least); });
    t.nontrivial_if(both_sides_matter(model, found.bias));
  } else {
    // A lower bound of 1 is the floor in the definition of H, and says nothing of the least span.
    const bool bounds_meet = found.least() && found.lower > 1;
    const bool proved = found.status == Status::unique || bounds_meet || span(found.bias) == 0;
    t.require(attained, proved ? Truth::yes : Truth::unknown);
  }
}

void conclude(Trial& t, Among among) {
  Analysis& model = t.analysis();
  conclude_for(t, t.model(), model.robust(), model.robust_solutions(), "Hσ", among);
  conclude_for(t, t.model().with_radius(0), model.nominal(), model.nominal_solutions(), "H0",
               among);
}

const bool registered = register_claim(
    {.id = "proposition-4",
     .title = "The least span of a solution is attained",
     .statement = "Under Assumption 1, some solution h of ρ*σ + h = Tσ h has a span that no "
                  "other solution undercuts, so the infimum that defines Hσ is a minimum. The "
                  "same goes for H0.",
     .twin = "no bias of an optimal policy under a worst kernel undercuts it either",
     .nontrivial = kBothSidesMatter},
    {.generator = generate,
     .hypotheses = hypotheses,
     .conclusion = [](Trial& t) { conclude(t, Among::solutions); },
     .twin_conclusion = [](Trial& t) { conclude(t, Among::optimal_biases); },
     .instance_cases = model_alone});

}  // namespace
}  // namespace rmdp::properties::least_span
