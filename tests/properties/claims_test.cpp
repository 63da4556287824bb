// Each registered claim as a test, and the claims command as a user meets it.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "properties/frame/claim.hpp"
#include "properties/frame/saved_case.hpp"
#include "tests/support/program.hpp"

namespace rmdp::properties::claims_test {
namespace {

using nlohmann::json;
using test::run_rmdp;
using testing::HasSubstr;

std::vector<std::string> claim_ids() {
  std::vector<std::string> ids;
  for (const Claim& claim : all_claims()) ids.push_back(claim.id);
  return ids;
}

class EachClaim : public testing::TestWithParam<std::string> {};

TEST_P(EachClaim, HoldsAndItsTwinDoesNot) {
  const Claim& claim = find_claim(GetParam());
  const Report report = run_claim(claim, {});
  EXPECT_EQ(name_of(report.verdict), claim.evidence == Evidence::measured ? "consistent" : "holds")
      << report.reason << "\n"
      << (report.counterexample ? case_to_json(claim.id, report.counterexample->given) : "");
  EXPECT_TRUE(twin_is_caught(report)) << "the twin survived: " << claim.twin;
  if (!claim.replay) return;

  const test::Scratch scratch;
  const auto twins = twin_counterexamples(report);
  for (std::size_t i = 0; i < twins.size(); ++i) {
    if (!twins[i]) continue;
    const std::string path = scratch.write("twin.json", case_to_json(claim.id, twins[i]->given));
    const Report again = claim.replay(read_case(path).given);
    EXPECT_NE(again.verdict, Verdict::refuted);
    EXPECT_EQ(again.twin, Verdict::refuted);
    EXPECT_EQ(twin_counterexamples(again).at(i).value().finding, twins[i]->finding);
  }
}

INSTANTIATE_TEST_SUITE_P(Claims, EachClaim, testing::ValuesIn(claim_ids()), [](const auto& param) {
  std::string name = param.param;
  std::replace(name.begin(), name.end(), '-', '_');
  return name;
});

TEST(Claims, EachSaysWhatMakesACaseNontrivial) {
  for (const Claim& claim : all_claims()) EXPECT_NE(claim.nontrivial, "") << claim.id;
}

TEST(ClaimsCommand, ListsEachClaimOnceInThePapersOrder) {
  const json listed = json::parse(run_rmdp({"claims", "--list", "--json"}).out);
  std::vector<std::string> ids;
  for (const json& claim : listed["claims"]) ids.push_back(claim["id"]);
  EXPECT_EQ(std::set(ids.begin(), ids.end()).size(), ids.size());
  const std::vector<std::string> some = {"proposition-2", "lemma-3", "lemma-9", "solver-exact"};
  std::erase_if(ids, [&](const auto& id) { return std::count(some.begin(), some.end(), id) == 0; });
  EXPECT_EQ(ids, some);
}

// The sanitizers see every claim through this test, which is too small to confirm any of them.
TEST(ClaimsCommand, NoClaimIsRefutedAtASmallEffort) {
  const test::Scratch scratch;
  const test::Run run =
      run_rmdp({"claims", "--effort", "0.02", "--json", "--html", scratch.path("claims.html")});
  EXPECT_EQ(run.status, 3) << run.err;
  const json claims = json::parse(run.out)["claims"];
  EXPECT_EQ(claims.size(), all_claims().size());
  for (const json& claim : claims) EXPECT_NE(claim["verdict"], "refuted") << claim["id"];
}

TEST(ClaimsCommand, DependsOnTheSeedAndNotOnTheThreads) {
  const auto run = [](const char* seed, const char* threads) {
    return run_rmdp(
        {"claims", "lemma-9", "lemma-3", "--json", "--seed", seed, "--threads", threads});
  };
  const test::Run one = run("7", "1");
  ASSERT_EQ(one.status, 0) << one.err;
  EXPECT_EQ(one.err, "");
  EXPECT_EQ(one.out, run("7", "4").out);
  const json claims = json::parse(one.out)["claims"];
  EXPECT_NE(claims, json::parse(run("8", "1").out)["claims"]);
  const json& lemma = claims[1];
  EXPECT_EQ(lemma["id"], "lemma-9");
  EXPECT_EQ(lemma["verdict"], "holds");
  EXPECT_EQ(lemma["twin"], "refuted");
  EXPECT_GE(lemma["nontrivial"], 100);
  EXPECT_GT(lemma["cases"], lemma["nontrivial"]);
  // The factor 2 can be 1, and no less.
  const Rational sharpness = parse_number(lemma["sharpness"].get<std::string>());
  EXPECT_GT(sharpness, Rational(49, 100));
  EXPECT_LE(sharpness, Rational(1, 2));
}

TEST(ClaimsCommand, TooLittleEffortIsUndecided) {
  const test::Run run = run_rmdp({"claims", "lemma-4", "--effort", "0.05"});
  EXPECT_EQ(run.status, 3);
  EXPECT_THAT(run.out, HasSubstr("were non-trivial; 100 are needed"));
}

TEST(ClaimsCommand, ShowsAndSavesTheCasesThatMatter) {
  const test::Scratch scratch;
  const test::Run run = run_rmdp({"claims", "lemma-3", "--save", scratch.path("new/folder")});
  ASSERT_EQ(run.status, 0) << run.err;
  for (const char* piece : {"at most 2Hσ", "Sharpest case", "Counterexample to the twin"}) {
    EXPECT_THAT(run.out, HasSubstr(piece));
  }
  const test::Run replay =
      run_rmdp({"claims", "--replay", scratch.path("new/folder/lemma-3.twin.json"), "--json"});
  EXPECT_EQ(replay.status, 0) << replay.err;
  EXPECT_EQ(json::parse(replay.out)["claims"][0]["twin"], "refuted");
}

TEST(ClaimsCommand, ShowsAndSavesACaseForEachTwin) {
  const test::Scratch scratch;
  const test::Run run = run_rmdp({"claims", "lemma-8", "--save", scratch.path("found")});
  ASSERT_EQ(run.status, 0) << run.err;
  EXPECT_THAT(run.out, HasSubstr("Counterexample to twin 1: robust span"));
  EXPECT_THAT(run.out, HasSubstr("Counterexample to twin 2: nominal span"));
  const test::Run replay =
      run_rmdp({"claims", "--replay", scratch.path("found/lemma-8.twin2.json"), "--json"});
  const json claim = json::parse(replay.out)["claims"][0];
  EXPECT_EQ(claim["twin"], "refuted");
  EXPECT_THAT(claim["further_twin_counterexamples"][0]["finding"].get<std::string>(),
              HasSubstr("nominal span"));
}

TEST(ClaimsCommand, WritesOnePageThatSaysWhatTheTerminalDoes) {
  const test::Scratch scratch;
  const std::string path = scratch.path("claims.html");
  const test::Run run = run_rmdp({"claims", "lemma-3", "lemma-26", "--json", "--html", path});
  ASSERT_EQ(run.status, 0) << run.err;
  const std::string page = test::read_file(path);
  const json lemma = json::parse(run.out)["claims"][0];
  for (const json& piece : {lemma["title"], lemma["sharpness"], lemma["sharpest"]["finding"],
                            lemma["twin_counterexample"]["finding"]}) {
    EXPECT_THAT(page, HasSubstr(piece.get<std::string>()));
  }
  for (const char* piece : {"<svg", "href=\"#lemma-26\"", "id=\"lemma-26\"", "0 &lt; γ &lt; 1"}) {
    EXPECT_THAT(page, HasSubstr(piece));
  }
  for (const char* outside : {"<script", "<link", "src=", "href=\"http"}) {
    EXPECT_THAT(page, testing::Not(HasSubstr(outside)));
  }
}

TEST(ClaimsCommand, NamesFromASavedCaseStayText) {
  const test::Scratch scratch;
  const std::string saved = scratch.write("case.json", R"({"format": "rmdp-case/1",
      "claim": "lemma-28", "numbers": {"discount": 0.5}, "model": {"states": ["<b>", "&"], "rows": [
        {"state": "<b>", "action": 0, "reward": 1, "next": {"<b>": 1}},
        {"state": "&", "action": 0, "reward": 0, "next": {"&": 1}}]}})");
  ASSERT_EQ(run_rmdp({"claims", "--replay", saved, "--html", scratch.path("page.html")}).status, 0);
  const std::string page = test::read_file(scratch.path("page.html"));
  EXPECT_THAT(page, HasSubstr("<td>&lt;b&gt;</td>"));
  EXPECT_THAT(page, testing::Not(HasSubstr("<b>")));
}

// The file stands for those that users have saved: it must stay readable as it is.
test::Run replay_text(const std::string& fields) {
  const test::Scratch scratch;
  const std::string text = R"({"format": "rmdp-case/1", )" + fields + "}";
  return run_rmdp({"claims", "--json", "--replay", scratch.write("case.json", text)});
}

TEST(ClaimsCommand, AReplayIsAnExactTest) {
  const test::Run run = replay_text(R"("claim": "lemma-5", "numbers": {"h0": 4, "h_sigma": 4,
    "sigma": 0.5, "epsilon": 0.01, "states": 5, "actions": 3})");
  EXPECT_EQ(json::parse(run.out)["claims"][0]["evidence"], "exact");
}

TEST(ClaimsCommand, AReplayPassesOverNoMisspeltName) {
  const std::string model =
      R"("model": {"states": 1, "rows": [{"state": 0, "action": 0, "next": {"0": 1}}]})";
  EXPECT_THAT(replay_text(model + R"(, "claim": "solver-exact", "numbers": {"discont": 0.5})").err,
              HasSubstr("did you mean 'discount'"));
  EXPECT_THAT(replay_text(model + R"(, "claim": "lemma-23", "numbers": {"discount": 0.5},
    "policy": [0], "vectors": {"ties": [0], "empirical 0, 0": [1]})")
                  .err,
              HasSubstr("'empirical 0, 0' names no row"));
}

TEST(ClaimsCommand, ReplaysAStoredCase) {
  const std::string path = test::source_dir() / "tests/data/case-1.json";
  const test::Run run = run_rmdp({"claims", "--replay", path, "--json"});
  ASSERT_EQ(run.status, 0) << run.err;
  const json claim = json::parse(run.out)["claims"][0];
  EXPECT_EQ(claim["id"], "lemma-9");
  EXPECT_EQ(claim["cases"], 1);
  // With the robust rate u = 1/4 the ratio is u / (2 (1 − γ + γu)) = 500/1003.
  EXPECT_EQ(claim["sharpness"], "0.4985");
  EXPECT_EQ(claim["twin"], "refuted");
  EXPECT_EQ(read_case(path).given.vectors.at("v"), (std::vector<Rational>{Rational(-1, 3), 2}));
}

TEST(ClaimsCommand, RefusesBadInput) {
  const test::Scratch scratch;
  const auto saved = [&](const char* name, const std::string& rest) {
    return scratch.write(name, R"({"format": "rmdp-case/1", "claim": )" + rest + "}");
  };
  const std::string model =
      R"("model": {"states": 1, "rows": [{"state": 0, "action": 0, "next": {"0": 1}}]})";
  const std::vector<std::pair<std::vector<std::string>, std::string>> refusals = {
      {{"lemma-99"}, "no claim 'lemma-99'"},
      {{"--list", "--smt2", scratch.path("obligations")}, "--smt2"},
      {{"--effort", "0"}, "--effort"},
      {{"--effort", "1e30"}, "--effort"},
      {{"--save", scratch.write("file", "")}, "--save"},
      {{"--html", scratch.path("absent/page.html")}, "absent/page.html"},
      {{"--html", "-"}, "--html"},
      {{"--html", scratch.path("page.html"), "--list"}, "--list"},
      {{"--replay", saved("e.json", R"("lemma-26", "vectors": {"f": [1], "q": [], "q'": [1]})")},
       "same positive length"},
      {{"--replay", scratch.path("absent.json")}, "absent.json"},
      {{"--replay", scratch.write("next.json", R"({"format": "rmdp-case/2"})")}, "rmdp-case/2"},
      {{"--replay", saved("a.json", R"("lemma-3")")}, "a.json: the case has no model"},
      {{"--replay", saved("b.json", R"("lemma-3", )" + model)}, "no number 'discount'"},
      {{"--replay", saved("c.json", R"("lemma-3", "numbers": {"discount": 1}, )" + model)},
       "discount"},
      {{"--replay", saved("d.json", R"("solver-worst-row", "vectors": {"v": []}, )" + model)},
       "'v' has 0 entries"}};
  for (auto [words, cause] : refusals) {
    words.insert(words.begin(), "claims");
    const test::Run run = run_rmdp(words);
    EXPECT_EQ(run.status, 2) << cause;
    EXPECT_THAT(run.err, HasSubstr(cause));
    EXPECT_EQ(run.out, "");
  }
}

}  // namespace
}  // namespace rmdp::properties::claims_test
