// The claims name theorems that the Coq sources state, and the reports pass the names on. This
// reads the sources as text; scripts/prove has Coq check them.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "tests/support/program.hpp"

namespace rmdp::test::coq_claims {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using testing::Not;

TEST(CoqClaims, EachDeterministicStatementNamesItsTheoremAndHasAnExample) {
  const std::string theorems = read_file(source_dir() / "verify/coq/Theorems.v");
  const std::string examples = read_file(source_dir() / "verify/coq/Examples.v");
  const json listed = json::parse(run_rmdp({"claims", "--list", "--json"}).out);
  std::size_t named = 0;
  for (const json& claim : listed["claims"]) {
    std::string name = claim["id"];
    SCOPED_TRACE(name);
    const bool deterministic = claim["evidence"] == "exact" || claim["evidence"] == "proved";
    // The constant of Lemma 18 is ours, and so are the other statements.
    const bool ours = name == "lemma-18" || name == "band-transfer" || name.starts_with("solver-");
    ASSERT_EQ(claim.contains("theorem"), deterministic && !ours);
    if (!claim.contains("theorem")) continue;
    std::ranges::replace(name, '-', '_');
    EXPECT_EQ(claim["theorem"], name);
    EXPECT_THAT(theorems, HasSubstr("\nTheorem " + name + " :"));
    EXPECT_THAT(examples, HasSubstr("\nTheorem " + name + "_applies :"));
    ++named;
  }
  EXPECT_EQ(named, 22U);
}

TEST(CoqClaims, ReportsNameTheTheoremAndWhatItTrusts) {
  const json run = json::parse(run_rmdp({"claims", "lemma-26", "--json"}).out);
  EXPECT_EQ(run["claims"][0]["theorem"], "lemma_26");
  EXPECT_EQ(run["claims"][0]["evidence"], "exact");

  const Scratch scratch;
  const std::string text = run_rmdp({"claims", "lemma-26", "--html", scratch.path("page")}).out;
  for (const std::string& report : {text, read_file(scratch.path("page"))}) {
    EXPECT_THAT(report, HasSubstr("lemma_26 in verify/coq/Theorems.v"));
    EXPECT_THAT(report, HasSubstr("They trust"));
  }
  EXPECT_THAT(run_rmdp({"claims", "solver-exact", "--effort", "0.1"}).out, Not(HasSubstr("Coq")));
}

}  // namespace
}  // namespace rmdp::test::coq_claims
