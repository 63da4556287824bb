// What `rmdp solve` does with no flag for accuracy, and with files that have two readings. The
// right values come from an independent exact solver, or by hand.
#include "rmdp/number.hpp"
#include "tests/support/foreign_files.hpp"

namespace rmdp::test::default_answers {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

using DefaultAnswers = ForeignFiles;
using TwoReadings = ForeignFiles;
using OnceRefused = ForeignFiles;

TEST_F(DefaultAnswers, KeepTheDigitsOfSmallEntries) {
  EXPECT_THAT(run("solve crash_state.csv --discount 0.9").out, ContainsRegex("\n0 +0 +61.62588"));
  EXPECT_THAT(run("solve tiny_rewards.csv --discount 0.9").out,
              ContainsRegex("\n0 +1 +0.0000000006197119"));
}

TEST_F(DefaultAnswers, NeverShowAPositiveChanceAsZero) {
  const std::string ask = "solve tiny_chance.csv --reach 60 --long";  // 0.3^60 in state 0
  EXPECT_THAT(run(ask).out, ContainsRegex("\n0 +0 +4.23911582752e-32 +[0-9]+/10{60}\n"));
  EXPECT_THAT(run(ask + " --relative --arith double").out, ContainsRegex("\n0 +0 +4.2391158"));
  for (const char* flags : {" --arith double", " --arith mpfr --digits 5", " --digits 2"}) {
    const std::string report = run(ask + flags).out;
    EXPECT_THAT(report, Not(ContainsRegex("\n[1-5]?[0-9] +0 +0(\\.0*)?[ \n]"))) << flags;
    EXPECT_THAT(report, ContainsRegex("\n61 +\\(none\\) +0( +0)?\n")) << flags;
  }
}

TEST_F(DefaultAnswers, ShowABiasOnlyWithItsBound) {
  EXPECT_THAT(run("solve two_states.json --arith double").out,
              ContainsRegex("gain\n.*\nbias +not shown"));
  EXPECT_THAT(run("solve two_states.json --arith double --bias-bounds").out,
              ContainsRegex("gain +bias\n"));
}

TEST_F(DefaultAnswers, SayWhereAConventionMatters) {
  EXPECT_THAT(run("solve prism_chain.drn --discount 1").err, HasSubstr("just one of its transit"));
  EXPECT_THAT(run("solve path.csv --discount 1 --minimize --radius 0.01").err,
              HasSubstr("--support nominal keeps it"));
  const std::string zero = "zero_line.csv --radius 0.1 --discount 0.9 --support ";
  EXPECT_EQ(solved(zero + "nominal"), "10 0");
  EXPECT_THAT(run("solve " + zero + "nominal").err, HasSubstr("CRAAM's R functions"));
  EXPECT_EQ(solved(zero + "full"), "100/19 0");
  EXPECT_EQ(run("solve " + zero + "full").err, "");
}

TEST_F(DefaultAnswers, RecordARowThatMissesOneByRoundingAndSayNothing) {
  const test::Run done = run("solve thirds.csv --discount 0.9 --json");
  EXPECT_EQ(done.err, "");
  EXPECT_THAT(done.out, HasSubstr("sums to 1 - 1e-16"));
  write("coarse.csv", "s,a,next,p,r\n0,0,0,0.9999999999999999,1\n1,0,1,0.9999,0\n");
  EXPECT_THAT(run("solve coarse.csv").err, HasSubstr("line 3, state 1, action 0, sums to 0.9999"));
}

TEST_F(TwoReadings, OfTransitionRewards) {
  const std::string ask = "paid_moves.csv --radius 0.1 --discount 0.9";
  expect_refusal("solve " + ask, "--support nominal");
  expect_refusal("check paid_moves.csv --radius 0.1", "no support is stated");
  expect_refusal("learn paid_moves.csv --radius 0.1 --algorithm confidence --samples 9", "support");
  write("answer.json", "[0.5, 0, 0]");
  expect_refusal("audit " + ask + " --answer answer.json", "no support is stated");
  EXPECT_THAT(solved(ask + " --support nominal"), StartsWith("2/5 "));
  EXPECT_THAT(solved(ask + " --support full"), StartsWith("1/2 "));
  EXPECT_THAT(run("solve --json --support full " + ask).out, HasSubstr("expected nominal reward"));
  EXPECT_THAT(solved("paid_moves.csv --discount 0.9"), StartsWith("1/2 "));
  EXPECT_EQ(run("solve paid_moves.csv --radius 0.1 --reach 1").status, 0);
  write("converted.json", run("convert paid_moves.csv -").out);
  expect_refusal("solve converted.json --radius 0.1", "no support is stated");
}

TEST_F(TwoReadings, OfASquareArray) {
  expect_refusal("solve square.npz --discount 0.9",
                 "or --layout sas for (states, actions, states)");
  EXPECT_THAT(solved("square.npz --discount 0.9 --layout ass"), StartsWith("2260/37 "));
  EXPECT_THAT(solved("square.npz --discount 0.9 --layout sas"), StartsWith("1825/43 "));
  ASSERT_TRUE(python("z = np.load('" + (source_dir() / "tests/data/faults/square.npz").string() +
                     "')\nnp.savez('last.npz', P=z['P'].transpose(0, 2, 1), R=z['R'])\n"
                     "np.savez('alike.npz', P=[[[1, 0]] * 2] * 2, R=[1, 0])"));
  EXPECT_THAT(solved("last.npz --discount 0.9"), StartsWith("1825/43 "));
  EXPECT_EQ(solved("alike.npz --discount 0.5"), "2 1");
}

TEST_F(TwoReadings, OfAFilesOwnDiscount) {
  write("converted.json", run("convert own_discount.csv -").out);
  write("converted.csv", "");
  ASSERT_EQ(run("convert converted.json converted.csv").status, 0);
  write("comma.csv", "s;a;next;p;r;gamma\n0;0;0;1;1;0,9\n");
  for (const std::string name :
       {"own_discount.csv", "converted.json", "converted.csv", "comma.csv"}) {
    expect_refusal("solve " + name, "give --discount 0.9 for that, or --average");
    EXPECT_EQ(solved(name + " --average"), "1");
    EXPECT_EQ(solved(name + " --discount 0.9"), "10");
    EXPECT_EQ(run("solve --discount 0.9 " + name).err, "");
    EXPECT_THAT(run("solve --discount 0.5 " + name).err, HasSubstr("names the discount 0.9"));
  }
  write("m.csv", "s,a,next,p,r,discount\n0,0,0,1,1,about 0.9\n");
  expect_refusal("solve m.csv", "line 2: column 'discount'");
  write("m.csv", "s,a,next,p,r,support\n0,0,0,1,1,nominl\n");
  expect_refusal("solve m.csv", "line 2: column 'support'");
  expect_refusal("solve own_discount.csv --average --discount 0.9", "--average does not go with");
  EXPECT_EQ(run("check own_discount.csv").status, 0);
  const std::string result =
      scratch_.write("r.json", run("solve converted.json --average --json").out);
  EXPECT_EQ(
      run_verify({scratch_.path("converted.json"), result, "--problem", R"({"average": true})"})
          .status,
      0);
}

TEST_F(TwoReadings, OfARowThatCrossesItsRadius) {
  const std::string nominal = " --support nominal --radius 0.3333333333333333";
  expect_refusal("solve thirds.csv --reach 1" + nominal,
                 "from 0 to 1; write the row and the radius");
  expect_refusal("solve thirds.csv --reach 1 --arith double" + nominal, "across the radius");
  EXPECT_EQ(solved("thirds.csv --reach 1 --support nominal --radius 0.34"), "0 1");
  EXPECT_EQ(solved("thirds.csv --reach 1 --support nominal --radius 0.33"), "1 1");
  EXPECT_EQ(solved("thirds.csv --reach 1 --nature best" + nominal), "1 1");
  EXPECT_EQ(run("solve thirds.csv --discount 0.9" + nominal).status, 0);
  expect_refusal("solve thirds.csv --reach 1 --widen 0.3333333333333333", "from 0 to 1");
  EXPECT_EQ(solved("thirds.csv --reach 1 --widen 0.34"), "0 1");
  write("kept.json", run("convert thirds.csv -" + nominal).out);
  expect_refusal("solve kept.json --reach 1", "across the radius");
  // Here it takes two successors together, and the answer is a gain.
  write("pair.csv",
        "s,a,next,p,r\n0,0,0,0.666,0\n0,0,1,0.2,0\n0,0,2,0.133,0\n1,0,1,1,1\n2,0,2,1,1\n");
  expect_refusal("solve pair.csv --support nominal --radius 0.333", "across the radius");
}

TEST_F(TwoReadings, OfAModelCheckersRewards) {
  expect_refusal("solve merged.tra --discount 1 --until done", "put the action's name after it");
  EXPECT_EQ(solved("merged.tra --reach done"), "1 1");
  for (const auto& [lines, total] :
       {std::pair("2 1\n0 1 1 a\n", "1/2 0"), {"2 2\n0 1 1\n0 1 1\n", "1 0"}}) {
    write("clear.trew", lines);
    EXPECT_EQ(solved("merged.tra --discount 1 --until done --transition-rewards clear.trew"),
              total);
  }
  write("m.tra", "1 1\n0 0 1\n");
  write("m.srew", "1 1\n0 1\n");
  write("m1.srew", "1 1\n0 2\n");
  expect_refusal("solve m.tra", "both without a number and with one");
  EXPECT_EQ(solved("m.tra --state-rewards m1.srew"), "2");
  write("two.drn",
        "// Exported by prism\n@type: MDP\n@reward_models\nb a\n@nr_states\n1\n@model\n"
        "state 0 [2, 1]\naction 0 [0, 0]\n0 : 1\n");
  expect_refusal("solve two.drn --reward 1", "give --reward the name, 'b' or 'a'");
  EXPECT_EQ(solved("two.drn --reward a"), "1");
}

TEST_F(OnceRefused, ModelsAreRead) {
  EXPECT_EQ(solved("summed.drn --reach goal"), "1 1");
  EXPECT_EQ(solved("not_label.drn --reach 1"), "1 1");
  EXPECT_EQ(solved("irew.drn --reach target"), "1 1");
  expect_refusal("solve irew.drn --discount 1", "is a proper interval");
  EXPECT_EQ(solved("quantecon_with_horizon.npz"), "1 1 1");
  EXPECT_EQ(solved("long_name.tar.gz"), "1");
  EXPECT_EQ(solved("intervals.npz --reach 1"), "1/5 1 0");
  expect_refusal("solve own_names.npz --discount 1 --reward r_mat", "--transitions names");
  EXPECT_EQ(solved("own_names.npz --discount 1 --reward r_mat --transitions tx_mat"), "3/4 0 0");
  ASSERT_TRUE(
      python("import tarfile\nopen('m.tra', 'w').write('dtmc\\n0 0 1\\n')\n"
             "with tarfile.open('gnu.tar', 'w', format=tarfile.GNU_FORMAT) as t:"
             " t.add('m.tra', 'long' * 40 + '.tra')\n"
             "np.savez('bare.npz', P=[[0, 1], [0, 1]])"));
  EXPECT_EQ(solved("gnu.tar"), "0");
  EXPECT_EQ(solved("bare.npz --reach 1"), "1 1");
}

TEST_F(OnceRefused, PoliciesAreRead) {
  const std::string ask = "renamed.npz --discount 1 --policy ";
  EXPECT_EQ(solved(ask + "mixed_policy.npy"), "5/8 0 0");
  write("matrix.json", "[[0.5, 0.5], [1, 0], [1, 0]]");
  EXPECT_EQ(solved(ask + "matrix.json"), "5/8 0 0");
  write("matrix.json", "[[0.5, 0.6], [1, 0], [1, 0]]");
  expect_refusal("solve " + ask + "matrix.json", "state 0: the probabilities sum to 1.1");

  write("m.tra", "2 3 3\n0 0 0 1 wait\n0 1 1 1 go\n1 0 1 1 stay\n");
  write("m.strat", "(0,1)=go\n(1,1)=stay\n");
  expect_refusal("solve m.tra --reach 1 --policy m.strat", "put the model's .sta file beside it");
  write("m.sta", "# States\n(x,y)\n0:(0,1)\n1:(1,1)\n");
  EXPECT_EQ(solved("m.tra --reach 1 --policy m.strat"), "1 1");
  write("m.strat", "(y=1,x=0)=wait\n");
  EXPECT_EQ(solved("m.tra --reach 1 --policy m.strat"), "0 1");
  write("m.strat", "(2,1)=go\n");
  expect_refusal("solve m.tra --reach 1 --policy m.strat", "m.sta lists no state '(2,1)'");
}

}  // namespace
}  // namespace rmdp::test::default_answers
