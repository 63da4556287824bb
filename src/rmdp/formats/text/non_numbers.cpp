#include "rmdp/formats/text/non_numbers.hpp"

#include "rmdp/support/ascii.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace non_numbers {
namespace {

struct Word {
  std::string_view text;
  Flaw flaw;
  bool fills_empty_cells = false;
};

constexpr Word kWords[] = {{"NA", kMissing, true}, {"<NA>", kMissing, true}, {"NaN", "NaN", true},
                           {"nan", "NaN", true},   {"n/a", kMissing},        {"null", kMissing},
                           {"none", kMissing},     {"missing", kMissing},    {"nan(ind)", "NaN"},
                           {"inf", kInfinite},     {"infinity", kInfinite},  {"∞", kInfinite},
                           {"#n/a", kMissing},     {"#name?", "NaN"},        {"#div/0!", "NaN"},
                           {"#value!", "NaN"},     {"#ref!", "NaN"},         {"#num!", "NaN"},
                           {"#null!", "NaN"},      {"#spill!", "NaN"},       {"#calc!", "NaN"}};

}  // namespace
}  // namespace non_numbers

std::optional<Flaw> flaw_spelt(std::string_view text) {
  if (text.empty()) return kMissing;
  if (is_digit(text.back())) return std::nullopt;
  const std::string word = lower_case(text.substr(text[0] == '-' || text[0] == '+' ? 1 : 0));
  for (const non_numbers::Word& known : non_numbers::kWords) {
    if (word != lower_case(known.text)) continue;
    return known.flaw == kInfinite && text[0] == '-' ? kNegativeInfinite : known.flaw;
  }
  return std::nullopt;
}

bool is_sheet_error(std::string_view cell) { return cell.starts_with('#') && flaw_spelt(cell); }

bool marks_missing(std::string_view cell) {
  for (const non_numbers::Word& known : non_numbers::kWords) {
    if (known.fills_empty_cells && cell == known.text) return true;
  }
  return is_sheet_error(cell);
}

}  // namespace rmdp
