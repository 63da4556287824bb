// A set is a list of states. A requirement may also name labels in the list, or give a formula over
// them. A name that is both means the state in a list, and the label in a formula.
#include "read_set.hpp"

#include <algorithm>
#include <charconv>
#include <string>

#include "limits.hpp"
#include "messages.hpp"

namespace verify {
namespace {

using Members = std::vector<bool>;

/// Reads labels joined by !, & and |, which bind in that order, and by brackets.
class Formula {
 public:
  Formula(const Json& node, const FlatModel& model)
      : node_(node), model_(model), states_(model), rest_(node.text) {}

  Members read() {
    if (std::optional<Members> whole = named(rest_)) return *whole;  // A name may hold any mark.
    Members set = any_of(0);
    skip_spaces();
    if (!rest_.empty()) fail("expected & or |");
    return set;
  }

 private:
  static constexpr std::string_view kSpaces = " \t\r\n";
  static constexpr std::string_view kEndsOfAName = " \t\r\n!&|()\"";

  [[noreturn]] void fail(const std::string& cause) const {
    node_.fail(cause + " at column " + std::to_string(node_.text.size() - rest_.size() + 1));
  }

  void skip_spaces() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(kSpaces), rest_.size()));
  }

  bool take(char mark) {
    skip_spaces();
    if (!rest_.starts_with(mark)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  Members any_of(std::size_t depth) {
    Members set = all_of(depth);
    while (take('|')) {
      for (const std::size_t s : states_where(all_of(depth))) set[s] = true;
    }
    return set;
  }

  Members all_of(std::size_t depth) {
    Members set = operand(depth);
    while (take('&')) {
      for (const std::size_t s : states_where(operand(depth), false)) set[s] = false;
    }
    return set;
  }

  Members operand(std::size_t depth) {
    if (depth > kDeepestNesting) fail("nested too deeply");
    if (take('!')) {
      Members set = operand(depth + 1);
      set.flip();
      return set;
    }
    if (take('(')) {
      Members set = any_of(depth + 1);
      if (!take(')')) fail("expected )");
      return set;
    }
    const bool quoted = take('"');
    const std::string_view name =
        rest_.substr(0, rest_.find_first_of(quoted ? "\"" : kEndsOfAName));
    if (name.empty()) fail("expected a label");
    rest_.remove_prefix(name.size());
    if (quoted && !take('"')) fail("expected a closing quote");
    if (std::optional<Members> set = named(name)) return *set;
    if (quoted || (name != "true" && name != "false"))
      node_.fail("no label or state " + quote(name), Status::rejected);
    Members constant(model_.rows.size(), name == "true");
    return constant;
  }

  std::optional<Members> named(std::string_view name) const {
    if (const NamedSet* set = find_set(model_, name)) return members(model_, set->states);
    if (const std::optional<std::size_t> s = states_.find(name)) return members(model_, {*s});
    return std::nullopt;
  }

  const Json& node_;
  const FlatModel& model_;
  StatesByName states_;
  std::string_view rest_;  ///< What is still to be read.
};

}  // namespace

std::optional<std::size_t> StatesByName::find(std::string_view name) const {
  const std::vector<std::string>& names = model_.labels;
  std::size_t guess = 0;
  std::from_chars(name.data(), name.data() + name.size(), guess);
  if (guess < names.size() && names[guess] == name) return guess;
  if (by_name_.empty()) {
    for (std::size_t s = 0; s < names.size(); ++s) by_name_.emplace(names[s], s);
  }
  const auto found = by_name_.find(name);
  if (found == by_name_.end()) return std::nullopt;
  return found->second;
}

std::size_t StatesByName::at(const Json& name) const {
  const std::optional<std::size_t> s = find(name.label());
  if (!s) name.fail("no state " + quote(name.text), Status::rejected);
  return *s;
}

std::vector<std::size_t> read_set(const Json& node, const FlatModel& model, SetsBy by) {
  const bool labels = by == SetsBy::states_or_labels;
  if (labels && node.kind == Json::Kind::string) return states_where(Formula(node, model).read());
  const StatesByName states(model);
  Members set(model.rows.size());
  node.each_item([&](const Json& item) {
    const NamedSet* named =
        labels && !states.find(item.label()) ? find_set(model, item.text) : nullptr;
    if (!named) {
      set[states.at(item)] = true;
      return;
    }
    for (const std::size_t s : named->states) set[s] = true;
  });
  return states_where(set);
}

}  // namespace verify
