// Short files that ask for much are refused, long honest ones are not, and output is all or
// nothing.
#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "rmdp/formats/json/json_tree.hpp"
#include "rmdp/formats/text/output_file.hpp"
#include "rmdp/rmdp.hpp"
#include "tests/support/program.hpp"

namespace rmdp::input_limits_test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

/// The pattern for each number below `count`.
std::string repeated(int count, std::string_view pattern) {
  std::string text;
  for (int i = 0; i < count; ++i) text += fmt::format(fmt::runtime(pattern), i);
  return text;
}

const std::string kHeader = "s,a,next,p,r\n";

TEST(LongNumbers, AreRefusedOnceTheyOutgrowTheirFile) {
  const std::string drn = "@type: MDP\n@placeholders\n$0 : 1e9999\n@nr_states\n1\n@model\nstate 0";
  const std::vector<std::pair<std::string, std::string>> files = {
      {"exponents.csv", kHeader + repeated(20'000, "0,{},0,1,1e9999\n")},
      {"denominators.csv", kHeader + "0,0,0,1,0\n" + repeated(9000, "0,0,{0},1/1000000{0}1,0\n")},
      {"repeats.csv", kHeader + "0,0,0,1,0\n" + repeated(9000, "0,0,0,1/1000000{0}1,0\n")},
      {"rescaled.csv", kHeader + repeated(10'000, "0,0,{},0.0001,0\n") + "0,0,x,1e-9999,0\n"},
      {"placeholder.drn", drn + "\n" + repeated(20'000, "action [$0]\n0:1\n")},
      {"state-reward.drn", drn + " [1e9999]\n" + repeated(20'000, "action\n0:1\n")},
      {"radius.json", R"({"states": 1, "radius": "1e-9999", "rows": [)" +
                          repeated(20'000, R"({{"state": 0, "action": {}, "next": {{"0": 1}}}},)") +
                          R"({"state": 0, "action": "x", "next": {"0": 1}}]})"}};
  const test::Scratch scratch;
  for (const auto& [name, text] : files) {
    const std::string path = scratch.write(name, text);
    EXPECT_THAT([&] { read_model(path); },
                ThrowsMessage<InputError>(
                    testing::AllOf(HasSubstr(name), HasSubstr("numbers are past the limit"))));
  }
}

TEST(LongNumbers, AreRefusedInAnyJsonDocument) {
  const Json list = Json::parse("[" + repeated(20'000, "1e9999,") + "0]");
  const auto read_all = [&] {
    for (const Json& item : list.items()) static_cast<void>(item.number());
  };
  EXPECT_THAT(read_all, ThrowsMessage<InputError>(HasSubstr("numbers are past the limit")));
}

TEST(LongNumbers, AreRefusedInABareAnswer) {
  const std::string answer = repeated(20'000, "1e9999\n");
  const test::Scratch scratch;
  const test::Run run = test::run_rmdp({"audit", "-", "--answer", scratch.write("v.txt", answer)},
                                       kHeader + "0,0,0,1,0\n");
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.err, HasSubstr("v.txt: held exactly, the numbers are past the limit"));
}

TEST(LongNumbers, IncludeNoDouble) {
  const std::string text =
      kHeader + "0,0,0,1,0\n" +
      repeated(2000, "0,0,{0}1,4.9406564584124654e-324,1.797693134862315e308\n");
  EXPECT_EQ(read_model(test::Scratch().write("m.csv", text)).row(0, 0).transitions.size(), 2001U);
}

std::vector<std::string> names_in(const std::filesystem::path& folder) {
  std::vector<std::string> names;
  for (const auto& file : std::filesystem::directory_iterator(folder)) {
    names.push_back(file.path().filename().string());
  }
  return names;
}

TEST(OutputFiles, AppearOnlyOnCommit) {
  const test::Scratch scratch;
  const std::string path = scratch.write("out", "old");
  OutputFile(path).write("lost");
  OutputFile(scratch.path("other")).write("lost");
  EXPECT_EQ(test::read_file(path), "old");
  EXPECT_THAT(names_in(scratch.path("")), ElementsAre("out"));

  constexpr auto kPermissions = static_cast<std::filesystem::perms>(0640);
  std::filesystem::permissions(path, kPermissions);
  std::filesystem::create_symlink("out", scratch.path("link"));
  write_file(scratch.path("link"), "new");
  EXPECT_EQ(test::read_file(path), "new");
  EXPECT_EQ(std::filesystem::status(path).permissions(), kPermissions);
  EXPECT_THAT(names_in(scratch.path("")), testing::UnorderedElementsAre("out", "link"));
}

TEST(OutputFiles, StayWholeWhenAWriteFailsHalfWay) {
  const test::Scratch scratch;
  const std::string path = scratch.write("out.json", "old");
  const test::Run run =
      test::run_program({"/bin/sh", "-c", R"(ulimit -f 8; exec "$0" convert - "$1")",
                         test::binary_dir() / "rmdp", path},
                        kHeader + repeated(300, "0,{},0,1,0\n"));
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.err, HasSubstr("out.json: cannot write"));
  EXPECT_EQ(test::read_file(path), "old");
  EXPECT_THAT(names_in(scratch.path("")), ElementsAre("out.json"));
}

TEST(Reports, AlignNamesInAnyScript) {
  // The names fill four cells each.
  const std::string model = kHeader + "abcd,0,abcd,1,0\n状態,0,abcd,1,0\n" +
                            "cafe\u0301,0,abcd,1,0\n\"a\x1B\nb\",0,abcd,1,0\n";
  const std::string report = test::run_rmdp({"solve", "-"}, model).out;
  const std::size_t start = report.find("abcd") + 4;
  const std::string rest = report.substr(start, report.find('\n', start) + 1 - start);
  for (const std::string name : {"状態", "cafe\u0301", "a??b"}) {
    EXPECT_THAT(report, HasSubstr(name + rest));
  }
}

}  // namespace
}  // namespace rmdp::input_limits_test
