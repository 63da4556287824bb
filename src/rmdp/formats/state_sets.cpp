// A set of states as a user writes it: by its labels, or as a list.
#include <fmt/format.h>

#include "rmdp/error.hpp"
#include "rmdp/formats/state_finder.hpp"
#include "rmdp/formats/table/table_cells.hpp"
#include "rmdp/io.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace state_sets {
namespace {

using Members = std::vector<bool>;

std::vector<std::string_view> parts_of(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t at = 0; at <= text.size();) {
    const std::size_t end = std::min(text.find(separator, at), text.size());
    parts.push_back(trimmed(text.substr(at, end - at)));
    at = end + 1;
  }
  return parts;
}

class Parser {
 public:
  explicit Parser(const Model& model) : model_(model), finder_(model) {}

  /// `|` binds least, then `&`, then `!`. A name that holds one of these is tried whole first.
  [[nodiscard]] Members parse(std::string_view text) const {
    if (const auto named = by_name(text)) return members(*named);
    for (const char connective : {'|', '&'}) {
      const std::vector<std::string_view> parts = parts_of(text, connective);
      if (parts.size() == 1) continue;
      Members all(model_.states(), connective == '&');
      for (const std::string_view part : parts) {
        const Members own = parse(part);
        for (Index s = 0; s < model_.states(); ++s) {
          all[s] = connective == '&' ? all[s] && own[s] : all[s] || own[s];
        }
      }
      return all;
    }
    const std::size_t nots = std::min(text.find_first_not_of('!'), text.size());
    const std::string_view rest = trimmed(text.substr(nots));
    const auto named = by_name(rest);
    Members own = members(named ? *named : listed_in(rest));
    if (nots % 2 == 1) own.flip();
    return own;
  }

 private:
  /// A label, or else one state. PRISM's quotes may stand around it.
  [[nodiscard]] std::optional<std::vector<Index>> by_name(std::string_view text) const {
    if (text.size() > 1 && text.front() == '"' && text.find('"', 1) == text.size() - 1) {
      text = text.substr(1, text.size() - 2);
    }
    const auto label = model_.labels().find(std::string(text));
    if (label != model_.labels().end()) return label->second;
    // StateFinder would take "3,0" for the state 3, as a table with decimal commas means it.
    const std::optional<Index> state = finder_.find(text);
    if (!state || (text.find(',') != std::string_view::npos &&
                   to_string(model_.state_label(*state)) != text)) {
      return std::nullopt;
    }
    return std::vector{*state};
  }

  [[nodiscard]] std::vector<Index> listed_in(std::string_view text) const {
    std::vector<std::string_view> parts =
        parts_of(text, text.find(';') == std::string_view::npos ? ',' : ';');
    if (parts.size() > 1 && parts.back().empty()) parts.pop_back();
    std::vector<Index> states;
    for (const std::string_view part : parts) {
      const std::optional<Index> state = finder_.find(part);
      if (!state) throw InputError(complaint(part));
      states.push_back(*state);
    }
    return states;
  }

  [[nodiscard]] std::string complaint(std::string_view word) const {
    if (word.empty()) return "expected a label or a state, and found nothing";
    if (model_.labels().contains(std::string(word))) {
      return fmt::format("{} is a label, and commas join states; join labels by | or &",
                         cited(word));
    }
    std::vector<std::string_view> names;
    for (const auto& [name, states] : model_.labels()) names.push_back(name);
    return fmt::format(
        "{}, and has {}", finder_.unknown(word),
        names.empty() ? "no labels" : "the labels " + listed(names.size(), [&](std::size_t i) {
                                        return cited(names[i]);
                                      }));
  }

  /// A state's twin stands for "the episode has ended in that state", and so goes with it.
  [[nodiscard]] Members members(const std::vector<Index>& states) const {
    Members inside(model_.states());
    for (const Index s : states) inside[s] = true;
    const ModelData& data = ModelData::of(model_);
    for (Index i = 0; i < data.ended_in.size(); ++i) {
      if (inside[data.ended_in[i]]) inside[data.own_states() + i] = true;
    }
    return inside;
  }

  const Model& model_;
  StateFinder finder_;
};

}  // namespace
}  // namespace state_sets

std::vector<Index> parse_states(const Model& model, std::string_view text) {
  const state_sets::Members inside = state_sets::Parser(model).parse(trimmed(text));
  std::vector<Index> states;
  for (Index s = 0; s < model.states(); ++s) {
    if (inside[s]) states.push_back(s);
  }
  return states;
}

}  // namespace rmdp
