// The claims name theorems that the Coq sources state, and the reports pass the names on. This
// reads the sources as text; scripts/prove has Coq check them.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <tuple>

#include "properties/frame/standing.hpp"
#include "properties/frame/statements.hpp"
#include "tests/support/program.hpp"

namespace rmdp::test::coq_claims {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using testing::Not;

json listed_claims(std::vector<std::string> names = {}) {
  names.insert(names.begin(), {"claims", "--list", "--json"});
  return json::parse(run_rmdp(names).out)["claims"];
}

TEST(CoqClaims, EachStatementNamesItsTheoremAndHasAnExample) {
  const std::filesystem::path coq = source_dir() / "verify/coq";
  const std::string examples = read_file(coq / "Examples.v") +
                               read_file(coq / "upper_bound/Examples.v") +
                               read_file(coq / "agnostic/Examples.v");
  std::size_t named = 0;
  for (const json& claim : listed_claims()) {
    std::string name = claim["id"];
    SCOPED_TRACE(name);
    const bool ours =
        name.starts_with("band") || name.starts_with("robust-only-") || name.starts_with("solver-");
    ASSERT_EQ(claim.contains("theorem"), !ours);
    EXPECT_EQ(claim["standing"], ours ? "tested" : "proved");
    if (ours) continue;
    const std::string theorems = read_file(coq / properties::find_statement(name)->coq_file);
    std::ranges::replace(name, '-', '_');
    EXPECT_EQ(claim["theorem"], name);
    EXPECT_THAT(theorems, HasSubstr("\nTheorem " + name + " :"));
    EXPECT_THAT(examples, HasSubstr("\nTheorem " + name + "_applies :"));
    ++named;
  }
  EXPECT_EQ(named, 44U);
}

TEST(CoqClaims, ALabelOfThePaperNamesItsClaim) {
  const json claims =
      listed_claims({"lem:efficient-nominal-anchor", "thm:minimax-lower", "theorem-1"});
  ASSERT_EQ(claims.size(), 2U);
  EXPECT_EQ(claims[0]["id"], "theorem-1");
  EXPECT_EQ(claims[0]["labels"], json::array({"thm:minimax-lower"}));
  EXPECT_EQ(claims[1]["id"], "lemma-29");
  EXPECT_EQ(run_rmdp({"claims", "lem:absent"}).status, 2);
}

// LaTeX gives a statement its number by counting the environments of its kind.
TEST(CoqClaims, EachLabelStandsInTheStatementOfThatNumber) {
  const std::filesystem::path source = shared_dir() / "paper.tex";
  if (!std::filesystem::exists(source)) GTEST_SKIP() << "needs " << source;
  const std::string paper = read_file(source);
  std::map<std::string, std::string> text_of = {{"span-comparison", paper}};
  for (const std::string kind : {"theorem", "proposition", "lemma", "corollary"}) {
    const std::string begin = "\\begin{" + kind + "}";
    int number = 0;
    for (auto at = paper.find(begin); at != std::string::npos; at = paper.find(begin, at + 1)) {
      text_of[kind + "-" + std::to_string(++number)] =
          paper.substr(at, paper.find("\\end{" + kind + "}", at) - at);
    }
  }
  EXPECT_EQ(text_of.size(), properties::paper_statements().size());
  for (const properties::Statement& statement : properties::paper_statements()) {
    EXPECT_FALSE(statement.labels.empty()) << statement.id;
    for (const std::string& label : statement.labels) {
      EXPECT_NE(text_of[statement.id].find("\\label{" + label + "}"), std::string::npos) << label;
    }
  }
}

TEST(CoqClaims, ReportsNameTheTheoremAndWhatItTrusts) {
  const json run = json::parse(run_rmdp({"claims", "lemma-26", "--json"}).out);
  EXPECT_EQ(run["claims"][0]["theorem"], "lemma_26");
  EXPECT_EQ(run["claims"][0]["evidence"], "exact");
  EXPECT_EQ(run["claims"][0]["standing"], "proved");

  const Scratch scratch;
  const std::string text = run_rmdp({"claims", "lemma-26", "--html", scratch.path("page")}).out;
  for (const std::string& report : {text, read_file(scratch.path("page"))}) {
    EXPECT_THAT(report, HasSubstr("lemma_26 in verify/coq/Theorems.v"));
    EXPECT_THAT(report, HasSubstr("proved in Coq, under the paper"));
    EXPECT_THAT(report, HasSubstr("They trust"));
  }
  EXPECT_THAT(run_rmdp({"claims", "solver-exact", "--effort", "0.1"}).out, Not(HasSubstr("Coq")));
}

TEST(CoqClaims, AProofOutlastsAWeakTestAndDoesNotHideAFailedOne) {
  using properties::Verdict;
  const std::vector<std::tuple<Verdict, std::string, std::string>> standings = {
      {Verdict::holds, "proved", "tested"},
      {Verdict::consistent, "proved", "tested"},
      {Verdict::undecided, "proved", "undecided"},
      {Verdict::grows, "conflict", "undecided"},
      {Verdict::refuted, "conflict", "refuted"}};
  for (const auto& [verdict, with_proof, without] : standings) {
    EXPECT_EQ(name_of(standing_of(properties::find_claim("theorem-2"), verdict)), with_proof);
    EXPECT_EQ(name_of(standing_of(properties::find_claim("band"), verdict)), without);
  }
  const auto weak = run_rmdp({"claims", "lemma-26", "band-transfer", "--effort", "0.02"});
  EXPECT_EQ(weak.status, 3);
  EXPECT_THAT(weak.out, HasSubstr("proved: 1, undecided: 1. Of the tests, undecided: 2"));
}

}  // namespace
}  // namespace rmdp::test::coq_claims
