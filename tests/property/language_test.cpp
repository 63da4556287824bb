// What a property means, as PRISM's grammar and its explicit engine have it, and what is refused.
#include <gmock/gmock.h>

#include "rmdp/error.hpp"
#include "rmdp/property.hpp"
#include "tests/support/program.hpp"

namespace rmdp::test::property_language {
namespace {

using States = std::vector<Index>;
using testing::HasSubstr;

/// State s has x = s, y = s mod 2, and `done` from 4 on. "a" is 1 and 2, and "b" is 2 and 3.
class Language : public testing::Test {
 protected:
  Language() {
    scratch_.write("m.sta",
                   "(x,y,done)\n0:(0,0,false)\n1:(1,1,false)\n2:(2,0,false)\n3:(3,1,false)\n"
                   "4:(4,0,true)\n5:(5,1,true)\n");
    scratch_.write("m.lab", "0=\"init\" 1=\"a\" 2=\"b\"\n0: 0\n1: 1\n2: 1 2\n3: 2\n");
    scratch_.write("m.tra", "6 6\n0 1 1\n1 2 1\n2 3 1\n3 4 1\n4 5 1\n5 5 1\n");
  }

  [[nodiscard]] Model chain() const { return read_model(scratch_.path("m.tra")); }

  [[nodiscard]] States states(const std::string& expression) const {
    return Property("P=? [F " + expression + "]", "N=4,p=0.5").problem(chain()).reach.value();
  }

  [[nodiscard]] std::string refusal(const std::string& text,
                                    const std::string& constants = "") const {
    try {
      static_cast<void>(Property(text, constants).problem(chain()));
    } catch (const InputError& error) {
      return error.what();
    }
    return "accepted";
  }

  Scratch scratch_;
};

Model with_choices() {
  ModelBuilder builder(2);
  builder.add(0, {0, {{0, 1}}}).add(0, {0, {{1, 1}}}).add(1, {0, {{1, 1}}});
  return builder.label("init", {0}).label("a", {1}).build();
}

TEST_F(Language, EachOperatorAndPathIsOneQuestion) {
  const States a = {1, 2};
  const std::vector<std::pair<std::string, Problem>> cases = {
      {R"(P=? [F "a"])", {.reach = a}},
      {R"((P=? [ ((F "a")) ]);)", {.reach = a}},
      {R"("name": P=?[F<=3"a"] // why)", {.reach = a, .horizon = 3}},
      {R"(P=? [F<=N-1 x=1])", {.reach = States{1}, .horizon = 3}},
      {R"(P=? [F<=N ("a")])", {.reach = a, .horizon = 4}},
      {R"(P=? [F<=4294967295 "a"])", {.reach = a, .horizon = 4294967295U}},
      {R"(P=? [!"b" U "a"])", {.reach = a, .avoid = {2, 3}}},
      {R"(P=? [(x<1) U<=0 ("a")])", {.reach = a, .avoid = {1, 2, 3, 4, 5}, .horizon = 0}},
      {R"(P=? [G "a"])", {.stay = a}},
      {R"(P=? [G<=2 "a"])", {.horizon = 2, .stay = a}},
      {R"(P=? [X "a"])", {.horizon = 1, .occupy = a}},
      {R"(S=? ["a"])", {.occupy = a}},
      {R"(LRA=? [("a") & (x>0)])", {.occupy = a}},
      {R"(R=? [F "a"])", {.arrive = a}},
      {R"(R{1}=? [C<=7])", {.horizon = 7}},
      {R"(R=? [C])", {.discount = 1}},
      {R"(R=? [S])", {}},
      {R"(R=? [LRA])", {}}};
  for (auto [text, problem] : cases) {
    problem.property = text;
    EXPECT_TRUE(Property(text, "N=4").problem(chain()) == problem) << text;
  }
}

TEST_F(Language, AimsAreThoseOfPrism) {
  const Model model = with_choices().with_radius(Rational(1, 10));
  const std::map<std::string, std::string> aims = {
      {"Pmin=?", "min min"},        {"Pmax=?", "max max"},       {"Pminmin=?", "min min"},
      {"Pminmax=?", "min max"},     {"Pmaxmin=?", "max min"},    {"Pmaxmax=?", "max max"},
      {"P max min = ?", "max min"}, {"R{1}minmax=?", "min max"}, {"P>=0.5", "min min"},
      {"P>0", "min min"},           {"P<=0.5", "max max"},       {"R<3", "max max"},
      {"Pmax>=0.5", "max max"},     {"Pmaxmin>=0.5", "max min"}};
  for (const auto& [head, expected] : aims) {
    const Problem problem = Property(head + " [F \"a\"]").problem(model);
    const bool nature_minimises = problem.nature_helps ? problem.minimize : !problem.minimize;
    EXPECT_EQ(std::string(problem.minimize ? "min" : "max") + (nature_minimises ? " min" : " max"),
              expected)
        << head;
  }
  EXPECT_EQ(Property("P<1/3 [F \"a\"]").problem(model).threshold,
            (Threshold{Threshold::Relation::below, Rational(1, 3)}));
}

TEST_F(Language, WithoutAnAimNobodyMayHaveAChoice) {
  const Property plain("P=? [F \"a\"]");
  const Policy policy = Policy::deterministic({1, 0});
  const auto blames = [](const char* who) {
    return testing::ThrowsMessage<InputError>(HasSubstr(who));
  };
  EXPECT_THAT([&] { return plain.problem(with_choices()); }, blames("the agent has a choice"));
  EXPECT_EQ(plain.problem(with_choices(), policy).policy, policy);
  EXPECT_THAT([&] { return plain.problem(with_choices().with_radius(Rational(1, 9)), policy); },
              blames("nature has a choice"));
}

TEST_F(Language, ExpressionsBindAsInPrism) {
  const std::map<std::string, States> sets = {{R"("a" | "b" & x=3)", {1, 2, 3}},
                                              {R"(("a" | "b") & x=3)", {3}},
                                              {R"(!"a" & "b")", {3}},
                                              {"!x=1 & x<3", {0, 2}},
                                              {R"("a" => "b")", {0, 2, 3, 4, 5}},
                                              {"false => false => false", {0, 1, 2, 3, 4, 5}},
                                              {R"("a" <=> "b")", {0, 2, 4, 5}},
                                              {"done", {4, 5}},
                                              {"done=false & y!=0", {1, 3}},
                                              {"x-1-1=2*y+1", {5}},
                                              {"x/2=1.5", {3}},
                                              {"x/10=0.1+0.2", {3}},
                                              {"x>=N*p & x<N", {2, 3}},
                                              {"-x^2=4", {2}},
                                              {"x=2^2^0", {2}},
                                              {"pow(2,-x)=1/8", {3}},
                                              {"mod(x-7,3)=2", {0, 3}},
                                              {"min(x,4,3)=max(y,min(3))", {3, 4, 5}},
                                              {"floor(-x/2)=-1", {1, 2}},
                                              {"ceil(x/2)=2", {3, 4}},
                                              {"round(-x/2)=-1", {2, 3}},
                                              {"(done ? x : 4)=4 & y=0", {0, 2, 4}},
                                              {"x>0 & 4/x=2", {2}},
                                              {"x*4000000000*4000000000>7e19", {5}},
                                              {R"("init")", {0}},
                                              {R"("deadlock")", {}}};
  for (const auto& [text, expected] : sets) EXPECT_EQ(states(text), expected) << text;
}

TEST_F(Language, ADeadlockIsAStateWithoutActions) {
  const Property stuck("P=? [F \"deadlock\"]");
  const std::string row = R"({"states": 2, "rows": [{"state": 0, "action": 0, "next": {"1": 1}})";
  EXPECT_EQ(stuck.problem(parse_model(row + "]}")).reach, States{1});
  const Model looping = parse_model(row + R"(, {"state": 1, "action": 0, "next": {"1": 1}}]})");
  EXPECT_THROW(static_cast<void>(stuck.problem(looping)), InputError);
}

TEST_F(Language, AFlagsSetIsAnExpressionToo) {
  const std::map<std::string, States> sets = {
      {"!(a|b)", {0, 4, 5}}, {"(a|b)&y=1", {1, 3}},        {"done | a & !b", {1, 4, 5}},
      {"((a))", {1, 2}},     {"(0,5 | a) & y=0", {0, 2}},  {"(x+1)*2=4", {1}},
      {"(3,1,false)", {3}},  {"true", {0, 1, 2, 3, 4, 5}}, {"(1,1,false);(2,0,false)", {1, 2}}};
  for (const auto& [text, expected] : sets)
    EXPECT_EQ(parse_states(chain(), text), expected) << text;
  for (const char* text : {"(a", "a)", "x", "z=1", "(0,1)", "(3)", "a||b", "x=1 y=1", "()"})
    EXPECT_THROW(parse_states(chain(), text), InputError) << text;
}

TEST_F(Language, TheRestIsRefusedByNameWithItsColumn) {
  const std::vector<std::tuple<std::string, int, std::string>> cases = {
      {R"(P=? [F P>0.5 [X "a"]])", 8, "nested operator"},
      {R"(P>0 [F "a"] & P>0 [F "b"])", 13, "nested operator"},
      {R"(1-P=? [F "a"])", 3, "nested operator"},
      {R"(P=? [G F "a"])", 8, "LTL"},
      {R"(P=? [(F "a") & (F "b")])", 7, "LTL"},
      {R"(P=? [F "a" U "b"])", 12, "LTL"},
      {R"(P=? ["a" U "b" U "a"])", 16, "LTL"},
      {R"(P=? [!(F "a")])", 8, "LTL"},
      {R"(R=? [X "a"])", 6, "LTL"},
      {R"(P=? ["a" W "b"])", 10, "weak until"},
      {R"(P=? ["a" R "b"])", 10, "release"},
      {R"(filter(max, P=? [F "a"]))", 1, "filter"},
      {R"(P=? [F "a" {"b"}])", 12, "filter"},
      {R"(multi(Pmax=? [F "a"], P>0 [F "b"]))", 1, "multi-objective"},
      {R"(R=? [I=3])", 6, "instantaneous"},
      {R"(P=? [F<3 "a"])", 7, "strict bound"},
      {R"(P=? [F>=3 "a"])", 7, "lower bound"},
      {R"(P=? [F[1,3] "a"])", 7, "interval"},
      {R"(P=? [F{"r"}<=3 "a"])", 7, "bound on a reward"},
      {R"(R=? [F<=3 "a"])", 7, "a bound on a reward's F"},
      {R"(P=? [X<=3 "a"])", 7, "a bound on X"},
      {R"(P=? [F "a" || F "b"])", 12, "conditional"},
      {R"(E [F "a"])", 1, "CTL"},
      {R"(<<1>> P>0 [F "a"])", 1, "strategy operator"},
      {R"(R{"r"}/{"s"}=? [S])", 7, "ratio"},
      {R"(Tmin=? [F "a"])", 1, "expected time"},
      {R"("a" & x=1)", 1, "without P, R or S"},
      {R"(P=? ["a"])", 9, "expected U"},
      {R"(P=? [F "a")", 11, "expected ']'"},
      {R"(P=0.5 [F "a"])", 3, "expected '?'"},
      {R"(P>=1.5 [F "a"])", 4, "not between 0 and 1"},
      {R"(P>=x [F "a"])", 4, "not a constant"},
      {R"(P=? [F<=-1 "a"])", 9, "not a whole number"},
      {R"(P=? [F<=2.5 "a"])", 9, "not a whole number"},
      {R"(P=? [F<=4294967296 "a"])", 9, "not a whole number"},
      {R"(P=? [F<=k "a"])", 9, "--const"},
      {R"(P=? [F "é" | "c"])", 8, "no label 'é'"},
      {R"(/* é */ P=? [F a])", 16, "needs its quotes"},
      {R"(P=? [F “a”])", 8, "plain double quotes"},
      {R"(P=? [F z=1])", 8, "the variables 'x', 'y', 'done'"},
      {R"(P=? [F x])", 8, "is a number"},
      {R"(P=? [F x & done])", 10, "true or false"},
      {R"(P=? [F done=1])", 12, "two numbers"},
      {R"(P=? [F 1/x>0])", 8, "in state 0, there is a division by 0"},
      {R"(P=? [F log(x,2)>0])", 8, "the function 'log'"},
      {R"(P=? [F 9^9^9>0])", 8, "too long"},
      {R"(R{"time"}=? [C])", 3, "no reward structure 'time'"},
      {R"(R{2}=? [C])", 3, "no reward structure 2"},
      {R"(P=? [F "a"]; P=? [F "b"])", 14, "a second property"}};
  for (const auto& [text, column, cause] : cases) {
    EXPECT_THAT(refusal(text),
                testing::AllOf(testing::StartsWith("column " + std::to_string(column) + ": "),
                               HasSubstr(cause)))
        << text;
  }
  EXPECT_THAT(refusal(" "), HasSubstr("expected a property"));
}

TEST_F(Language, FaultyDefinitionsAreRefused) {
  const std::string use = "; P=? [F x=k]";
  EXPECT_THAT(refusal("const k" + use), HasSubstr("'k' has no value"));
  EXPECT_THAT(refusal("const k=1" + use, "k=2"), HasSubstr("from --const too"));
  EXPECT_THAT(refusal("const k=1; const k=1" + use), HasSubstr("defined twice"));
  EXPECT_THAT(refusal("const int k" + use, "k=0.5"), HasSubstr("must be a whole number"));
  EXPECT_THAT(refusal("const k=y" + use), HasSubstr("depends on the state"));
  EXPECT_THAT(refusal("formula k=j; formula j=k" + use), HasSubstr("defined by itself"));
  EXPECT_THAT(refusal("P=? [F x=1]", "x=1"), HasSubstr("a variable of the model too"));
  EXPECT_THAT(refusal(R"(label "a" = x=1; P=? [F "a"])"), HasSubstr("to other states"));
  EXPECT_EQ(refusal(R"(label "a" = x=1|x=2; P=? [F "a"])"), "accepted");
  EXPECT_THAT(refusal("P=? [F true]", "k=1:5"), HasSubstr("--const: column 4: a range"));
  EXPECT_THAT(refusal("P=? [F true]", "k=1,k=2"), HasSubstr("given twice"));
}

TEST_F(Language, LongAndDeepTextIsSafe) {
  const auto repeated = [](const std::string& piece) {
    std::string text;
    for (int i = 0; i < 100'000; ++i) text += piece;
    return text;
  };
  EXPECT_EQ(states(repeated("x=1|") + "x=3"), (States{1, 3}));
  for (const char* piece : {"(", "!", "-", "true=>", "min(1,", "true?true:"})
    EXPECT_THAT(refusal("P=? [F " + repeated(piece) + "true]"), HasSubstr("nested more than"));
  EXPECT_THROW(parse_states(chain(), repeated("(") + "a" + repeated(")")), InputError);

  const auto doubled = [](int times, const std::string& first, const std::string& sign) {
    std::string text = "formula f0=" + first + ";";
    for (int i = 0; i < times; ++i) {
      const std::string last = "f" + std::to_string(i);
      text.append("formula f" + std::to_string(i + 1))
          .append("=")
          .append(last)
          .append(sign)
          .append(last)
          .append(";");
    }
    return text + "P=? [F f" + std::to_string(times) + "=2^100]";
  };
  EXPECT_EQ(Property(doubled(99, "x", "+")).problem(chain()).reach, States{2});
  EXPECT_THAT(refusal(doubled(99, "3", "*")), HasSubstr("too long"));
  EXPECT_THAT(refusal(doubled(20'000, "x", "+")), HasSubstr("nested more than"));
}

TEST_F(Language, AFileIsReadAsPeopleWriteIt) {
  const std::string path = scratch_.write(
      "m.props",
      "\xEF\xBB\xBF// Chances\r\nconst int k; const double q = 1/k\r\nformula far = x>k;\r\n"
      "label \"far\" = far & !done;\r\n"
      "\"first\":\r\n  P>=q [ F<=k // soon\r\n  \"far\" ];;\r\n"
      "P=? [ F \"a\"\r\n"
      "P=? [ X \"b\" ] R=? [ C ]\r\n"
      "P>0 [ F \"a\" ] &\r\nP>0 [ F \"b\" ]\r\n"
      "P>0 [ F \"a\" ]\r\n| P>0 [ F \"b\" ]\r\n"
      "multi(\r\nP>0 [ F \"a\" ],\r\nP>0 [ F \"b\" ]\r\n)\r\n"
      "P=? [ F \"first\" ]\r\n"
      "S=? [ later ]\r\nformula later = done");
  const std::vector<Property> all = read_properties(path, "k=2");
  ASSERT_EQ(all.size(), 9);
  const Problem first = all[0].problem(chain());
  EXPECT_EQ(first.property, R"("first": P>=q [ F<=k "far" ])");
  EXPECT_EQ(first.reach, States{3});
  EXPECT_EQ(first.horizon, 2);
  EXPECT_EQ(first.threshold.value().bound, Rational(1, 2));
  EXPECT_EQ(all[2].problem(chain()).occupy, (States{2, 3}));
  EXPECT_EQ(all[3].text(), "R=? [ C ]");
  EXPECT_EQ(all[8].problem(chain()).occupy, (States{4, 5}));
  const std::map<std::size_t, std::string> refused = {{1, "line 8, column 12: expected ']'"},
                                                      {4, "line 10, column 15: a nested"},
                                                      {5, "line 13, column 1: a nested"},
                                                      {6, "line 14, column 1: a multi"},
                                                      {7, "line 18, column 9: a nested"}};
  for (const auto& entry : refused) {
    EXPECT_THAT([&] { return all[entry.first].problem(chain()); },
                testing::ThrowsMessage<InputError>(HasSubstr("m.props: " + entry.second)));
  }
  EXPECT_THROW(read_properties(scratch_.write("none.props", "// P=? [F true]\n")), InputError);
}

}  // namespace
}  // namespace rmdp::test::property_language
