// Files as spreadsheets, R and NumPy save them, held against their clean twins.
#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "rmdp/formats/labels.hpp"
#include "rmdp/formats/state_finder.hpp"
#include "rmdp/io.hpp"
#include "rmdp/learn/counts.hpp"
#include "tests/support/program.hpp"

namespace rmdp::test::ordinary_files {
namespace {

using testing::Contains;
using testing::HasSubstr;

class OrdinaryFile : public testing::Test {
 protected:
  Model read(const std::string& text, const std::string& name = "model.csv") {
    notices_.clear();
    return read_model(scratch_.write(name, text), {}, &notices_);
  }
  void expect_clean(const std::string& text) {
    const std::string clean = to_json(read(header_ + "\n0,0,1,1,1\n1,0,0,1,2\n"));
    EXPECT_EQ(to_json(read(text)), clean) << text;
  }

  const std::string header_ = "state,action,next,probability,reward";
  Scratch scratch_;
  std::vector<std::string> notices_;
};

TEST_F(OrdinaryFile, TheCellsOfAGridAreNames) {
  const Model grid = read(header_ + R"(
"0,0",up,"0,0",0.5,1
"0,0",up,"0,1",0.5,1
"0,1",up,"1,0",1,0
"1,0",up,"0,0",1,0
)");
  ASSERT_EQ(grid.states(), 3U);
  EXPECT_EQ(to_string(grid.state_label(0)), "0,0");
  EXPECT_EQ(to_string(grid.state_label(2)), "1,0");
  EXPECT_EQ(StateFinder(grid).find("1"), 2U);
  expect_clean("state;action;next;probability;reward\n0,0;0,0;1,0;1,0;1,0\n1,0;0,0;0,0;1,0;2,0\n");
}

TEST_F(OrdinaryFile, AnActionWithACommaLeavesTheStatesIntegers) {
  const Model model = read("state;action;next;p;r\n0;0,5;1,0;1;1\n0;1,0;0,0;1;1\n1;0,5;0,0;1;3\n");
  EXPECT_EQ(model.states(), 2U);
  EXPECT_EQ(find_action(model, 0, "1"), 1U);
}

TEST_F(OrdinaryFile, ANameOfManyLinesIsWrittenSoThatItReadsBack) {
  for (const std::size_t line_ends : {33U, 34U}) {
    const std::string name = "a" + std::string(line_ends, '\n') + "b";
    const Model model = read(fmt::format("{0}\n0,\"{1}\",\"{1}\",1,1\n", header_, name));
    write_model(scratch_.path("written.csv"), model);
    const Model again = read_model(scratch_.path("written.csv"));
    EXPECT_EQ(to_string(again.state_label(1)), line_ends == 33 ? name : "1");
  }
}

TEST_F(OrdinaryFile, ANegativeZeroIsZero) {
  expect_clean(header_ + "\n0.0,-0.0,1.0,1,1\n1.0,0.0,-0.0,1,2\n");
}

TEST_F(OrdinaryFile, AnIdThatMayBeMissingGetsANotice) {
  for (const std::string id : {"NA", "nan", "#REF!"}) {
    read(header_ + "\n0,0,0,1,1\n" + id + ",0,0,1,9\n");
    EXPECT_THAT(notices_, Contains(HasSubstr("line 3: '" + id + "' is taken as a name")));
  }
}

TEST_F(OrdinaryFile, ANameInTwoSpellingsIsNotSplitInSilence) {
  read(header_ + "\n\u00E9,0,\u00E9,1,1\ne\u0301,1,\u00E9,1,9\n");
  EXPECT_THAT(notices_, Contains(HasSubstr("line 3: 'e\u0301' (spelt with a combining accent)")));
}

TEST_F(OrdinaryFile, CellsBesideTheTableShiftNothing) {
  expect_clean(header_ + ",\n0,0,1,1,1,5\n1,0,0,1,2,7\n");
  expect_clean(header_ + ",,\n0,0,1,1,1,,\n1,0,0,1,2,,check this\n");
  EXPECT_THAT(notices_, Contains(HasSubstr("line 3: ignored the cells in columns without")));
  expect_clean(header_ + ",note\n\"1\",0,0,1,1,1,\n\"2\",1,0,0,1,2,\n");
  expect_clean("# state action next probability reward step\n0 0 1 1 1 0\n1 0 0 1 2 1\n");
}

TEST_F(OrdinaryFile, ACommentIsNeitherDataNorTheHeader) {
  const std::string rows = "\n0,0,1,1,1\n1,0,0,1,2\n";
  expect_clean("# " + header_ + "\n0,0,1,1,1\n# " + header_ + "\n1,0,0,1,2\n");
  expect_clean("# has state action next p r" + std::string(20, '\n') + header_ + rows);
  EXPECT_ANY_THROW(read("# columns: state action next p r\n0 0 0 0 1 1\n"));
  expect_clean("# states: 0,1,2,3,4,5\n" + header_ + rows);
  expect_clean("# state, action, next, probability, reward\n" + header_ + rows);
  expect_clean("Table of state action next probability reward\n" + header_ + rows);
  expect_clean(header_ + "\n0,0,1,1,1\n# a note, \"left open\n\"1\",0,0,1,2\n");
}

TEST_F(OrdinaryFile, AStateMayBeCalledLikeAWholeNumber) {
  Model model = read(R"({"states": ["1.0", "0.0"], "rows": [
    {"state": 1.0, "action": "2.0", "reward": 7, "next": {"0.0": 1}},
    {"state": 0.0, "action": "a", "next": {"1.0": 1}}]})",
                     "model.json");
  EXPECT_EQ(model.row(0, 0).reward, 7);
  // R's table() lists the pairs that the model lacks too.
  const Counts counts = read_counts(
      scratch_.write("n.csv", "state,action,next,count\n1.0,2.0,0.0,5\n1.0,a,0.0,0\n0.0,a,1.0,3\n"),
      model, notices_);
  ASSERT_EQ(counts.size(), 2U);
  EXPECT_EQ(std::tuple(counts[0].row, counts[0].next, counts[0].count), std::tuple(0U, 1U, 5U));
}

TEST_F(OrdinaryFile, BracketsInALabelAreNoReward) {
  const Model model =
      read("@type: DTMC\n@nr_states\n1\n@model\nstate 0 init on[2]\naction 0\n0 : 1\n", "m.drn");
  EXPECT_EQ(model.row(0, 0).reward, 0);
  const Model paid = read(
      "@type: DTMC\n@reward_models\nr\n@nr_states\n1\n@model\nstate 0 on[2] [5]\naction 0\n0 : 1\n",
      "m.drn");
  EXPECT_EQ(paid.row(0, 0).reward, 5);
}

TEST_F(OrdinaryFile, TheOtherHalfOfARewardStructureIsNotLostInSilence) {
  const std::string unread = scratch_.write("m1.trew", "1 1\n0 0 5\n");
  read_model(scratch_.write("m.tra", "1 1\n0 0 1\n"),
             {.state_rewards = scratch_.write("m1.srew", "1 1\n0 2\n")}, &notices_);
  EXPECT_THAT(notices_, Contains(HasSubstr(unread + ": not read")));
}

}  // namespace
}  // namespace rmdp::test::ordinary_files
