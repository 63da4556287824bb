// What the text files of PRISM give a property beside the model: variables, and the rewards' name.
#include "rmdp/formats/checkers/state_variables.hpp"

#include "rmdp/error.hpp"
#include "rmdp/io.hpp"
#include "rmdp/model/data.hpp"
#include "tests/support/foreign_files.hpp"

namespace rmdp::test::listed_state_variables {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

using ListedVariables = ForeignFiles;

TEST_F(ListedVariables, AreReadWhenAskedFor) {
  write("m.tra", "2 2\n0 1 1\n1 1 1\n");
  EXPECT_TRUE(variables_of(read_model(scratch_.path("m.tra"))).empty());
  write("m.sta", "not yet");
  const Model model = read_model(scratch_.path("m.tra"));
  write("m.sta", "# States\r\n(x, done)\r\n1:(-3, true)\r\n0:(7,false)\r\n");
  const std::vector<StateVariable> all = variables_of(model);
  ASSERT_EQ(all.size(), 2);
  EXPECT_THAT(all[0].values, ElementsAre(7, -3));
  EXPECT_THAT(all[1].values, ElementsAre(0, 1));
  EXPECT_TRUE(all[1].name == "done" && all[1].is_boolean && !all[0].is_boolean);
  EXPECT_EQ(StateVariables(model).find("(done=true,x=-3)"), 1);
  EXPECT_EQ(StateVariables(model).find("(x=7,x=7)"), std::nullopt);

  for (const auto& fault : {std::pair("(x)\n0:(1)\n1:(true)\n",
                                      "m.sta: line 3: the variable 'x' must be a whole number"),
                            {"(x)\n0:(1)\n0:(2)\n", "line 3: state 0 is repeated"},
                            {"(x)\n0:(1)\n", "the variables of state 1 are not listed"},
                            {"(x,x)\n", "line 1: two variables are called 'x'"},
                            {"(x)\n0:(1)\n1:(1)\n", "states 0 and 1 have the same values"}}) {
    write("m.sta", fault.first);
    EXPECT_THAT([&] { return StateVariables(model); },
                ThrowsMessage<InputError>(HasSubstr(fault.second)));
  }
}

TEST_F(ListedVariables, RewardStructuresCountAsInThePrismModel) {
  const auto chosen = [&](const char* name, const char* reward) {
    const Model model = read_model(scratch_.path(name), {.reward = reward});
    const ReaderNotes& notes = ModelData::of(model).notes;
    return notes.reward_name + ' ' + std::to_string(notes.reward_number) + ' ' +
           to_fraction(model.row(0, 0).reward);
  };
  const std::string drn =
      "@type: MDP\n@reward_models\nb a\n@nr_states\n1\n@model\nstate 0 [7, 5]\naction 0\n0 : 1\n";
  write("storm.drn", drn);
  write("prism.drn", "// Exported by prism\n" + drn);
  EXPECT_EQ(chosen("storm.drn", "#1"), "b 1 7");
  EXPECT_EQ(chosen("prism.drn", "#1"), "a 1 5");
  EXPECT_EQ(chosen("prism.drn", "b"), "b 2 7");
  write("m.tra", "1 1\n0 0 1\n");
  EXPECT_EQ(chosen("m.tra", ""), " 0 0");
  write("m.srew", "# Reward structure \"time\"\n# State rewards\n1 1\n0 3\n");
  EXPECT_EQ(chosen("m.tra", "1"), "time 1 3");
}

}  // namespace
}  // namespace rmdp::test::listed_state_variables
