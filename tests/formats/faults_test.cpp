// Small files in other tools' forms. Their right values come from an independent exact solver.
#include "tests/support/foreign_files.hpp"

namespace rmdp::test::faults {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

using Faults = ForeignFiles;

TEST_F(Faults, ThatGaveAWrongAnswer) {
  expect_refusal("solve two_actions.tra", "has one reward for them");
  write("named.trew", "2 1\n0 1 4 a\n");
  EXPECT_EQ(solved("two_actions.tra --transition-rewards named.trew"), "1 1");
  EXPECT_EQ(solved("label_index.drn"), "1");
  EXPECT_EQ(run("audit cliff_gym.csv --discount 0.9 --answer cliff_ans.json").status, 0);
  EXPECT_THAT(run("solve cliff_gym.csv --discount 0.9 --digits 6 --long").out,
              testing::ContainsRegex("\n36 +0 +-7.458134 "));
  EXPECT_EQ(run("audit two_states.json --discount 0.9 --answer r_pomdp.csv").status, 1);
  expect_refusal("solve sas_square.npz --discount 0.9", "allows orders of the axes");
  EXPECT_THAT(solved("sas_square.npz --discount 0.9 --layout sas"), StartsWith("1825/43 "));
  EXPECT_EQ(run("solve sas_square.npz --layout sas").err, "");
  EXPECT_EQ(solved("reversed_unnamed.drn --reward 1"), "2");
  EXPECT_THAT(run("solve reversed_unnamed.drn --reward 1").err, HasSubstr("in reverse"));
}

TEST_F(Faults, ModelsThatWereRefused) {
  for (const std::string name : {"qe_RQ.npz", "qe_pairs.npz", "qe_inf.npz"}) {
    EXPECT_EQ(solved(name + " --discount 0.95"), "-60/7 -20") << name;
  }
  expect_refusal("solve qe_RQ.npz", "the model names the discount 0.95");
  EXPECT_THAT(solved("ssa.npz --discount 0.9"), StartsWith("3/5 "));
  EXPECT_THAT(solved("rpomdp.csv --discount 0.9"), StartsWith("3209/329 "));
  EXPECT_EQ(solved("unnamed.drn --reward second"), "2");
  EXPECT_THAT(run("solve headerless.tra").out, HasSubstr("2 states"));
  EXPECT_EQ(solved("two_succ_interval.drn"), "5/8 5/8");
  EXPECT_EQ(solved("grid.npz --discount 1"), "0 -1 -2 -3 -1 -2 -3 -2 -2 -3 -2 -1 -3 -2 -1 0");
}

TEST_F(Faults, AnswersAndPoliciesThatWereRefused) {
  for (const std::string name :
       {"pymdp_V.json", "storm_result.json", "ans.npz", "mdpsolver_policy.csv", "prism.strat"}) {
    EXPECT_EQ(run("audit two_states.json --discount 0.9 --tolerance 1e-4 --answer " + name).status,
              0)
        << name;
  }
  for (const std::string name : {"prism.strat", "pol.npy", "pymdp_V.json", "ans.npz",
                                 "mdpsolver_policy.csv", "r_pomdp.csv"}) {
    EXPECT_EQ(solved("two_states.json --discount 0.9 --policy " + name), "1825/43 1550/43") << name;
  }
}

TEST_F(Faults, ThatGotTheWrongCause) {
  expect_refusal("solve toolbox.mat", "a MATLAB .mat file, which is not read; load it with scipy");
  const test::Run stopped = run("audit cancer2.csv --discount 0.99 --answer cancer100.json");
  EXPECT_EQ(stopped.status, 1);
  EXPECT_THAT(stopped.out, HasSubstr("value iteration from 0, stopped after 100 sweeps"));
}

TEST_F(Faults, InPublicFiles) {
  const std::string folder = shared_dir() / "public/";
  if (!std::filesystem::exists(folder)) GTEST_SKIP() << "no shared folder";
  for (const auto& [name, reward] : {std::pair("lec3", "r"), {"robot", "energy"}}) {
    const std::string combined = folder + "explicit/" + name + ".pexp";
    ASSERT_TRUE(
        python("parts = open('" + combined +
               "').read().split('\\n\\n')\nopen('m.tra', 'w').write(parts[0])\n"
               "open('m.lab', 'w').write(next(p for p in parts if p.startswith('# Labels')))\n"
               "for end, part in zip(['srew', 'trew'], [p for p in parts if '\"" +
               reward + "\"' in p]): open('m.' + end, 'w').write(part)"));
    const test::Run plain = run("convert m.tra -");
    EXPECT_EQ(plain.status, 0);
    EXPECT_EQ(run_rmdp({"convert", combined, "-", "--reward", reward}).out, plain.out);
  }
  EXPECT_EQ(solved(folder + "explicit/robot.pexp --reward energy"),
            solved(folder + "explicit/robot.tra"));
  const std::string packed = folder + "explicit/brp-16-2.drn.xz";
  ASSERT_TRUE(python("import tarfile\nt = tarfile.open('" + packed +
                     "')\nopen('brp.drn', 'wb').write(t.extractfile(t.next()).read())"));
  EXPECT_EQ(run_rmdp({"convert", packed, "-"}).out, run("convert brp.drn -").out);
  EXPECT_THAT(run_rmdp({"solve", packed}).out, HasSubstr("677 states"));
  EXPECT_EQ(run_rmdp({"solve", folder + "explicit/dtmc_deadlock.tra"}).status, 0);
  EXPECT_THAT(run_rmdp({"solve", folder + "outcomes.csv"}).err,
              HasSubstr("'idoutcome' holds several models"));
}

}  // namespace
}  // namespace rmdp::test::faults
