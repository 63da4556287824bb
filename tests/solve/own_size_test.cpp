// Seeded models whose rewards span 30 orders of magnitude, held to exact solves that the checker
// confirms. The sizes are worked out here, from the model's rows.
#include <gtest/gtest.h>

#include <regex>

#include "report/solve_report.hpp"
#include "rmdp/audit/answers/answer_reader.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/numbers/real.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/random/stream.hpp"
#include "tests/support/certified.hpp"

namespace rmdp::test::own_size {
namespace {

struct Case {
  Model model;
  Problem problem;
  Rational floor;
  SolveOptions options;
  Result truth;

  [[nodiscard]] Rational allowed(Index s) const {
    return std::max<Rational>(floor, abs(truth.value[s])) / 1'000'000;
  }
};

/// State 0 ends the run. A few rows have rewards of any order, and the others share one order. A
/// small model is given the doubles that a large one gets by default.
Case drawn_case(std::uint64_t seed) {
  RandomStream stream(seed, 0);
  const auto draw = [&](Index bound) { return static_cast<Index>(stream.below(bound)); };
  const Index states = seed % 41 == 40 ? 301 : seed % 5 == 0 ? 66 + draw(10) : 2 + draw(10);
  const auto kind = static_cast<Index>(seed % 4);
  const Index lowest = draw(3) == 0 ? 40 : 15;
  const auto of_order = [&](Index order) {
    return Rational(power_of_ten(order) * (1 + draw(999)), power_of_ten(lowest + 2));
  };
  const Index usual = draw(31);
  const Rational radius = draw(2) == 0 ? Rational(0) : Rational(1, 10);
  Rational largest = 0;
  ModelBuilder builder(states);
  builder.add(0, {0, {{0, 1}}});
  for (Index s = 1; s < states; ++s) {
    for (Index a = 0; a < 2; ++a) {
      const bool rare = draw(states) < 2;
      Rational reward = of_order(rare ? draw(2) == 0 ? 30 * draw(2) : draw(31) : usual);
      largest = std::max(largest, reward);
      if (draw(rare ? 2 : 6) == 0) reward = -reward;
      const Rational chance(2 + draw(7), 10);
      const Index near = std::min(s + draw(3), states - 1);
      if (kind == 0 && rare) {
        builder.add(s, {reward, {{s, 1}}});
      } else {
        builder.add(s, {reward, {{near, chance}, {draw(s), 1 - chance}}, radius});
      }
    }
  }
  Problem problem{.minimize = draw(3) == 0};
  if (kind > 0) problem.discount = kind == 1 ? 1 : kind == 2 ? Rational(9, 10) : Rational(99, 100);
  const Model model = builder.build().with_support(Support::nominal);
  Case drawn{model, problem, std::min<Rational>(largest, 1), {}, solve_exact(model, problem)};
  if (states <= 300) drawn.options.arithmetic = Arithmetic::binary64;
  expect_certified(model, drawn.truth);
  return drawn;
}

/// Each number of the table is the truth, rounded to its own last digit.
void expect_proved_digits(const Case& drawn, const Result& result) {
  const std::string report = report::solve_report(drawn.model, result, 12, report::Length::whole);
  static const std::regex line(R"(\n(\d+) +\d+ +(-?\d+(?:\.(\d+))?(?:e(-?\d+))?)(?=\n))");
  Index rows = 0;
  for (std::sregex_iterator it(report.begin(), report.end(), line), end; it != end; ++it, ++rows) {
    const auto s = static_cast<Index>(std::stoul(it->str(1)));
    const long last_place = ((*it)[4].matched ? std::stol(it->str(4)) : 0) - it->length(3);
    const Rational unit = parse_number("1e" + std::to_string(last_place));
    EXPECT_LE(abs(parse_number(it->str(2)) - drawn.truth.value[s]), unit / 2) << it->str();
  }
  EXPECT_EQ(rows, drawn.model.states()) << report;
}

constexpr std::uint64_t kCases = 124;

TEST(OwnSize, TheDefaultAnswerAndItsPolicyAreRightInEveryEntry) {
  int wide = 0;
  for (std::uint64_t seed = 0; seed < kCases; ++seed) {
    SCOPED_TRACE(seed);
    const Case drawn = drawn_case(seed);
    const Result result = solve(drawn.model, drawn.problem, drawn.options);
    ASSERT_TRUE(result.complete);
    expect_certified(drawn.model, result);
    const Result own = solve_exact(drawn.model, with_policy(drawn.problem, result.policy));
    for (Index s = 0; s < drawn.model.states(); ++s) {
      ASSERT_LE(abs(result.value[s] - drawn.truth.value[s]), drawn.allowed(s)) << s;
      ASSERT_LE(abs(own.value[s] - drawn.truth.value[s]), drawn.allowed(s)) << s;
    }
    if (result.arithmetic != Arithmetic::exact) expect_proved_digits(drawn, result);
    wide += static_cast<int>(std::max<Rational>(drawn.truth.span, 1) / 1'000'000'000 >
                             drawn.allowed(0));
  }
  EXPECT_GT(wide, 60);  // In these, the tolerance on the scale alone would not do.
}

TEST(OwnSize, AnAuditPassesOurResultsAndTheNearestDoublesAndFailsASmallEntry) {
  const Precision doubles(53);
  for (std::uint64_t seed = 0; seed < kCases; ++seed) {
    SCOPED_TRACE(seed);
    const Case drawn = drawn_case(seed);
    const auto& [model, problem, floor, options, truth] = drawn;
    const AuditOptions start{.diagnose = false,
                             .arithmetic = seed % 3 == 0 ? options.arithmetic : std::nullopt};
    std::vector<std::string> notices;
    const std::string json = to_json(model, solve(model, problem, options));
    const Audit ours = auditing::audit_submission(
        model, problem, read_answer({"result", json}, model, problem, notices), start);
    EXPECT_TRUE(ours.passed()) << ours;

    const auto nearest = [](const std::vector<Rational>& v) {
      std::vector<double> rounded;
      rounded.reserve(v.size());
      for (const Rational& x : v) rounded.push_back(mpfr_get_d(Real(x).get(), MPFR_RNDN));
      return rounded;
    };
    Answer answer{.value = nearest(truth.value), .policy = truth.policy};
    if (!truth.bias.empty()) answer.bias = nearest(truth.bias);
    const Audit rounded = audit(model, problem, answer, start);
    EXPECT_TRUE(rounded.passed()) << rounded;

    const auto s = static_cast<Index>(seed % model.states());
    for (const int tenths : {9, 11}) {
      std::vector<Rational> moved = truth.value;
      moved[s] += drawn.allowed(s) * tenths / 10;
      const Audit found = audit(model, problem, {moved}, start);
      EXPECT_EQ(found.verdict, tenths < 10 ? Audit::Verdict::pass : Audit::Verdict::fail) << found;
    }
  }
}

}  // namespace
}  // namespace rmdp::test::own_size
