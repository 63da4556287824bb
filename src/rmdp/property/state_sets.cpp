// A set of states as a user writes it for a flag. It is a property's expression in which labels
// need no quotes, and in which states and lists of them can stand too. Such names may hold any
// character, so they are found first, and each becomes one token.
#include <fmt/format.h>

#include <algorithm>

#include "rmdp/error.hpp"
#include "rmdp/formats/checkers/state_variables.hpp"
#include "rmdp/formats/state_finder.hpp"
#include "rmdp/formats/table/table_cells.hpp"
#include "rmdp/io.hpp"
#include "rmdp/property/evaluator.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace state_sets {
namespace {

using property::Token;

std::vector<std::string_view> parts_of(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t at = 0; at <= text.size();) {
    const std::size_t end = std::min(text.find(separator, at), text.size());
    parts.push_back(trimmed(text.substr(at, end - at)));
    at = end + 1;
  }
  return parts;
}

std::vector<std::string_view> items_of(std::string_view list) {
  std::vector<std::string_view> items =
      parts_of(list, list.find(';') == std::string_view::npos ? ',' : ';');
  if (items.size() > 1 && items.back().empty()) items.pop_back();
  return items;
}

class Parser {
 public:
  Parser(const Model& model, std::string_view text) : model_(model), finder_(model), rest_(text) {}

  std::vector<Index> parse() {
    scan(trimmed(rest_));
    add_tokens_to(rest_.data() + rest_.size());
    tokens_.push_back({.place = place_});
    property::Cursor cursor(tokens_);
    const property::Expression expression = parse_expression(cursor);
    cursor.expect_end();
    return property::Evaluator(scope_, &model_).states(expression);
  }

 private:
  /// A name that holds `|` or `&` is tried whole first.
  void scan(std::string_view text) {
    if (const auto named = by_name(text)) return add_set(text, *named);
    for (const char connective : {'|', '&'}) {
      const std::vector<std::string_view> parts = parts_of(text, connective);
      if (parts.size() == 1) continue;
      for (const std::string_view part : parts) scan(part);
      return;
    }
    scan_operand(trimmed(text.substr(std::min(text.find_first_not_of('!'), text.size()))));
  }

  void scan_operand(std::string_view text) {
    if (const auto named = by_name(text)) return add_set(text, *named);
    if (!first_unknown(text)) return add_set(text, listed_in(text));
    std::string_view core = text.substr(std::min(text.find_first_not_of("!( "), text.size()));
    core = core.substr(0, core.find_last_not_of(") ") + 1);
    // In brackets of their own, numbers are the values of a state's variables.
    const bool is_tuple = text.starts_with('(') && text.ends_with(')');
    if (const auto named = by_name(core); named && (!is_tuple || !finder_.find(core)))
      return add_set(core, *named);
    if (is_expression(core)) return add_tokens_to(text.data() + text.size());
    if (is_tuple) throw InputError(complaint(*first_unknown(text)));
    if (const auto unknown = first_unknown(core)) throw InputError(complaint(*unknown));
    add_set(core, listed_in(core));
  }

  [[nodiscard]] bool is_expression(std::string_view text) const {
    return text.find_first_of("=<>") != std::string_view::npos || text == "true" ||
           text == "false" ||
           std::ranges::count(variables_of(model_), text, &StateVariable::name) > 0;
  }

  /// Splits what is left of the text, up to this point, as in a property.
  void add_tokens_to(const char* end) {
    const std::string_view text = rest_.substr(0, static_cast<std::size_t>(end - rest_.data()));
    std::ranges::move(tokens_of(text, place_), std::back_inserter(tokens_));
    pass(text);
  }

  void add_set(std::string_view name, std::vector<Index> states) {
    add_tokens_to(name.data());
    const std::string quoted = fmt::format("\"{}\"", name);
    tokens_.push_back({Token::Kind::label, quoted, place_});
    scope_.sets[quoted] = std::move(states);
    pass(name);
  }

  void pass(std::string_view text) {
    place_.advance(text);
    rest_.remove_prefix(text.size());
  }

  /// A label, or else one state. PRISM's quotes may stand around it.
  [[nodiscard]] std::optional<std::vector<Index>> by_name(std::string_view text) const {
    if (text.size() > 1 && text.front() == '"' && text.find('"', 1) == text.size() - 1) {
      text = text.substr(1, text.size() - 2);
    }
    const auto label = model_.labels().find(std::string(text));
    if (label != model_.labels().end()) return label->second;
    // StateFinder would take "3,0" for the state 3, as a table with decimal commas means it.
    const std::optional<Index> state = finder_.find(text);
    if (!state || (text.find(',') != std::string_view::npos && !text.starts_with('(') &&
                   to_string(model_.state_label(*state)) != text)) {
      return std::nullopt;
    }
    return std::vector{*state};
  }

  /// The first item of the list that is no state.
  [[nodiscard]] std::optional<std::string_view> first_unknown(std::string_view list) const {
    for (const std::string_view item : items_of(list)) {
      if (!finder_.find(item)) return item;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::vector<Index> listed_in(std::string_view list) const {
    std::vector<Index> states;
    for (const std::string_view item : items_of(list)) states.push_back(*finder_.find(item));
    return states;
  }

  [[nodiscard]] std::string complaint(std::string_view word) const {
    if (word.empty()) return "expected a label or a state, and found nothing";
    if (model_.labels().contains(std::string(word))) {
      return fmt::format("{} is a label, and commas join states; join labels by | or &",
                         cited(word));
    }
    return fmt::format("{}, and has {}", finder_.unknown(word), property::labels_text(model_));
  }

  const Model& model_;
  StateFinder finder_;
  std::string_view rest_;  ///< What has no tokens yet.
  property::Place place_;  ///< Where that starts.
  std::vector<Token> tokens_;
  property::Scope scope_{.takes_constants = false};
};

}  // namespace
}  // namespace state_sets

std::vector<Index> parse_states(const Model& model, std::string_view text) {
  return state_sets::Parser(model, text).parse();
}

}  // namespace rmdp
