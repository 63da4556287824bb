// Model files: what they mean, what is refused, and that writing loses nothing.
#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <random>

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/bellman/mdp.hpp"
#include "rmdp/formats/model_formats.hpp"
#include "rmdp/formats/table/table_reader.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/rmdp.hpp"
#include "tests/support/program.hpp"
#include "tests/support/rows.hpp"

namespace rmdp::model_formats_test {
namespace {

using test::rows;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::ThrowsMessage;
using Notices = std::vector<std::string>;
using Cases = std::vector<std::pair<std::string, std::string>>;

const std::string kHeader = "idstatefrom,idaction,idstateto,probability,reward\n";

Model csv(const std::string& text, Notices* notices = nullptr, const ReadOptions& options = {}) {
  return read_model(test::Scratch().write("m.csv", text), options, notices);
}

std::string as_csv(const Model& model, Notices* notices = nullptr) {
  const test::Scratch scratch;
  write_model(scratch.path("m.csv"), model, notices);
  return test::read_file(scratch.path("m.csv"));
}

std::string with_row(const std::string& keys) {
  return R"({"states": 2, "rows": [{"state": 0, "action": 0, )" + keys + "}]}";
}

std::string utf16(std::u16string_view text, bool big) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big ? unit >> 8 : unit);
    bytes += static_cast<char>(big ? unit : unit >> 8);
  }
  return bytes;
}

TEST(JsonModel, TakesKeysAndRowsInAnyOrder) {
  const Model model = parse_model(R"({"rows": [
    {"next": {"1": "1/10", "0": 0.9}, "action": 10, "state": 0, "reward": "2/4", "comment": [{}]},
    {"state": "1", "action": "z", "radius": 0, "next": {"0": 1, "1": 0}, "transition_rewards": {"1": 7}},
    {"state": 0, "action": 9, "reward": -1e2, "next": {"1": 1}, "transition_rewards": {"1": 5}},
    {"state": 1.0, "action": 3, "next": {"1": 1}}],
    "radius": 0.1, "support": "nominal", "states": 2, "name": "x"})");
  EXPECT_EQ(rows(model),
            "0 9 -100 1/10 1:1+5;0 10 1/2 1/10 0:9/10 1:1/10;1 z 0 0 0:1;1 3 0 1/10 1:1;");
  EXPECT_EQ(model.support(), Support::nominal);
  EXPECT_EQ(parse_model(with_row(R"("reward": 1e400, "next": {"0": 1})")).row(0, 0).reward,
            Rational(Integer("1" + std::string(400, '0'))));
}

TEST(JsonModel, TakesIntegersAsPositionsOnlyAmongNames) {
  const std::string tail = R"(, "rows": [{"state": 1, "action": 0, "next": {"0": 1}}]})";
  EXPECT_EQ(rows(parse_model(R"({"states": ["a", "b"])" + tail)), "a -1 0 0 a:1;b 0 0 0 a:1;");
  const Model swapped = parse_model(R"({"states": ["1", 0])" + tail);
  EXPECT_EQ(rows(swapped), "1 0 0 0 0:1;0 -1 0 0 0:1;");
  EXPECT_THAT(to_json(swapped), HasSubstr(R"("states": ["1", 0])"));
  EXPECT_THROW(parse_model(R"({"states": ["a", 1])" + tail), InputError);
  EXPECT_EQ(
      rows(parse_model(R"({"states": ["\ud83d\ude00\u00e9"], "rows": [{"state": 0, "action": 0,
    "next": {"0": 1}, "transition_rewards": {"😀é": 2}}]})")),
      "😀é 0 0 0 😀é:1+2;");
}

TEST(JsonModel, RescalesRowsWithinAThousandthInclusive) {
  // The three ways of summing: decimals, small fractions, and numbers too long for either.
  const std::string zeros(70, '0');
  const std::vector<std::array<std::string, 4>> cases = {
      {"0.5", "0.499", "0.501", "0.50100000000000001"},
      {"1/3", "1997/3000", "2003/3000", "1996999/3000000"},
      {"0.5" + zeros + "1", "0.498" + std::string(68, '9') + "9", "0.5", "0.501"}};
  for (const auto& [first, low, high, outside] : cases) {
    const auto model = [&, p = first](const std::string& q) {
      return with_row(fmt::format(R"("next": {{"0": "{}", "1": "{}"}})", p, q));
    };
    for (const std::string& second : {low, high}) {
      Notices notices;
      const Model read = parse_model(model(second), {}, &notices);
      const Rational sum = parse_number(first) + parse_number(second);
      EXPECT_EQ(read.row(0, 0).transitions[0].probability, parse_number(first) / sum);
      const auto rescaled = HasSubstr("divided by their sum in 1 row");
      EXPECT_THAT(solve(read).notices, testing::Contains(rescaled));
      EXPECT_EQ(testing::Value(notices, testing::Contains(rescaled)),
                abs(sum - 1) > parse_number("1e-13"));
      EXPECT_THROW(parse_model(model(second), {.strict = true}), InputError);
    }
    EXPECT_THROW(parse_model(model(outside)), InputError);
    EXPECT_NO_THROW(parse_model(model(to_fraction(1 - parse_number(first))), {.strict = true}));
  }
}

TEST(JsonModel, RefusesWithThePlaceAndTheCause) {
  const std::string next = R"("next": {"0": 1})";
  const Cases cases = {
      {"[]", "the model must be an object"},
      {R"({"states": 1})", "lacks the key 'rows'"},
      {R"({"states": 1, "rows": []})", "no rows"},
      {R"({"format": "rmdp-model/2"})", "the format is 'rmdp-model/2'"},
      {"{\n\n\"raduis\": 1}", "line 3: unknown key 'raduis'; did you mean 'radius'?"},
      {R"({"radius": 0, "radius": 1})", "'radius' is repeated"},
      {R"({"radius": 1.5, "states": 1,
           "rows": [{"state": 0, "action": 0, "reward": 0, "next": {"0": 1}}]})",
       "not between 0 and 1"},
      {R"({"radius": 1/2})", "a fraction goes in double quotes"},
      {R"({"radius": NaN})", "'NaN' is not a number"},
      {R"({"radius": 1e-99999})", "past the limit"},
      {R"({"radius": )" + std::string(1'000'001, '1') + "}", "past the limit"},
      {R"({"support": "Full"})", "not 'full' or 'nominal'"},
      {R"({"states": 1.5})", "a count from 1"},
      {R"({"states": 1e12})", "a count from 1"},
      {R"({"states": [1, "1"]})", "two states are called 1"},
      {R"({"states": ["\ud800"]})", "faulty escape"},
      {R"({"name": )" + std::string(100, '['), "nesting"},
      {R"({"states": 1,})", "no comma before"},
      {R"({"states": 1)", "the file ends"},
      {with_row(next) + "{}", "nothing after"},
      {with_row(R"("reward": 1)"), "lacks the key 'next'"},
      {with_row(R"("reward": null, )" + next), "'reward' must be a number, not null"},
      {with_row(R"("next": {"2": 1})"), "successor 2 is not among the model's states, 0 to 1"},
      {with_row(R"("next": {"0": 1, "7": 0})"), "successor 7 is not"},
      {with_row(R"("next": {"0": 0})"), "state 0, action 0: the probabilities sum to 0,"},
      {with_row(R"("next": {"0": 1.5, "1": -0.5})"), "'-0.5' of successor '1' is negative"},
      {with_row(R"("next": {"0": 0.5, "0": 0.5})"), "successor 0 is repeated"},
      {with_row(next + R"(, "transition_rewards": {"1": 0})"), "not in 'next'"},
      {with_row(next + R"(, "transition_rewards": {"0": 0, "0": 1})"), "repeated"},
      {with_row(next + "},\n" + R"({"state": 0, "action": "0", )" + next),
       "line 2: state 0, action 0: this row repeats the one on line 1"},
      {R"({"states": 50000000, "rows": [{"state": 0, "action": 0, )" + next + "}]}",
       "49999999 of the 50000000 states have no rows"}};
  for (const auto& [text, message] : cases) {
    EXPECT_THAT([&text = text] { parse_model(text); },
                ThrowsMessage<InputError>(HasSubstr(message)));
  }
}

TEST(JsonModel, MayOmitSuccessorsOnRequest) {
  const Model model =
      parse_model(with_row(R"("reward": 2, "radius": 0.5)"), {.optional_next = true});
  EXPECT_EQ(rows(model), "0 0 2 1/2 0:1;1 -1 0 0 1:1;");
  EXPECT_EQ(ModelData::of(model).notes.rows_without_next, 1U);
  EXPECT_EQ(rows(csv("state,action,reward\n4,1,2\n", nullptr, {.optional_next = true})),
            "4 1 2 0 4:1;");
}

TEST(CsvModel, MergesRepeatsAndKeepsSharedRewardsInTheRow) {
  const Model model =
      csv(kHeader +
          "10,1,9,0.25,1\n9,0,9,0.5,2.0\n10,1,10,0.5,0\n9,0,10,0,8\n10,1,9,0.25,2\n9,0,10,1/2,2\n");
  EXPECT_EQ(rows(model), "9 0 2 0 9:1/2 10:1/2;10 1 0 0 9:1/2+3/2 10:1/2;");
  EXPECT_THAT(ModelData::of(csv(kHeader + "0,0,0,0.5,1\n0,0,0,0.5,3\n")).transition_reward,
              IsEmpty());
  EXPECT_THAT(averaged_reward_notices(model), IsEmpty());
  EXPECT_THAT(averaged_reward_notices(model.with_radius(1)), ElementsAre(HasSubstr("1 row ")));
  EXPECT_THAT(averaged_reward_notices(model.with_radius(1).with_support(Support::nominal)),
              IsEmpty());
}

TEST(CsvModel, LeavesStatesWithoutActionsWhereTheyAreUnderAnyRadius) {
  Notices notices;
  const std::string text = kHeader + "1,0,1,0,0\n3,0,2,0.5,1\n3,0,5,0.5,2\n4,0,3,1,7\n";
  const Model model = csv(text, &notices).with_radius(Rational(1, 2));
  EXPECT_EQ(rows(model),
            "1 -1 0 0 1:1;2 -1 0 0 2:1;3 0 0 1/2 2:1/2+1 5:1/2+2;4 0 7 1/2 3:1;5 -1 0 0 5:1;");
  EXPECT_THAT(notices,
              ElementsAre(HasSubstr("dropped 1 row"), HasSubstr("3 states have no actions")));
  EXPECT_THAT(lower<double>(model, {}).sets.radius, ElementsAre(0, 0, 0.5, 0.5, 0));
  EXPECT_EQ(as_csv(model.with_radius(0)), text);
  EXPECT_EQ(rows(csv(as_csv(model))), rows(model));
  EXPECT_EQ(rows(parse_model(to_json(model)).with_radius(Rational(1, 2))), rows(model));
}

TEST(CsvModel, IsReadAsPeopleSaveIt) {
  const std::string body = "1,0,1,0.25,-1.5\n1,0,2,0.75,-1.5\n2,0,1,1,2\n";
  const std::u16string wide =
      u"s\ta\ts'\tp\tr\r\n1\t0\t1\t0.25\t-1.5\r\n1\t0\t2\t0.75\t-1.5\r\n2\t0\t1\t1\t2";
  const std::string marked = "\xEF\xBB\xBF" + kHeader + body;
  const std::string titled =
      "A \"title, state 1\n\n,,,,\n" + kHeader + "\n# note\n" + body + ",,,,\n```\n";
  // NOLINTBEGIN(bugprone-suspicious-missing-comma): long samples span several lines
  for (const std::string& text : std::vector<std::string>{
           marked, utf16(u"\uFEFF" + wide, false), utf16(u"\uFEFF" + wide, true), titled,
           "sep=;\rState;Action;Next State;Prob;Reward;\r1;0;1;0,25;-1,5;\r1,0;0;2;75 "
           "%;−1,500;\r2;0;1;1;2;",
           "\"REWARD\",\"p\",\"to\",\"a\",\"from\"\n\"-1,5\", \"0,25\" "
           ",1,0,1\n\"-1,5\",3/4,2,0,1\n2,1,1,0,\u00A02\n",
           ",state,action,next,prob,reward\n0,1.0,0.0,1.0,.25,-1.5\n1,1.0,0.0,2.0,.75,-1.5\n2,2e+"
           "00,0,1,1,2\n",
           "s,a,next,p,r\n\"1\",1,0,1,0.25,-1.5\n\"2\",1,0,2,0.75,-1.5\n\"3\",2,0,1,1,2\n",
           "# s a next p r\n 1  0 1 0.25 -1.5\n 1  0 2 0.75 -1.5\n 2  0 1 1 2\n"}) {
    EXPECT_EQ(rows(csv(text)), "1 0 -3/2 0 1:1/4 2:3/4;2 0 2 0 1:1;") << text;
  }
  Notices notices;
  EXPECT_EQ(rows(csv("s,a,next,p,r,run\n100000,0,01,1,0,1\n01,0,1e+05,1,0,1\n", &notices)),
            "01 0 0 0 100000:1;100000 0 0 0 01:1;");
  EXPECT_THAT(notices, ElementsAre(HasSubstr("ignored the column 'run'")));
  // NOLINTEND(bugprone-suspicious-missing-comma)
}

TEST(Text, IsTheSameWhereverAChunkEnds) {
  for (std::size_t blanks = 32'760; blanks < 65'540; blanks += blanks == 32'770 ? 32'758 : 1) {
    const std::string clean = std::string(blanks, ' ') + "\U0001F600\u20AC\n\u00E9";
    const std::u16string wide =
        u"\uFEFF" + std::u16string(blanks, ' ') + u"\U0001F600\u20AC\r\n\u00E9";
    for (const std::string& bytes : {clean, utf16(wide, false), utf16(wide, true)}) {
      TextInput input("text", bytes);
      while (input.more()) continue;
      EXPECT_TRUE(input.pending() == clean) << blanks;
    }
  }
}

TEST(Tables, TakeNoTitleForAHeaderOfOptionalColumns) {
  TextInput input("table", "Values,,\n\nstate,x,values\n7,0,5\n");
  TableReader table(input, {{{"state"}, false}, {{"values"}, false}});
  ASSERT_TRUE(table.has(0) && table.next());
  EXPECT_EQ(table.cell(0), "7");
  EXPECT_EQ(table.cell(1), "5");
}

TEST(CsvModel, RefusesWithThePlaceAndTheCause) {
  const Cases cases = {
      {" \n", "m.csv: "},
      {"0,0,0,1,0\n" + kHeader + "1,0,0,1,0\n", "line 1: found no header"},
      {"s,a,next,probabilty,r\n", "no column 'probability' (or 'prob'); is 'probabilty' misspelt?"},
      {"s,from,a,next,p,r\n", "'s' and 'from' both mean"},
      {kHeader, "no rows"},
      {kHeader + "0,0,0,1\n", "line 2: the line has 4 cells and the header has 5"},
      {kHeader + "0,0,0,1,0\n0,1,0,1,0,5\n", "line 3: the line has 6 cells"},
      {kHeader + "0,0,0,1,1,5\n0,1,0,1,1,5\n", "a cell with a comma needs quotes"},
      {kHeader + "0,0,,1,0\n", "line 2: column 'idstateto': the cell is empty"},
      {kHeader + "0,0,0,NA,0\n", "column 'probability': 'NA' is not a number"},
      {kHeader + "0,0,0,-1,0\n", "'-1' is negative"},
      {kHeader + "\r\n0,0,0,0.9,0\n", "line 3: state 0, action 0: the probabilities sum to 0.9"},
      {kHeader + "0,0,0,1,\"1,250\"\n", "'1,250' may have decimals or a thousands separator"},
      {"s;a;next;p;r\n0;0;0;1;1.250\n", "'1.250' may have decimals or a thousands separator"},
      {"s;a;next;p;r\n0;0;0;1,0;1.250\n", "mix points and commas"},
      {kHeader + "\"0,0,0,1,0\n", "no closing quote"},
      {kHeader + "0,0,0,1,0\nZ\xFCrich,0,0,1,0\n", "line 3: byte 0xFC is not UTF-8"},
      {kHeader + "\xED\xA0\x80,0,0,1,0\n", "byte 0xED is not UTF-8"},
      {kHeader + "0,0,0,1,0\n\xC3", "line 3: the file ends within a character"},
      {utf16(u"s,a,next,p,r\n", false),
       "line 1: a zero byte shows that this is not text, or is UTF-16 without its byte-order mark"},
      {utf16(u"\uFEFFs,a,next,p,r\n0", true) + "\xDC\x01", "line 2: byte 0xDC is not UTF-16BE"},
      {kHeader + std::string(4'100'000, '1'), "past the limit"},
      {"PK\3\4", "zip archive"}};
  for (const auto& [text, message] : cases) {
    EXPECT_THAT([&text = text] { csv(text); }, ThrowsMessage<InputError>(HasSubstr(message)));
  }
}

TEST(CsvModel, KeepsNamesAsTextAndSaysWhatItLoses) {
  const std::vector<Label> names = {"=1+1", "'=x",        "'plain", "-a",  "3.0",
                                    -4,     "a,\"b\"\nc", "#",      "状態"};
  ModelBuilder builder(names);
  for (Index s = 0; s < names.size(); ++s) builder.add(s, {Rational(1, 3), {{0, 1}}}, names[s]);
  const Model model = builder.build();
  Notices notices;
  const std::string text = as_csv(model, &notices);
  EXPECT_THAT(text,
              testing::StartsWith(kHeader + "'=1+1,'=1+1,'=1+1,1,1/3\n''=x,''=x,'=1+1,1,1/3\n"));
  EXPECT_EQ(to_json(csv(text)), to_json(model));
  EXPECT_EQ(rows(parse_model(to_json(model))), rows(model));
  EXPECT_THAT(notices, IsEmpty());

  const auto pair = [](const Label& a, const Label& b) {
    return ModelBuilder({a, b}).add(0, {0, {{1, 1}}, 1}).add(1, {0, {{0, 1}}}).build();
  };
  EXPECT_EQ(as_csv(pair("a ", "a"), &notices),
            "idstatefrom,idaction,idstateto,probability,reward,radius\n0,0,1,1,0,1\n1,0,0,1,0,0\n");
  const Model again =
      csv(as_csv(pair(2, 1).with_radius(Rational(1, 5)).with_support(Support::nominal), &notices));
  EXPECT_EQ(again.largest_radius(), Rational(1, 5));
  EXPECT_EQ(again.support(), Support::nominal);
  EXPECT_THAT(notices, ElementsAre(HasSubstr("states are numbered"), HasSubstr("order")));
}

TEST(Convert, WritesExactNumbersWithTheFlagsApplied) {
  const std::string model = R"({"states": 2, "radius": 1, "rows": [
    {"state": 1, "action": 0, "reward": -0.050, "next": {"0": 0.333, "1": 0.666}, "transition_rewards": {"1": 1.5}},
    {"state": 0, "action": "go", "reward": 1e-20, "next": {"1": 0.25, "0": "6/8"}}]})";
  const test::Run run =
      test::run_rmdp({"convert", "-", "-", "--radius", "0.1", "--support", "nominal"}, model);
  EXPECT_EQ(run.status, 0);
  EXPECT_THAT(run.err, HasSubstr("sums to 0.999"));
  EXPECT_EQ(run.out, R"({"format": "rmdp-model/1", "states": 2, "support": "nominal", "rows": [
  {"state": 0, "action": "go", "reward": "1/100000000000000000000", "radius": "1/10", "next": {"0": "3/4", "1": "1/4"}},
  {"state": 1, "action": 0, "reward": "-1/20", "radius": "1/10", "next": {"0": "1/3", "1": "2/3"}, "transition_rewards": {"1": "3/2"}}]}
)");
  EXPECT_EQ(as_csv(parse_model(model).with_radius(0)),
            kHeader +
                "0,go,0,0.75,0.00000000000000000001\n0,go,1,0.25,0.00000000000000000001\n1,0,0,1/"
                "3,-0.05\n1,0,1,2/3,1.45\n");
  EXPECT_EQ(test::run_rmdp({"convert", "-", "/dev/stdout"}, model).out,
            to_json(parse_model(model)));

  const test::Scratch scratch;
  const std::string out = scratch.write("out.json", "old");
  for (const std::vector<std::string>& words :
       std::vector<std::vector<std::string>>{{"convert", "-", out, "--strict"},
                                             {"convert", "-", out, "--radius", "2"},
                                             {"convert", scratch.path("absent.json"), out},
                                             {"convert", scratch.path(""), out},
                                             {"convert", "-", scratch.path("out.txt")},
                                             {"convert", "-", scratch.path("no/out.json")}}) {
    EXPECT_EQ(test::run_rmdp(words, model).status, 2) << words.back();
  }
  EXPECT_EQ(test::read_file(out), "old");
}

}  // namespace
}  // namespace rmdp::model_formats_test
