#include "rmdp/formats/checkers/explicit_labels.hpp"

#include <fmt/format.h>

#include <map>

#include "rmdp/error.hpp"
#include "rmdp/formats/checkers/explicit_moves.hpp"
#include "rmdp/formats/table/table_cells.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace explicit_labels {
namespace {

class Reader {
 public:
  Reader(CheckerLines& lines, Index states, bool sections)
      : lines_(lines), states_(states), sections_(sections) {}

  /// From before the first line.
  void read_into(Assembler& model) && {
    bool more = sections_ ? next_record(lines_, true) : lines_.next();
    while (more && lines_.text().starts_with('#') && lines_.text() != "#DECLARATION")
      more = lines_.next();
    if (!more) return;
    lines_.text() == "#DECLARATION" ? read_names() : read_numbered_names();
    while (next_record(lines_, sections_)) read_state();
    for (auto& [name, states] : labels_) {
      std::vector<LabelKey>& members = model.label(name, 0);
      members.insert(members.end(), states.begin(), states.end());
    }
  }

 private:
  void declare(std::string_view word, std::string_view name) {
    const auto [place, is_new] = labels_.try_emplace(std::string(name));
    if (!is_new || !by_word_.emplace(word, &place->second).second) {
      lines_.fail(fmt::format("the label {} is declared twice", cited(is_new ? word : name)));
    }
  }

  void read_names() {
    while (lines_.next() && lines_.text() != "#END") {
      for (const std::string_view name : lines_.words()) declare(name, name);
    }
    if (lines_.at_end()) lines_.fail("the declaration has no '#END'");
  }

  void read_numbered_names() {
    for (std::string_view rest = lines_.text(); !rest.empty();) {
      const std::size_t open = rest.find("=\"");
      const std::size_t close = open == std::string_view::npos ? open : rest.find('"', open + 2);
      if (close == std::string_view::npos || !plain_integer(rest.substr(0, open))) {
        lines_.fail(
            fmt::format(R"(expected labels such as 0="init" 1="goal", not {})", cited(rest)));
      }
      declare(rest.substr(0, open), rest.substr(open + 2, close - open - 2));
      rest = trimmed(rest.substr(close + 1));
    }
  }

  void read_state() {
    const std::vector<std::string_view>& words = lines_.words();
    const std::string_view first = words.front();
    const Index state =
        lines_.state(first.substr(0, first.size() - (first.ends_with(':') ? 1 : 0)), states_);
    for (const std::string_view word : std::span(words).subspan(1)) {
      const auto found = by_word_.find(word);
      if (found == by_word_.end())
        lines_.fail(fmt::format("the label {} is not declared", cited(word)));
      found->second->push_back(state);
    }
  }

  CheckerLines& lines_;
  Index states_;
  bool sections_;
  StateLabels labels_;
  std::map<std::string, std::vector<Index>*, std::less<>> by_word_;
};

std::string not_read(const InputError& error) {
  return std::string(error.what()) + "; so no labels were read";
}

}  // namespace
}  // namespace explicit_labels

void read_label_file(const std::filesystem::path& path, Index states, Assembler& model,
                     std::vector<std::string>& notices) {
  try {
    TextInput input(path);
    CheckerLines lines(input);
    explicit_labels::Reader(lines, states, false).read_into(model);
  } catch (const InputError& error) {
    notices.push_back(explicit_labels::not_read(error));
  }
}

void read_label_section(CheckerLines& lines, Index states, Assembler& model,
                        std::vector<std::string>& notices) {
  try {
    explicit_labels::Reader(lines, states, true).read_into(model);
  } catch (const InputError& error) {
    notices.push_back(explicit_labels::not_read(error));
    while (next_record(lines, true)) continue;
  }
}

}  // namespace rmdp
