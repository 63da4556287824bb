// Runs the commands that the README and the guides show, and follows every link of the manual.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cctype>
#include <regex>
#include <set>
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
    const std::string script = R"(cd "$0" && PATH="$PWD/build:/usr/bin:$PATH" && )" + command;
    const auto run = run_program({"/bin/sh", "-c", script, scratch.path("")});
    EXPECT_EQ(run.status, command.find("# exit 1") == std::string::npos ? 0 : 1) << run.err;
    for (const std::string& line : lines) EXPECT_THAT(run.out, testing::HasSubstr(line + "\n"));
    ++count;
  }
  EXPECT_GE(count, least);
}

TEST(Readme, CommandsRunAndPrintWhatItShows) { expect_as_shown("README.md"); }

TEST(Docs, TheFirstPageRunsAndPrintsWhatItShows) { expect_as_shown("docs/guide/start.md"); }

TEST(Docs, TheGuideToClaimsRuns) { expect_as_shown("docs/guide/claims.md", 3); }

TEST(Docs, TheGuideToCheckRuns) { expect_as_shown("docs/guide/check.md", 1); }

TEST(Docs, TheGuideToAuditsRunsAndPrintsWhatItShows) {
  if (run_program({"/bin/sh", "-c", "/usr/bin/python3 -c 'import numpy'"}).status != 0)
    GTEST_SKIP() << "no NumPy";
  expect_as_shown("docs/guide/audit.md", 4);
}

TEST(Docs, TheGuideToLearningRunsAndPrintsWhatItShows) {
  expect_as_shown("docs/guide/learning.md");
}

TEST(Docs, TheGuideToCurvesRunsAndPrintsWhatItShows) { expect_as_shown("docs/guide/curve.md", 1); }

TEST(Docs, TheInstancesRun) { expect_as_shown("docs/reference/instances.md", 2); }

TEST(Docs, TheQuestionsRunAndPrintWhatTheyShow) {
  expect_as_shown("docs/reference/questions.md", 2);
  expect_as_shown("docs/reference/properties.md", 1);
}

/// A new guide needs a test above. The examples in the guides to Python are run by tests/python,
/// and their only shell commands install the module.
TEST(Docs, EveryGuideIsRun) {
  const std::string tests = read_file(source_dir() / "tests/project/readme_test.cpp");
  for (const auto& entry : fs::directory_iterator(source_dir() / "docs/guide")) {
    const fs::path page = entry.path().lexically_relative(source_dir());
    if (page.extension() != ".md") continue;
    if (page.filename() == "python.md" || page.filename() == "conjectures.md") {
      for (const Shown& shown : shown_commands(page)) {
        EXPECT_THAT(shown.command, testing::StartsWith("pip install "));
      }
    } else {
      EXPECT_NE(tests.find("expect_as_shown(\"" + page.string()), std::string::npos) << page;
    }
  }
}

/// The manual's pages, as paths from the root of the repository.
std::vector<fs::path> manual_pages() {
  std::vector<fs::path> pages;
  for (const auto& entry : fs::recursive_directory_iterator(source_dir() / "docs")) {
    if (entry.path().extension() != ".md") continue;
    pages.push_back(entry.path().lexically_relative(source_dir()));
  }
  return pages;
}

/// A heading's anchor as GitHub makes it: in lower case, with hyphens for spaces and no other
/// punctuation. Characters beyond ASCII are left as they are.
std::string anchor_of(const std::string& heading) {
  std::string anchor;
  for (const char c : heading) {
    const auto byte = static_cast<unsigned char>(c);
    if (c == ' ') {
      anchor += '-';
    } else if (c == '-' || c == '_' || byte >= 0x80 || std::isalnum(byte) != 0) {
      anchor += static_cast<char>(std::tolower(byte));
    }
  }
  return anchor;
}

std::set<std::string> anchors_of(const fs::path& file) {
  std::set<std::string> anchors;
  std::istringstream text(read_file(file));
  bool in_code = false;
  for (std::string line; std::getline(text, line);) {
    if (line.starts_with("```")) in_code = !in_code;
    if (in_code || !line.starts_with('#')) continue;
    anchors.insert(anchor_of(line.substr(line.find(' ') + 1)));
  }
  return anchors;
}

TEST(Readme, ListsEveryPage) {
  const std::string readme = read_file(source_dir() / "README.md");
  const std::vector<fs::path> pages = manual_pages();
  EXPECT_FALSE(pages.empty());
  for (const fs::path& page : pages) {
    EXPECT_NE(readme.find("(" + page.string() + ")"), std::string::npos) << page;
  }
}

TEST(Docs, LinksLeadToFilesAndHeadings) {
  std::vector<fs::path> pages = manual_pages();
  pages.emplace_back("README.md");
  pages.emplace_back("CHANGELOG.md");
  pages.emplace_back("verify/checker/README.md");
  pages.emplace_back("verify/checker/soundness.md");
  const std::regex link(R"(\]\(([\w./-]*)(?:#([^)\s]+))?\))");
  for (const fs::path& page : pages) {
    const fs::path file = source_dir() / page;
    const std::string text = read_file(file);
    for (std::sregex_iterator it(text.begin(), text.end(), link), end; it != end; ++it) {
      const fs::path target = it->str(1).empty() ? file : file.parent_path() / it->str(1);
      const std::string anchor = it->str(2);
      EXPECT_TRUE(fs::exists(target) && (anchor.empty() || anchors_of(target).contains(anchor)))
          << page << ": " << it->str();
    }
  }
}

}  // namespace
}  // namespace rmdp::test::readme
