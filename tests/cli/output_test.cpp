// What the programs write loses nothing, and cannot steer a terminal.
#include "tests/support/foreign_files.hpp"

namespace rmdp::test::whole_output {
namespace {

using testing::HasSubstr;
using testing::Not;

using WholeOutput = ForeignFiles;

TEST_F(WholeOutput, CsvKeepsRadiiAndTheSupport) {
  write("m.csv", "s,a,next,p,r,radius\n0,0,0,0.5,1,0.1\n0,0,1,0.5,1,0.1\n1,0,1,1,0,0\n");
  EXPECT_EQ(run("convert m.csv m.csv --support nominal").err, "");
  EXPECT_EQ(read_file(scratch_.path("m.csv")),
            "idstatefrom,idaction,idstateto,probability,reward,radius,support\n"
            "0,0,0,0.5,1,0.1,nominal\n0,0,1,0.5,1,0.1,nominal\n1,0,1,1,0,0,nominal\n");
  EXPECT_EQ(solved("m.csv --discount 0.5"), "5/4 0");
  for (const std::string annotated :
       {"s,a,next,p,r,source_of_data\n0,0,0,1,1,survey\n", "# notes\ns,a,next,p,r\n0,0,0,1,1\n",
        "s,a,next,p,r\n0,0,0,1,1\n# notes\n", "s,a,next,p,r\n0,0,0,1,1\n0,0,1,0,5\n1,0,1,1,0\n",
        "s,a,next,p,r\n0,0,0,1,1\n0,1,0,0,5\n"}) {
    write("m.csv", annotated);
    expect_refusal("convert m.csv m.csv", "would be lost");
    EXPECT_EQ(read_file(scratch_.path("m.csv")), annotated);
  }
  const std::string isolated =
      "idstatefrom,idaction,idstateto,probability,reward\n0,0,0,1,1\n1,0,1,0,0\n";
  write("m.csv", isolated);
  EXPECT_EQ(run("convert m.csv m.csv").status, 0);
  EXPECT_EQ(read_file(scratch_.path("m.csv")), isolated);
}

// An episode ends at once, in state 1 or in the twin of state 2. Nature restarts it with chance
// 1/4.
TEST_F(WholeOutput, AConvertedModelKnowsWhereEpisodesEnd) {
  write("m.csv",
        "s,a,next,p,r,done\n0,0,1,0.5,-1,1\n0,0,2,0.5,-1,1\n1,0,1,1,0,0\n2,0,1,1,0,1\n"
        "2,1,0,1,0,0\n");
  write("again.csv", "");
  write("m.json", run("convert m.csv -").out);
  ASSERT_EQ(run("convert m.json again.csv").status, 0);
  for (const std::string name : {"m.csv", "m.json", "again.csv"}) {
    EXPECT_EQ(solved(name + " --discount 1 --radius 0.25"), "-4/3 0 -1/3 0") << name;
    EXPECT_EQ(solved(name + " --reach 2"), "1/2 0 1 1") << name;
    write("r.json", run("solve --json --discount 1 --radius 0.25 " + name).out);
    EXPECT_EQ(run_verify({scratch_.path("m.json"), scratch_.path("r.json")}).status, 0) << name;
  }
  const std::string rows =
      R"(, "rows": [{"state": 0, "action": 0, "reward": 1, "next": {"0": 1}}]})";
  write("idle.json", R"({"states": 2, "twinned": [0], "rows": [
      {"state": 0, "action": 0, "next": {"0": 0.5, "1": 0.5}}]})");
  expect_refusal("solve idle.json", "states that go on or earn");
  write("bad.json", R"({"states": 2, "terminal": [0])" + rows);
  expect_refusal("solve bad.json", "the terminal state 0 does not stay where it is and earn 0");
  EXPECT_THAT(run_verify({scratch_.path("bad.json"), scratch_.path("r.json")}).err,
              HasSubstr("a terminal state must"));
  write("bad.json", R"({"states": 2, "twinned": [0])" + rows);
  expect_refusal("solve bad.json", "'twinned' must list");
}

TEST_F(WholeOutput, ASavedFailureReplacesNoFile) {
  write("kept.json", "precious");
  const test::Run done = run("audit --solver false --shrink-runs 0 --save kept.json");
  EXPECT_EQ(done.status, 1);
  EXPECT_THAT(done.err, HasSubstr("kept-2.json, since"));
  EXPECT_EQ(read_file(scratch_.path("kept.json")), "precious");
  EXPECT_EQ(run("solve kept-2.json").status, 0);
}

TEST_F(WholeOutput, AVerdictThatCannotBeWrittenIsNoAcceptance) {
  write("m.json", run("convert two_states.json -").out);
  write("r.json", run("solve m.json --json").out);
  const test::Run done =
      run_program({"/bin/sh", "-c", R"("$0" "$1" "$2" > /dev/full)", binary_dir() / "rmdp-verify",
                   scratch_.path("m.json"), scratch_.path("r.json")});
  EXPECT_EQ(done.status, 2);
  EXPECT_THAT(done.err, HasSubstr("could not be written"));
}

TEST_F(WholeOutput, NoNameSteersTheTerminal) {
  const std::string file = "\x1b[2Jm.json";
  write(file, R"({"states": ["a\u009b", "b\u202e", "c\u2028"], "rows": [
      {"state": "a\u009b", "action": "\u2066", "next": {"b\u202e": 0.9999}}]})");
  write("r.json", run("solve --json " + file).out);
  write("wrong.json", "[1, 1, 1]");
  std::string all;
  for (const test::Run& done :
       {run("solve " + file), run("solve --json " + file), run("check " + file),
        run("theorem " + file + " r.json"), run("audit " + file + " --answer wrong.json"),
        run("solve " + file + " --reach x"), run("solve \033none"),
        run_verify({scratch_.path(file), scratch_.path("r.json")}),
        run_verify({scratch_.path(file), "\033none"})}) {
    all += done.out + done.err;
  }
  for (const char* raw : {"\x1b", "\xC2\x9B", "\xE2\x80\xAE", "\xE2\x80\xA8", "\xE2\x81\xA6"})
    EXPECT_THAT(all, Not(HasSubstr(raw)));
  EXPECT_THAT(all, HasSubstr("?[2Jm.json"));
  EXPECT_EQ(run_verify({scratch_.path(file), scratch_.path("r.json")}).status, 0);
}

}  // namespace
}  // namespace rmdp::test::whole_output
