// Answers from an independent solver, matched through both programs in all three arithmetics.
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "rmdp/numbers/decimal.hpp"
#include "tests/support/program.hpp"

namespace rmdp::test {
namespace {

std::vector<nlohmann::json> reference_lines(const std::filesystem::path& path) {
  std::istringstream text(read_file(path));
  std::vector<nlohmann::json> lines;
  for (std::string line; std::getline(text, line);) lines.push_back(nlohmann::json::parse(line));
  return lines;
}

/// `slack` is the reference's own error, as a share of each entry or else of `floor`.
void expect_match(const nlohmann::json& line, const std::string& model, const std::string& as_json,
                  const std::string& arithmetic, const Rational& slack, const Rational& floor = 0,
                  const std::string& digits = "40") {
  std::vector<std::string> words = {"solve", model, "--json", "--arith", arithmetic};
  if (arithmetic == "mpfr") words.insert(words.end(), {"--digits", digits});
  words.insert(words.end(), line["flags"].begin(), line["flags"].end());
  const Run solved = run_rmdp(words);
  ASSERT_EQ(solved.status, 0) << solved.err;
  const auto result = nlohmann::json::parse(solved.out);
  if (result["arithmetic"] != arithmetic) {
    EXPECT_EQ(arithmetic, "double");
    EXPECT_NE(solved.err.find("carried on"), std::string::npos);
  }
  const Rational bound = parse_number(result["error_bound"].get<std::string>());
  const std::string key = line["expect"].begin().key();
  ASSERT_EQ(result[key].size(), line["expect"][key].size());
  Rational scale = 1;
  for (std::size_t s = 0; s < result[key].size(); ++s) {
    const std::string expected = line["expect"][key][s];
    if (expected.ends_with("inf")) {
      EXPECT_EQ(result[key][s], expected);
      continue;
    }
    const Rational truth = parse_number(expected);
    EXPECT_LE(abs(parse_number(result[key][s].get<std::string>()) - truth),
              bound + slack * std::max<Rational>(abs(truth), floor));
    scale = std::max(scale, abs(truth));
  }
  const std::map<std::string, std::string> tolerance = {
      {"exact", "0"}, {"mpfr", "1e-" + digits}, {"double", "1e-9"}};
  EXPECT_LE(bound, parse_number(tolerance.at(arithmetic)) * scale);
  const Scratch scratch;
  const Run checked = run_verify({as_json, scratch.write("result.json", solved.out)});
  EXPECT_EQ(checked.status, 0) << checked.out << checked.err;
}

class Reference : public testing::TestWithParam<std::string> {};

TEST_P(Reference, SmallModels) {
  const Scratch scratch;
  auto lines = reference_lines(source_dir() / "tests/data/exact.jsonl");
  std::ranges::move(reference_lines(source_dir() / "tests/data/wider.jsonl"),
                    std::back_inserter(lines));
  ASSERT_EQ(lines.size(), 62 + 120);
  for (const auto& line : lines) {
    SCOPED_TRACE(line["name"]);
    const std::string model = scratch.write("model.json", line["model"].dump());
    expect_match(line, model, model, GetParam(), 0);
  }
}

TEST_P(Reference, PropertiesAndHorizons) {
  const Scratch scratch;
  auto lines = reference_lines(source_dir() / "tests/data/properties.jsonl");
  std::ranges::move(reference_lines(source_dir() / "tests/data/horizons.jsonl"),
                    std::back_inserter(lines));
  ASSERT_EQ(lines.size(), 96 + 10);
  for (const auto& line : lines) {
    SCOPED_TRACE(line["name"]);
    const std::string model = scratch.write("model.json", line["model"].dump());
    expect_match(line, model, model, GetParam(), 0);
  }
}

TEST_P(Reference, EveryKindOfSet) {
  const auto path = shared_dir() / "reference/sets.jsonl";
  if (!exists(path)) GTEST_SKIP() << path << " is absent";
  const Scratch scratch;
  const auto lines = reference_lines(path);
  ASSERT_FALSE(lines.empty());
  for (const auto& line : lines) {
    const std::string name = line["name"];
    if (GetParam() == "exact" && (name.starts_with("kl") || name.starts_with("chi2"))) continue;
    SCOPED_TRACE(name);
    const std::string model = scratch.write("model.json", line["model"].dump());
    expect_match(line, model, model, GetParam(), parse_number("1e-30"), 1, "28");
  }
}

TEST_P(Reference, PublicModels) {
  const auto path = shared_dir() / "reference/public.jsonl";
  if (!exists(path)) GTEST_SKIP() << path << " is absent";
  const Scratch scratch;
  for (auto& line : reference_lines(path)) {
    // The reference takes full support where it names none.
    if (std::ranges::count(line["flags"], "--support") == 0) {
      line["flags"].push_back("--support");
      line["flags"].push_back("full");
    }
    SCOPED_TRACE(line["file"].dump() + line["flags"].dump());
    const std::string model = shared_dir() / line["file"].get<std::string>();
    ASSERT_EQ(run_rmdp({"convert", model, scratch.path("model.json")}).status, 0);
    expect_match(line, model, scratch.path("model.json"), GetParam(), parse_number("1e-29"));
  }
}

INSTANTIATE_TEST_SUITE_P(, Reference, testing::Values("exact", "mpfr", "double"),
                         [](const auto& test) { return test.param; });

/// The questions of the Quantitative Verification Benchmark Set, on the files as PRISM wrote them.
/// The speed suite is left to the benchmarks.
TEST(BenchmarkSet, IsAnsweredWithinItsBounds) {
  const auto path = shared_dir() / "public/benchmarks.jsonl";
  if (!exists(path)) GTEST_SKIP() << path << " is absent";
  const Scratch scratch;
  ASSERT_EQ(run_program({"/bin/tar", "-xf", shared_dir() / "public/benchmarks.tar.xz", "-C",
                         scratch.path("")})
                .status,
            0);
  for (const auto& line : reference_lines(path)) {
    if (line.contains("timed") && line["file"] != "haddad300.tra") continue;
    SCOPED_TRACE(line.dump());
    std::vector<std::string> words = {
        "solve", scratch.path("benchmarks/" + line["file"].get<std::string>()), "--json"};
    words.insert(words.end(), line["flags"].begin(), line["flags"].end());
    const test::Run solved = run_rmdp(words);
    ASSERT_EQ(solved.status, 0) << solved.err;
    const auto result = nlohmann::json::parse(solved.out);
    const auto number = [](const nlohmann::json& x) { return parse_number(x.get<std::string>()); };
    const Rational value = number(
        result[result.contains("gain") ? "gain" : "value"][line["state"].get<std::size_t>()]);
    const Rational bound =
        number(result["error_bound"]) * (result["problem"].contains("relative") ? value : 1);
    EXPECT_LE(abs(value - number(line["expect"])), bound + parse_number(line.value("within", "0")));
  }
}

// Nature leaves the machine up with probability 7/10 and mends it with 3/10, so the gain is 1/2.
TEST(StoredFiles, OfTheFirstVersionsStillOpen) {
  const std::string model = source_dir() / "tests/data/model-1.json";
  const std::string result = source_dir() / "tests/data/result-1.json";
  EXPECT_EQ(nlohmann::json::parse(run_rmdp({"solve", model, "--json"}).out)["gain"][0], "1/2");
  EXPECT_EQ(run_verify({model, result}).status, 0);
  EXPECT_EQ(run_rmdp({"audit", model, "--answer", result}).status, 0);
  EXPECT_EQ(run_rmdp({"solve", model, "--policy", result}).status, 0);
}

}  // namespace
}  // namespace rmdp::test
