// Ties that are missed by a little, at every scale. A tolerance that is too wide anywhere shows at
// the scales between rounding and itself.
#include <gtest/gtest.h>

#include <array>

#include "rmdp/bellman/kernel.hpp"
#include "rmdp/bellman/operators.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "tests/support/certified.hpp"
#include "tests/support/roundings.hpp"
#include "tests/support/tied_model.hpp"

namespace rmdp::test::near_tie {
namespace {

using Vector = std::vector<Rational>;

enum class Set { full_ball, nominal_ball, box };

constexpr std::array kScales = {-10, -20, -30, -34, -37, -40, -42, -44, -46, -50, -60};

/// The first `width` states absorb. Each other one moves to them all alike, with a budget that
/// just passes or just misses the mass of `cut` of them.
Model near_quantiles(Set set, Index width, Index cut, const Rational& pay) {
  ModelBuilder builder(static_cast<Index>(width + 2 * kScales.size()));
  Index state = 0;
  for (; state < width; ++state) builder.add(state, {0, {{state, 1}}});
  for (const int scale : kScales) {
    for (const int sign : {-1, 1}) {
      const Rational budget = Rational(cut, width) + sign * two_to(scale);
      const Rational lower_end = (1 - budget) / width;
      Row row{0, {}, set == Set::box ? 0 : budget};
      for (Index next = 0; next < width; ++next) {
        Transition& move = row.transitions.emplace_back(Transition{next, {1, width}, pay * next});
        if (set == Set::box) move.interval = Bounds{lower_end, lower_end + move.probability};
      }
      builder.add(state++, std::move(row));
    }
  }
  return builder.build().with_support(set == Set::full_ball ? Support::full : Support::nominal);
}

/// The successors stand in random order, `spacing` apart, but for a jump after `jump` of them.
std::vector<double> two_levels(RandomStream& stream, Index states, Index width, Index jump,
                               double spacing) {
  std::vector<double> v(states);
  for (Index s = 0; s < width; ++s) {
    v[s] = (s < jump ? -1 : 1) + s * spacing;
    std::swap(v[s], v[stream.below(s + 1)]);
  }
  return v;
}

/// Each kernel keeps its quantiles, so it comes to them from above, from below and from afar.
void expect_sweeps_near_exact(const Model& model, const Problem& problem, Index width, Index cut) {
  const Mdp<Rational> exact = lower<Rational>(model, problem);
  const Mdp<double> rounded = lower<double>(model, problem);
  std::vector<Kernel> kernels;
  for (const auto& set : slab_sweeps()) kernels.emplace_back(model, problem, set.second);
  RandomStream stream(width, cut);
  for (const int scale : kScales) {
    for (const Index jump : {cut, width - cut}) {
      const auto v = two_levels(stream, model.states(), width, jump, std::ldexp(1, scale));
      const Vector truth = bellman(exact, convert_all<Rational>(v));
      const Rational allowed = counted_roundings(width) * two_to(-53) * Rational(sup_norm(v));
      const auto error = [&](const std::vector<double>& image) {
        return sup_norm(difference(convert_all<Rational>(image), truth));
      };
      ASSERT_LE(error(bellman(rounded, v)), allowed) << "the plain sweep at 2^" << scale;
      for (std::size_t i = 0; i < kernels.size(); ++i) {
        std::vector<double> image;
        kernels[i].sweep(v, 1, image);
        ASSERT_LE(error(image), allowed) << slab_sweeps()[i].first << " at 2^" << scale;
      }
    }
  }
}

TEST(NearTie, OfABudgetWithAQuantileCostsASweepOnlyRounding) {
  for (const Set set : {Set::full_ball, Set::nominal_ball, Set::box}) {
    for (const auto& [width, cut] : {std::pair(2U, 1U), {4, 3}, {16, 9}}) {
      for (const bool helps : {false, true}) {
        SCOPED_TRACE(testing::Message() << static_cast<int>(set) << " " << width << " " << helps);
        for (const Rational& pay : {Rational(0), two_to(-41)}) {
          expect_sweeps_near_exact(near_quantiles(set, width, cut, pay), {.nature_helps = helps},
                                   width, cut);
        }
      }
    }
  }
}

Problem question(std::uint64_t seed) {
  Problem problem{.minimize = seed / 4 % 2 == 0, .nature_helps = seed / 8 % 3 == 0};
  if (seed % 4 == 0) problem.discount = Rational(1, 2);
  if (seed % 4 == 1) problem.discount = 1;
  if (seed % 4 == 2) problem.reach = {0};
  return problem;
}

// The checker judges the solvers, and the exact answers for the opposite nudge judge the checker.
TEST(NearTie, IsDecidedAlikeByEverySolverAndTheChecker) {
  int forgeries = 0;
  for (std::uint64_t seed = 0; seed < 5000; ++seed) {
    SCOPED_TRACE(seed);
    const Rational nudge(Integer(1), power_of_ten(std::array{10, 14, 18, 100, 330}[seed % 5]));
    const Model model = tied_model(seed, nudge);
    const Problem problem = question(seed);
    const Result exact = solve_exact(model, problem);
    expect_certified(model, exact);
    for (const Arithmetic arithmetic : {Arithmetic::mpfr, Arithmetic::binary64}) {
      expect_certified(model, solve(model, problem, {.arithmetic = arithmetic}));
    }
    const Result other = solve_exact(tied_model(seed, -nudge), problem);
    if (other.value == exact.value && other.infinite == exact.infinite) continue;
    ++forgeries;
    EXPECT_EQ(verify::check(to_json(model), to_json(model, other)).status,
              verify::Status::rejected);
  }
  EXPECT_GT(forgeries, 100);
}

}  // namespace
}  // namespace rmdp::test::near_tie
