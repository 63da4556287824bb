// Runs the commands that the README and the first page show, and holds the docs' links to the tree.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <regex>
#include <sstream>

#include "tests/support/program.hpp"

namespace rmdp::test::readme {
namespace {

namespace fs = std::filesystem;

struct Shown {
  std::string command;
  std::vector<std::string> lines;
};

/// The `$ ` lines of console blocks with the output under them, and the lines of sh blocks.
std::vector<Shown> shown_commands(const fs::path& page) {
  std::vector<Shown> shown;
  std::istringstream text(read_file(source_dir() / page));
  std::string fence;
  for (std::string line; std::getline(text, line);) {
    if (line.starts_with("```")) {
      fence = line.substr(3);
    } else if (fence == "sh") {
      shown.push_back({line, {}});
    } else if (fence == "console" && line.starts_with("$ ")) {
      shown.push_back({line.substr(2), {}});
    } else if (fence == "console" && line != "…") {
      shown.back().lines.push_back(line);
    }
  }
  return shown;
}

/// Runs the page's commands in order, in a folder that looks like the repository after a build.
void expect_as_shown(const fs::path& page, std::size_t least = 5) {
  const Scratch scratch;
  fs::create_directory(scratch.path("scripts"));
  fs::create_symlink(binary_dir() / "rmdp", scratch.path("scripts/run"));
  fs::create_directory_symlink(binary_dir(), scratch.path("build"));
  for (const char* folder : {"instances", "examples"}) {
    fs::create_directory_symlink(source_dir() / folder, scratch.path(folder));
  }
  std::size_t count = 0;
  for (const auto& [command, lines] : shown_commands(page)) {
    if (command.starts_with("scripts/test")) continue;
    SCOPED_TRACE(command);
    const auto run = run_program({"/bin/sh", "-c", "cd \"$0\" && " + command, scratch.path("")});
    EXPECT_EQ(run.status, command.find("# exit 1") == std::string::npos ? 0 : 1) << run.err;
    for (const std::string& line : lines) EXPECT_THAT(run.out, testing::HasSubstr(line + "\n"));
    ++count;
  }
  EXPECT_GE(count, least);
}

TEST(Readme, CommandsRunAndPrintWhatItShows) { expect_as_shown("README.md"); }

TEST(Docs, TheFirstPageRunsAndPrintsWhatItShows) { expect_as_shown("docs/start.md"); }

TEST(Docs, TheQuestionsRunAndPrintWhatTheyShow) { expect_as_shown("docs/questions.md", 2); }

TEST(Docs, LinksLeadToFilesAndTheReadmeListsEveryPage) {
  const std::string readme = read_file(source_dir() / "README.md");
  std::vector<fs::path> pages = {source_dir() / "README.md"};
  for (const auto& entry : fs::directory_iterator(source_dir() / "docs")) {
    if (entry.path().extension() != ".md") continue;
    pages.push_back(entry.path());
    EXPECT_NE(readme.find("(docs/" + entry.path().filename().string() + ")"), std::string::npos)
        << entry.path();
  }
  const std::regex link(R"(\]\(([\w./-]+)[#)])");
  for (const fs::path& page : pages) {
    const std::string text = read_file(page);
    for (std::sregex_iterator it(text.begin(), text.end(), link), end; it != end; ++it) {
      EXPECT_TRUE(fs::exists(page.parent_path() / it->str(1))) << page << ": " << it->str(1);
    }
  }
}

}  // namespace
}  // namespace rmdp::test::readme
