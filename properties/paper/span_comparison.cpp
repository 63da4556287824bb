// The comparison of Hσ with H_Roch and H_RHI. Both are maxima, so any policy and kernel that they
// range over bound them from below. A difference of two biases is a ratio of functions linear in
// each row, so under Assumption 1 the vertices give H_Roch itself.
#include <fmt/format.h>

#include <map>

#include "properties/frame/dual_operator.hpp"
#include "properties/frame/property.hpp"
#include "properties/frame/referee.hpp"
#include "properties/generators/tiny.hpp"
#include "properties/paper/both_sides.hpp"
#include "properties/paper/worst_chain.hpp"
#include "rmdp/numbers/scalar.hpp"

namespace rmdp::properties::span_comparison {
namespace {

constexpr const char* kRoch = "Hσ ≤ H_Roch";
constexpr const char* kRhi = "Hσ ≤ H_RHI";

Case generate(Draw& draw) { return {.model = draw_tiny_paper_model(draw)}; }

void hypotheses(Trial& t) {
  t.assume_paper_setting();
  t.assume_unichain();
}

/// H_Roch depends on a choice of greedy policy, and the statement is made for each.
void compare_with_roch(Trial& t, const std::vector<VertexChain>& chains) {
  std::map<std::vector<Index>, Rational> widest;
  for (const VertexChain& chain : chains) {
    Rational& width = widest.try_emplace(chain.policy.actions(), 1).first->second;
    width = std::max(width, span(chain.bias));
  }
  const std::vector<Rational>& h = t.analysis().robust().bias;
  const std::vector<Rational> best = dual_operator(t.model(), h);
  for (const auto& [actions, width] : widest) {
    if (dual_operator(t.model(), h, {.policy = Policy::deterministic(actions)}) != best) continue;
    t.at_most(kRoch, t.analysis().robust_span(), width);
  }
}

/// Tries one pair: the robust optimal policy, and the kernel that is worst for the bias.
void conclude_from_one_chain(Trial& t) {
  const Interval h_sigma = t.analysis().robust_span();
  const Result& optimum = t.analysis().robust();
  const Model worst = one_action_model(worst_chain(t.model(), optimum.policy, optimum.bias));
  Analysis chain(worst, {.robust = solve_exact(worst)});
  t.by_witness([&] {
    t.at_most(kRoch, h_sigma, chain.robust_span());
    t.at_most(kRhi, h_sigma, chain.robust_span());
    t.equal("the kernel tried is a worst one", max_of(chain.robust_values()), optimum.value[0]);
  });
}

/// That pair ties with Hσ, which no bounds can show. But a solution solves the equation of its own
/// pair, and under Assumption 1 that has no other bias. So it is enough that there is a solution.
void conclude_from_bounds(Trial& t) {
  t.by_witness([&] {
    t.require("some solution is the one bias of its greedy policy under its worst kernel",
              t.analysis().unichain() == Truth::yes &&
                  t.analysis().checker_confirms(t.analysis().robust()));
  });
}

/// The twin takes H_Roch at the nominal kernel alone.
void conclude(Trial& t, bool every_kernel) {
  if (t.analysis().robust().arithmetic != Arithmetic::exact) return conclude_from_bounds(t);
  if (t.analysis().unichain() != Truth::yes || !is_tiny(t.model())) {
    return conclude_from_one_chain(t);
  }
  const Interval h_sigma = t.analysis().robust_span();
  const std::vector<VertexChain> chains = vertex_chains(t.model());
  compare_with_roch(t, every_kernel ? chains : vertex_chains(t.model().with_radius(0)));
  Rational rhi = 1;
  for (const VertexChain& chain : chains) {
    if (chain.is_optimal_pair) rhi = std::max(rhi, span(chain.bias));
  }
  t.by_witness([&] { t.at_most(kRhi, h_sigma, rhi); });
  t.nontrivial_if(exceeds(h_sigma, 1) && both_sides_matter(t.model(), t.analysis().robust().bias));
}

const bool registered = register_claim(
    {.id = "span-comparison",
     .title = "Hσ is at most the two earlier span parameters",
     .statement = "Under Assumption 1, Hσ ≤ min(H_Roch, H_RHI). H_Roch is the largest bias span, "
                  "over all kernels, of one policy that is greedy for a robust Bellman solution. "
                  "H_RHI is the largest over all robust optimal policies and their worst kernels. "
                  "Each is raised to 1 if it is less.",
     .twin = "H_Roch is taken at the nominal kernel alone",
     .nontrivial = fmt::format("{}. Also, Hσ is above its floor of 1", kBothSidesMatter),
     .tried = "A tiny model is tried with every deterministic policy and every extreme choice of "
              "nature. A larger one is tried with the robust optimal policy and the worst choice "
              "against it. After an inexact solve, a solution is proved to exist, and is the bias "
              "of such a pair."},
    {.generator = generate,
     .hypotheses = hypotheses,
     .conclusion = [](Trial& t) { conclude(t, true); },
     .twin_conclusion = [](Trial& t) { conclude(t, false); },
     .instance_cases = model_alone});

}  // namespace
}  // namespace rmdp::properties::span_comparison
