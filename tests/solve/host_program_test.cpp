// Whatever the program around the library does, a bound is true or there is none.
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <mpfr.h>
#include <tbb/task_group.h>

#include <atomic>
#include <cfenv>

#include "instances/random.hpp"
#include "rmdp/linear/sparse_lu.hpp"
#include "rmdp/random/stream.hpp"
#include "rmdp/rmdp.hpp"
#include "rmdp/support/ieee.hpp"
#include "rmdp/support/parallel.hpp"
#include "tests/support/foreign_files.hpp"

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace rmdp::test::host_program {
namespace {

using HostProgram = ForeignFiles;

TEST_F(HostProgram, ACancelledTaskSkipsNoneOfOurWork) {
  const Model model = instances::random_model({.states = 20'000, .actions = 2, .successors = 8});
  const Problem problem{Rational(99, 100)};
  const DoubleResult undisturbed = solve_double(model, problem);
  std::atomic<int> pieces = 0;
  std::optional<DoubleResult> cancelled;
  tbb::task_group group;
  group.run_and_wait([&] {
    group.cancel();
    parallel_for(100, [&](std::size_t) { ++pieces; });
    cancelled = solve_double(model, problem);
  });
  EXPECT_EQ(pieces, 100);
  EXPECT_EQ(cancelled.value().value, undisturbed.value);
  EXPECT_EQ(cancelled.value().error_bound, undisturbed.error_bound);
}

TEST_F(HostProgram, ItsRangeOfExponentsIsNotOursAndIsPutBack) {
  const Rational reward = parse_number("1e-330");
  const Model model = ModelBuilder(1).add(0, {reward, {{0, 1}}}).build();
  const StandardRounding restores_the_range;
  mpfr_set_emin(-1073);
  mpfr_set_emax(1024);
  const Result result =
      solve(model, {Rational(9, 10)}, {.arithmetic = Arithmetic::mpfr, .digits = 400});
  EXPECT_LE(abs(result.value[0] - 10 * reward), result.error_bound);
  EXPECT_LT(result.error_bound, reward);
  EXPECT_EQ(mpfr_get_emin(), -1073);
  EXPECT_EQ(mpfr_get_emax(), 1024);
}

TEST_F(HostProgram, ItsFloatingPointModeChangesNoFileAndNoFloat) {
  ASSERT_TRUE(python("np.savez('m.npz', P=[[1, 5e-320], [0, 1]], R=np.float16([0.1, 0]))"));
  const Rational tiny = parse_number("5e-320");
  const Model one = ModelBuilder(1).add(0, {tiny, {{0, 1}}}).build();
  const double nearest_to_tiny = to_double(tiny);
  const Answer answer{std::vector{5e-320}};
  for (const int mode : {FE_UPWARD, FE_DOWNWARD}) {
    const StandardRounding restores_the_mode;
    std::fesetround(mode);
#ifdef __SSE2__
    _mm_setcsr(_mm_getcsr() | 0x8040);  // what linking with -ffast-math does
#endif
    const Row row = read_model(scratch_.path("m.npz")).row(0, 0);
    EXPECT_EQ(row.reward, Rational(1, 10));
    ASSERT_EQ(row.transitions.size(), 2U);
    EXPECT_EQ(row.transitions[1].probability, tiny / (1 + tiny));
    EXPECT_EQ(to_double(Rational(1, 10)), 0.1);
    EXPECT_EQ(to_double(Rational(1, 3)), 0x1.5555555555555p-2);
    EXPECT_EQ(std::bit_cast<std::uint64_t>(to_double(tiny)),
              std::bit_cast<std::uint64_t>(nearest_to_tiny));
    EXPECT_TRUE(audit(one, {}, answer, {tiny / 100}).passed());
    EXPECT_EQ(std::fegetround(), mode);
  }
}

TEST_F(HostProgram, TooLittleMemoryForAThreadIsALimitAndNoAbort) {
  if (run_program({"/bin/sh", "-c", "ulimit -v 4000000 && \"$0\" --version", binary_dir() / "rmdp"})
          .status != 0) {
    GTEST_SKIP() << "a sanitized program takes no limit on its addresses";
  }
  write("m.json", run("instance random --states 100000 --actions 2 --successors 2").out);
  for (const std::string kilobytes : {"70000", "85000", "100000", "130000", "200000"}) {
    const test::Run done = run_program(
        {"/bin/sh", "-c", "ulimit -v " + kilobytes + R"( && "$0" solve "$1" --discount 0.9)",
         binary_dir() / "rmdp", scratch_.path("m.json")});
    EXPECT_THAT(done.status, testing::AnyOf(0, 3)) << kilobytes << done.err;
    EXPECT_EQ(done.err, done.status == 0 ? "" : "rmdp: limit reached: out of memory\n");
  }
}

// The diagonal is often 0 or tiny here, so pivots leave it, and sparse matrices fall into blocks.
TEST(SparseLu, GivesBackAKnownSolution) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    RandomStream stream(seed, 0);
    const auto draw = [&](Index bound) { return static_cast<Index>(stream.below(bound)); };
    const Index size = 1 + draw(60);
    const Index shift = seed % 2 == 0 ? 0 : draw(size);
    SparseRows<double> matrix;
    std::vector<double> known;
    for (Index row = 0; row < size; ++row) {
      known.push_back(1.0 + draw(9));
      matrix.add((row + shift) % size, 5);
      matrix.add(row, 1e-12);
      for (Index more = draw(seed % 3 == 0 ? 2 : 5); more > 0; --more) matrix.add(draw(size), -1);
      matrix.end_row();
    }
    std::vector<double> x;
    x.reserve(size);
    for (Index row = 0; row < size; ++row) x.push_back(matrix.row_times(row, known));
    ASSERT_TRUE(rmdp::SparseLu(matrix, HUGE_VAL).solve_in_place(x)) << seed;
    for (Index row = 0; row < size; ++row) ASSERT_NEAR(x[row], known[row], 1e-6) << seed;
  }
  const SparseRows<double> singular{{0, 2, 4}, {0, 1, 0, 1}, {1, 1, 1, 1}};
  std::vector<double> b = {1, 2};
  EXPECT_FALSE(rmdp::SparseLu(singular, HUGE_VAL).solve_in_place(b));
}

}  // namespace
}  // namespace rmdp::test::host_program
