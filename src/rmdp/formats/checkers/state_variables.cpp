#include "rmdp/formats/checkers/state_variables.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rmdp/formats/checkers/checker_lines.hpp"
#include "rmdp/formats/table/table_cells.hpp"

namespace rmdp {
namespace state_variables {
namespace {

/// Empty unless the text is a list in round brackets.
std::vector<std::string> items_in(std::string_view text) {
  if (!text.starts_with('(') || !text.ends_with(')')) return {};
  std::vector<std::string_view> cells;
  std::string storage;
  split_cells(text.substr(1, text.size() - 2), ',', cells, storage);
  return {cells.begin(), cells.end()};
}

std::string joined(const std::vector<std::string>& values) {
  return fmt::format("{}", fmt::join(values, ","));
}

}  // namespace
}  // namespace state_variables

StateVariables::StateVariables(const std::filesystem::path& path, Index states) {
  using namespace state_variables;
  TextInput input(path);
  CheckerLines lines(input);
  const bool is_part = input.file().extension() == ".pexp";
  while (is_part && lines.next() && lines.text() != "# States") continue;
  while (lines.next() && lines.text().starts_with('#')) continue;
  if (lines.at_end()) return;
  names_ = items_in(lines.text());
  if (names_.empty()) lines.fail("expected the names of the variables, such as (x,y)");
  while (lines.next() && !(is_part && lines.text().starts_with('#'))) {
    const std::string_view text = lines.text();
    if (text.starts_with('#')) continue;
    const std::size_t colon = std::min(text.find(':'), text.size() - 1);
    const std::vector<std::string> values = items_in(trimmed(text.substr(colon + 1)));
    if (values.size() != names_.size())
      lines.fail("expected a state and a value for each variable, such as 0:(1,2)");
    if (!states_.emplace(joined(values), lines.state(trimmed(text.substr(0, colon)), states))
             .second)
      lines.fail("two states have these values");
  }
}

std::optional<Index> StateVariables::find(std::string_view text) const {
  using namespace state_variables;
  const std::vector<std::string> items = items_in(text);
  if (items.size() != names_.size()) return std::nullopt;
  std::vector<std::string> values = items;
  for (const std::string& item : items) {
    const std::size_t sign = item.find('=');
    if (sign == std::string::npos) continue;
    const auto name = std::ranges::find(names_, trimmed(std::string_view(item).substr(0, sign)));
    if (name == names_.end()) return std::nullopt;
    values[static_cast<std::size_t>(name - names_.begin())] =
        trimmed(std::string_view(item).substr(sign + 1));
  }
  const auto found = states_.find(joined(values));
  return found == states_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace rmdp
