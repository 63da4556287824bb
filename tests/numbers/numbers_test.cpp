#include <gtest/gtest.h>

#include <cmath>

#include "rmdp/error.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/numbers/packed.hpp"

namespace rmdp {
namespace {

TEST(Numbers, AreReadExactlyPackedOrNot) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"0.1", "1/10"},
      {"-2.5e-3", "-1/400"},
      {"010", "10"},
      {"+.5", "1/2"},
      {"3.", "3"},
      {"-0.0", "0"},
      {"1E3", "1000"},
      {"-6/8", "-3/4"},
      {"4.5399933387e-5", "45399933387/1000000000000000"},
      {"144115188075855871", "144115188075855871"},
      {"-144115188075855872", "-144115188075855872"},
      {"268435455/268435456", "268435455/268435456"},
      {"-0.99999999999999999999", "-99999999999999999999/100000000000000000000"},
      {"-2.50e+01", "-25"},
      {"1.5E+03", "1500"},
      {"1.234e+01", "617/50"},
      {"1.4e+17", "140000000000000000"},
      {"1.5e+17", "150000000000000000"},
      {"1e+99", "1" + std::string(99, '0')},
      {"1e-62", "1/1" + std::string(62, '0')}};
  NumberPool pool;
  for (const auto& [text, fraction] : cases) {
    const Rational expected(fraction);
    EXPECT_EQ(to_fraction(parse_number(text)), fraction);
    for (const Packed packed : {pool.parse(text), pool.pack(expected)}) {
      EXPECT_EQ(pool.exact(packed), expected) << text;
      EXPECT_EQ(packed.is_negative(), expected < 0) << text;
      EXPECT_LE(abs(Rational(pool.approximate(packed)) - expected),
                abs(expected) * Rational(0x4p-53));
    }
  }
}

TEST(Numbers, AnythingElseIsRefused) {
  NumberPool pool;
  for (const char* text :
       {"",     "-",     ".",   "1e",  "1e-",   "1e-x",    "1e+",
        "1e+x", "1.2.3", "1/0", "1/",  "1/2/3", "nan",     "inf",
        "0x10", "1,5",   "1 2", "--1", "+-1",   "1e10001", "1e99999999999999999999"}) {
    EXPECT_THROW(pool.parse(text), InputError) << text;
  }
}

TEST(Numbers, RoundInTheDirectionAsked) {
  EXPECT_EQ(to_decimal(Rational(-2, 3), 3), "-0.667");
  EXPECT_EQ(to_decimal(Rational(-1, 30000), 3), "0.000");
  EXPECT_EQ(to_decimal(Rational(1999, 2), 0), "1000");
  EXPECT_EQ(to_short(Rational(1, 3), 2, Rounding::up), "0.34");
  EXPECT_EQ(to_short(Rational(-1, 3), 2, Rounding::down), "-0.34");
  EXPECT_EQ(to_short(parse_number("1.49e-9"), 2), "1.5e-9");
  EXPECT_EQ(to_short(parse_number("9.99e20"), 2), "1e21");
  EXPECT_EQ(to_short(Rational(4249), 2), "4200");
}

TEST(Numbers, CrossToDoublesAndBack) {
  EXPECT_EQ(from_double(0.1), Rational(1, 10));
  EXPECT_EQ(to_double(Rational(1, 10)), 0.1);
  EXPECT_EQ(to_double(parse_number("-1e400")), -INFINITY);
  EXPECT_EQ(to_double(parse_number("1e-400")), 0);
}

}  // namespace
}  // namespace rmdp
