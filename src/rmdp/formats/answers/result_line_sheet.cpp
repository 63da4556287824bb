// The one number that a model checker prints, alone or within its log:
//
//     Result: 0.7 (exact floating point)                   PRISM
//     Result (for initial states): 7/10 (approx. 0.7)      Storm
#include "rmdp/error.hpp"
#include "rmdp/formats/answers/sheet.hpp"
#include "rmdp/formats/table/table_cells.hpp"

namespace rmdp::auditing {
namespace {

/// Empty unless one number follows the opening, with nothing after it but a remark in brackets.
std::optional<Entry> printed_result(std::string_view line) {
  for (const std::string_view opening : {"Result:", "Result (for initial states):"}) {
    if (!line.starts_with(opening)) continue;
    line.remove_prefix(opening.size());
    const std::string_view word = trimmed(line.substr(0, line.find(" (")));
    if (word.empty()) return std::nullopt;
    if (const std::optional<Flaw> flaw = flaw_spelt(word)) return *flaw;
    try {
      return parse_number(word);
    } catch (const InputError&) {
      return std::nullopt;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Sheet> read_result_line_sheet(const TextInput& input, std::string_view text,
                                            const Reading& reading) {
  if (reading.policy_only()) return std::nullopt;
  std::optional<Sheet> sheet;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    std::optional<Entry> entry = printed_result(trimmed(line));
    if (!entry) continue;
    if (sheet)
      input.fail(number, "this is a second result; keep only that of the question to judge");
    sheet.emplace().numbers[reading.unnamed].push_back(std::move(*entry));
  }
  return sheet;
}

}  // namespace rmdp::auditing
