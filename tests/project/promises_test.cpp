// Files that the releases stored open whole. tests/released/README.md says how each was made.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "tests/support/program.hpp"

namespace rmdp::promises_test {
namespace {

using nlohmann::json;

std::string released(const std::string& name) {
  return test::source_dir() / "tests/released/files" / name;
}

json stored(const std::string& name) { return json::parse(test::read_file(released(name))); }

/// Every key of `old` is in `now` with the same value. Footnotes are prose, and may be reworded.
void expect_within(const json& old, const json& now, const std::string& place) {
  if (old.is_object()) {
    for (const auto& [key, value] : old.items()) {
      ASSERT_TRUE(now.contains(key)) << place << '/' << key;
      if (key != "tried") expect_within(value, now.at(key), key);
    }
  } else if (old.is_array()) {
    ASSERT_EQ(old.size(), now.size()) << place;
    for (std::size_t i = 0; i < old.size(); ++i) expect_within(old[i], now[i], place);
  } else {
    EXPECT_EQ(old, now) << place;
  }
}

json printed(const std::vector<std::string>& arguments) {
  const test::Run run = test::run_rmdp(arguments);
  EXPECT_EQ(run.status, 0) << run.err;
  return json::parse(run.out);
}

TEST(Promises, AStoredModelIsTheSameModel) {
  EXPECT_EQ(printed({"convert", released("model.json"), "-"}), stored("model.json"));
  json from_csv = stored("model-from-csv.json");
  EXPECT_EQ(printed({"convert", released("model.csv"), "-", "--support", "full"}), from_csv);
  from_csv.erase("support");  // The table has transition rewards, and states no support.
  EXPECT_EQ(printed({"convert", released("model.csv"), "-"}), from_csv);
}

TEST(Promises, StoredResultsAreAcceptedAuditedAndGivePolicies) {
  const std::vector<std::pair<std::string, std::vector<std::string>>> results = {
      {"exact-average.json", {}},
      {"double-average.json", {}},
      {"mpfr-costs.json", {"--discount", "0.95", "--minimize", "--radius", "0.2"}},
      {"exact-policy.json", {"--discount", "0.9", "--policy", released("policy.json")}}};
  for (const auto& [name, flags] : results) {
    EXPECT_EQ(test::run_verify({released("model.json"), released(name)}).status, 0) << name;
    std::vector<std::string> audit = {"audit", released("model.json"), "--answer", released(name)};
    audit.insert(audit.end(), flags.begin(), flags.end());
    EXPECT_EQ(test::run_rmdp(audit).status, 0) << name;
    EXPECT_EQ(
        printed({"solve", released("model.json"), "--policy", released(name), "--json"})["policy"],
        stored(name)["policy"]);
  }
  expect_within(stored("exact-average.json"), printed({"solve", released("model.json"), "--json"}),
                "");
}

std::string of_second_release(const std::string& name) {
  return test::source_dir() / "tests/released/c957cbd" / name;
}

TEST(Promises, TheSecondReleasesModelsAreTheSameModels) {
  const auto kept = [](const char* name) {
    return json::parse(test::read_file(of_second_release(name)));
  };
  for (const char* name : {"balls.json", "intervals.json", "plain.json", "episodes.json"})
    EXPECT_EQ(printed({"convert", of_second_release(name), "-"}), kept(name)) << name;
  EXPECT_EQ(printed({"convert", of_second_release("intervals.csv"), "-", "--support", "full"}),
            kept("intervals-from-csv.json"));
}

TEST(Promises, TheSecondReleasesResultsAreAcceptedForEveryQuestion) {
  std::istringstream index(test::read_file(of_second_release("index.txt")));
  int results = 0;
  for (std::string line; std::getline(index, line);) {
    std::istringstream words(line);
    std::string name;
    words >> name;
    std::vector<std::string> audit = {"audit"};
    for (std::string word; words >> word;) {
      if (word != "--bias-bounds")
        audit.push_back(word.ends_with(".json") ? of_second_release(word) : word);
    }
    audit.insert(audit.end(), {"--answer", ""});
    for (const char* arithmetic : {".exact.json", ".double.json", ".mpfr.json"}) {
      const std::string& result = audit.back() = of_second_release(name + arithmetic);
      EXPECT_EQ(test::run_verify({audit[1], result}).status, 0) << result;
      EXPECT_EQ(test::run_rmdp(audit).status, 0) << result;
      EXPECT_EQ(test::run_rmdp({"theorem", audit[1], result}).status, 0) << result;
      ++results;
    }
  }
  EXPECT_EQ(results, 33);
}

TEST(Promises, AReportKeepsEveryKeyAndValue) {
  expect_within(stored("report.json"),
                printed({"check", released("unichain.json"), "--epsilon", "0.01", "--json"}), "");
}

TEST(Promises, SavedCasesReplay) {
  for (const char* name : {"lemma-9.sharpest.json", "lemma-9.twin.json"}) {
    const json report = printed({"claims", "--replay", released(name), "--json"});
    EXPECT_EQ(report["claims"][0]["verdict"], "holds") << name;
  }
}

TEST(Promises, TheProgramsStayWhereTheyWere) {
  for (const char* name : {"rmdp", "rmdp-verify"}) {
    EXPECT_THAT(test::run_program({test::binary_dir() / name, "--version"}).out,
                testing::StartsWith(name));
  }
}

}  // namespace
}  // namespace rmdp::promises_test
