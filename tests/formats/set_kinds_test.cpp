// The kind of set, from every file and flag to the solver and back.
#include "rmdp/io.hpp"
#include "tests/support/foreign_files.hpp"

namespace rmdp::test::set_kinds {
namespace {

using testing::HasSubstr;
using testing::Not;

class SetKinds : public ForeignFiles {
 protected:
  /// State 0 moves to the paying state 1 with the chance 4/5, which is its value at the discount
  /// 1/2. A χ² ball lowers that by 2/5 of the radius's root, and contamination by its share.
  void write_coin(const std::string& radius, const std::string& after = "") const {
    write("m.json", R"({"states": 3, "rows": [
      {"state": 0, "action": 0, "reward": 0, "radius": )" +
                        radius + R"(, "next": {"1": 0.8, "2": 0.2}},
      {"state": 1, "action": 0, "reward": 1, "next": {"1": 1}},
      {"state": 2, "action": 0, "reward": 0, "next": {"2": 1}}])" +
                        after + "}");
  }

  [[nodiscard]] double first_value(const std::string& arguments) const {
    const std::string values = solved(arguments + " --discount 0.5");
    return to_double(parse_number(values.substr(0, values.find(' '))));
  }
};

TEST_F(SetKinds, ComeFromTheFlagOrElseTheFile) {
  write_coin("0.25", R"(, "set": "contamination")");
  EXPECT_EQ(solved("m.json --discount 0.5"), "3/5 2 0");
  EXPECT_EQ(solved("m.json --discount 0.5 --set tv"), "11/20 2 0");
  EXPECT_NEAR(first_value("m.json --set chi2 --radius 2.25"), 0.2, 1e-8);
  EXPECT_THAT(run("solve m.json --discount 0.5").out, HasSubstr("contamination radius 0.25, full"));
  EXPECT_THAT(run("solve m.json --set kl --radius 2").out, HasSubstr("KL radius 2\n"));
}

TEST_F(SetKinds, AllowRadiiAboveOneWhereTheKindInForceDoes) {
  write_coin("2.25", R"(, "set": "chi2")");
  EXPECT_NEAR(first_value("m.json"), 0.2, 1e-8);
  expect_refusal("solve m.json --set contamination",
                 "m.json: line 2: the radius '2.25' is not between");
  write_coin("2.25");
  EXPECT_NEAR(first_value("m.json --set chi2"), 0.2, 1e-8);
  expect_refusal("solve m.json", "m.json: line 2: the radius '2.25' is not between 0 and 1");
  write_coin("0");
  expect_refusal("solve m.json --radius 2", "--radius: the radius 2 is not between 0 and 1");
}

TEST_F(SetKinds, RefuseWhatHasNoMeaning) {
  write_coin("-1", R"(, "set": "kl")");
  expect_refusal("solve m.json", "m.json: line 2: the radius '-1' is negative");
  write_coin("0", R"(, "set": "l1")");
  expect_refusal("solve m.json", "m.json: line 4: the set is 'l1', not 'tv', 'kl'");
  write_coin("0");
  expect_refusal("solve m.json --set l1", "--set");
  expect_refusal("solve m.json --set kl --radius -0.1", "--radius: the radius -0.1 is negative");
  expect_refusal("solve m.json --set chi2 --widen 0.1", "cannot be widened");
  expect_refusal("solve m.json --set kl --radius 0.1 --arith exact", "irrational");
  expect_refusal("solve interval_chain.drn --set contamination", "intervals takes no");
  expect_refusal("learn m.json --set kl --radius 0.1 --samples 10 --algorithm agnostic --epsilon 1",
                 "total-variation");
}

TEST_F(SetKinds, SurviveConversion) {
  write_coin("2.25");
  write("m.csv", "");
  write("back.json", "");
  ASSERT_EQ(run("convert m.json m.csv --set chi2").status, 0);
  ASSERT_EQ(run("convert m.csv back.json").status, 0);
  EXPECT_NEAR(first_value("m.csv"), 0.2, 1e-8);
  EXPECT_NEAR(first_value("back.json"), 0.2, 1e-8);
  const Model back = read_model(scratch_.path("back.json"));
  EXPECT_EQ(back.with_radius(0).with_set(SetKind::tv).support(), Support::full);
}

TEST_F(SetKinds, AreOneWordInATable) {
  const std::string header = "s,a,next,p,r,radius,Set\r\n";
  write("m.csv", header + "0,0,0,1,1,2, KL\r\n");
  EXPECT_EQ(read_model(scratch_.path("m.csv")).set(), SetKind::kl);
  write("m.csv", header + "0,0,0,1,1,0,kl\r\n1,0,0,1,1,0,chi2\r\n");
  expect_refusal("solve m.csv", "all lines must say the same");
  write("m.csv", header + "0,0,0,1,1,0,train\r\n");
  expect_refusal("solve m.csv", "rename a column");
}

TEST_F(SetKinds, OfArraysNeedTheFlag) {
  ASSERT_TRUE(
      python("np.savez('m.npz', P=[[[0, .8, .2], [0, 1, 0], [0, 0, 1]]], R=[0, 1, 0], "
             "radius=[2.25, 0, 0], set='chi2', support='nominal')"));
  expect_refusal("solve m.npz", "--set");
  expect_refusal("solve m.npz --set tv", "the entry [0] is 2.25, not between 0 and 1");
  EXPECT_NEAR(first_value("m.npz --set chi2"), 0.2, 1e-8);
}

TEST_F(SetKinds, OfAResultAreNotReadAsTotalVariation) {
  write_coin("0.25");
  write("r.json", run("solve m.json --discount 0.5 --set contamination --json").out);
  expect_refusal("theorem m.json r.json --set tv", "about contamination sets");
  write("tv.json", run("solve m.json --discount 0.5 --json").out);
  const test::Run other = run("theorem m.json r.json");
  EXPECT_TRUE(other.status == 2 || other.out.find("ontamination") != std::string::npos);
  EXPECT_THAT(run("theorem m.json tv.json").out, Not(HasSubstr("ontamination")));
}

}  // namespace
}  // namespace rmdp::test::set_kinds
