// The library's folders include each other in one direction only, and each secret has one folder.
#include <gmock/gmock.h>

#include <map>
#include <regex>
#include <set>

#include "tests/support/program.hpp"

namespace rmdp::layers_test {
namespace {

namespace fs = std::filesystem;

/// For each folder of src/rmdp, the first groups of the pattern's matches in its files.
std::map<std::string, std::set<std::string>> matches_by_folder(const std::string& needle,
                                                               const std::regex& pattern) {
  const fs::path root = test::source_dir() / "src/rmdp";
  std::map<std::string, std::set<std::string>> found;
  for (const fs::directory_entry& file : fs::recursive_directory_iterator(root)) {
    if (!file.is_regular_file()) continue;
    const std::string text = test::read_file(file.path());
    for (auto at = text.find(needle); at != std::string::npos; at = text.find(needle, at + 1)) {
      const std::string line = text.substr(at, text.find('\n', at) - at);
      if (std::smatch match; std::regex_search(line, match, pattern))
        found[file.path().lexically_relative(root).begin()->string()].insert(match[1]);
    }
  }
  return found;
}

TEST(Layers, NoFoldersIncludeEachOtherEvenThroughOthers) {
  auto uses = matches_by_folder("#include", std::regex("^#include \"rmdp/(\\w+)/"));
  ASSERT_THAT(uses["solve"], testing::IsSupersetOf({"propose", "certify", "graph"}));
  for (std::size_t before = 0; before != uses.size();) {
    before = uses.size();
    std::erase_if(uses, [&](const auto& folder) {
      return std::ranges::none_of(folder.second, [&](const std::string& other) {
        return other != folder.first && uses.contains(other);
      });
    });
  }
  EXPECT_THAT(uses, testing::IsEmpty());
}

TEST(Layers, OnlyOneFolderNamesAKindOfObjectiveOrOfSet) {
  using testing::ElementsAre;
  using testing::Key;
  EXPECT_THAT(
      matches_by_folder("objective::", std::regex("^objective::(Average|Discounted|Total|Reach)")),
      ElementsAre(Key("objective")));
  EXPECT_THAT(matches_by_folder("sets.", std::regex("^sets\\.(is_box|room|spare)")),
              ElementsAre(Key("ambiguity")));
}

}  // namespace
}  // namespace rmdp::layers_test
