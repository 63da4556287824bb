// The least testing error against its definition, and rmdp lower-bound as a user meets it.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "properties/frame/elementary.hpp"
#include "properties/lower_bound/testing_error.hpp"
#include "tests/support/program.hpp"

namespace rmdp::properties::lower_bound::lower_bound_test {
namespace {

using nlohmann::json;
using test::run_rmdp;
using testing::HasSubstr;

bool encloses(const Interval& x, const Rational& truth, const char* width) {
  return x.lower() <= truth && truth <= x.upper() && x.upper() - x.lower() < parse_number(width);
}

/// Whether all of x is within `distance` of a reference value.
bool is_near(const Interval& x, const char* reference, const char* distance) {
  return abs(x - parse_number(reference)).upper() < parse_number(distance);
}

/// Half the overlap of the two laws, over every sequence of tosses. It knows of no best test.
Rational overlap_error(const Coins& coins, unsigned samples) {
  Rational overlap = 0;
  for (unsigned tosses = 0; tosses < 1U << (2 * samples); ++tosses) {
    Rational one = 1;
    Rational other = 1;
    for (unsigned i = 0; i < 2 * samples; ++i) {
      const auto chance = [&](const Rational& heads) {
        return (tosses >> i & 1U) != 0 ? heads : 1 - heads;
      };
      one *= chance(i < samples ? coins.high : coins.low);
      other *= chance(i < samples ? coins.low : coins.high);
    }
    overlap += std::min(one, other);
  }
  return overlap / 2;
}

std::vector<Coins> some_coins() {
  return {{{3, 5}, {1, 2}}, {{51, 500}, {1, 10}}, {{3, 1000}, {1, 1000}}, {{19, 25}, {3, 4}}};
}

TEST(TestingError, IsHalfTheOverlapOfTheTwoLaws) {
  for (const Coins& coins : some_coins()) {
    for (unsigned n = 0; n <= 4; ++n) EXPECT_EQ(summed_error(coins, n), overlap_error(coins, n));
  }
}

TEST(TestingError, TheFourierSeriesEnclosesTheSumTightly) {
  for (const Coins& coins : some_coins()) {
    for (const unsigned n : {1U, 7U, 101U, 600U}) {
      EXPECT_TRUE(
          encloses(fourier_error(coins, n), summed_error(coins, n), n > 100 ? "1e-7" : "20"))
          << coins.high << ", N = " << n;
    }
  }
}

// With N δ² = 2b(1 − b) the error tends to Φ(−1), and is within about δ of it.
TEST(TestingError, TendsToTheNormalLaw) {
  const Coins coins{Rational(1, 2) + parse_number("1e-20"), Rational(1, 2)};
  EXPECT_TRUE(is_near(least_error(coins, numerator(parse_number("5e39"))),
                      "0.158655253931457051414767", "1e-18"));
}

TEST(TestingError, TheThresholdIsWhereTheSumFirstDropsBelowAQuarter) {
  for (const Coins& coins :
       {Coins{{3, 5}, {1, 2}}, Coins{{13, 25}, {1, 2}}, Coins{{1, 80}, {1, 200}}}) {
    const Threshold threshold = quarter_threshold(coins);
    ASSERT_EQ(threshold.least, threshold.most);
    const auto n = threshold.least.convert_to<unsigned>();
    EXPECT_LT(summed_error(coins, n), Rational(1, 4));
    EXPECT_GE(summed_error(coins, n - 1), Rational(1, 4));
  }
}

TEST(Enclosures, OfPiAndTheCircularFunctions) {
  EXPECT_TRUE(is_near(pi(), "3.14159265358979323846264338327950288", "1e-34"));
  EXPECT_TRUE(encloses(sin(pi() / 6), Rational(1, 2), "1e-36"));
  EXPECT_TRUE(encloses(sin(pi() * Rational(7, 6)), Rational(-1, 2), "1e-36"));
  EXPECT_TRUE(encloses(sin(Interval::between(1, 2)), 1, "3"));
  EXPECT_TRUE(encloses(3 * atan(sqrt(Interval(3))) / pi(), 1, "1e-36"));
}

json chain_at(const char* h0, const char* h_sigma, const char* sigma, const char* epsilon) {
  const test::Run run = run_rmdp({"lower-bound", "--json", "--h0", h0, "--h-sigma", h_sigma,
                                  "--sigma", sigma, "--epsilon", epsilon});
  EXPECT_EQ(run.status, 0) << run.err;
  return json::parse(run.out);
}

Interval enclosure(const json& x) {
  return Interval::between(parse_number(x["lower"].get<std::string>()),
                           parse_number(x["upper"].get<std::string>()));
}

TEST(LowerBoundCommand, AgreesWithClosedFormsAtTheCornerOfTheRange) {
  const json chain = chain_at("4", "4", "0.001", "0.01");
  EXPECT_EQ(chain["verdict"], "holds");
  EXPECT_EQ(chain["part_b_applies"], false);
  ASSERT_EQ(chain["pairs"].size(), 1U);
  const json& pair = chain["pairs"][0];
  const Coins coins{{3, 5}, {1, 2}};
  EXPECT_EQ(pair["paper_n"], "5");
  EXPECT_EQ(pair["error_at_paper_n"]["lower"], to_fraction(overlap_error(coins, 5)));
  EXPECT_TRUE(is_near(enclosure(pair["kl"]), "0.0405465108108164382", "1e-18"));  // log(3/2)/10
  const auto loss = std::ranges::find_if(pair["links"], [](const json& link) {
    return link["link"].get<std::string>().starts_with("ε < least loss");
  });
  ASSERT_NE(loss, pair["links"].end());
  EXPECT_EQ((*loss)["right"]["lower"], "5/231");  // 5ε/((1 + 10ε)(2 + 10ε))
  const auto hard = static_cast<unsigned>(std::stoi(chain["hard_n"].get<std::string>()));
  EXPECT_GE(summed_error(coins, hard), Rational(1, 4));
  EXPECT_LT(summed_error(coins, hard + 1), Rational(1, 4));
}

TEST(LowerBoundCommand, TakesTheCaseOnEachSideOfTheBorder) {
  const json small = chain_at("20", "100", "0.199", "0.001")["pairs"][1];
  EXPECT_EQ(small["case"], "small-radius");
  EXPECT_EQ(small["paper_n"], "7773");  // σHσ²/(256000ε²)
  const json large = chain_at("20", "100", "0.2", "0.001")["pairs"][1];
  EXPECT_EQ(large["case"], "large-radius");
  EXPECT_EQ(large["paper_n"], "15625");  // σHσ²/(128000ε²)
}

TEST(LowerBoundCommand, BracketsAThresholdOfManyDigits) {
  const json pair = chain_at("4", "4", "1e-40", "1e-30")["pairs"][0];
  // δ = 10ε and b = 1/2, so N is z²/(200ε²) for the normal quartile z.
  const Interval scaled = enclosure(pair["first_n_below_quarter"]) * parse_number("200e-60");
  EXPECT_TRUE(is_near(scaled, "0.45493642311957275194", "1e-18"));
}

TEST(LowerBoundCommand, SaysWhatItSolvedAndWhatItFound) {
  const test::Run run = run_rmdp({"lower-bound", "--states", "1000", "--actions", "10"});
  EXPECT_EQ(run.status, 0) << run.err;
  for (const char* piece : {"Solved with 6 states and 4 actions", "The min-span pair",
                            "The small-radius pair", "paper's N", "Verdict: holds"}) {
    EXPECT_THAT(run.out, HasSubstr(piece));
  }
}

TEST(LowerBoundCommand, StopsAtNumbersTooLongToFollow) {
  const test::Run run = run_rmdp({"lower-bound", "--epsilon", "1e-400"});
  EXPECT_EQ(run.status, 3);
  EXPECT_THAT(run.err, HasSubstr("1e-400 has a term of more than 400 digits"));
}

TEST(LowerBoundCommand, NamesTheConditionThatFails) {
  const std::vector<std::array<const char*, 3>> refusals = {
      {"--epsilon", "0.0101", "0 < epsilon <= 1/100"},
      {"--epsilon", "0", "0 < epsilon <= 1/100"},
      {"--h0", "3.99", "min(H0, H_sigma) >= 4"},
      {"--h-sigma", "0", "min(H0, H_sigma) >= 4"},
      {"--sigma", "0", "0 < sigma <= 1/2"},
      {"--sigma", "0.51", "0 < sigma <= 1/2"},
      {"--states", "4", "states >= 5"},
      {"--actions", "2", "actions >= 3"},
      {"--h0", "many", "--h0"}};
  for (const auto& [flag, value, condition] : refusals) {
    const test::Run run = run_rmdp({"lower-bound", flag, value});
    EXPECT_EQ(run.status, 2) << flag << " " << value;
    EXPECT_EQ(run.out, "");
    EXPECT_THAT(run.err, HasSubstr(condition));
  }
}

}  // namespace
}  // namespace rmdp::properties::lower_bound::lower_bound_test
