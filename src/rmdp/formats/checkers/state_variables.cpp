#include "rmdp/formats/checkers/state_variables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "rmdp/error.hpp"
#include "rmdp/formats/checkers/checker_lines.hpp"
#include "rmdp/formats/table/table_cells.hpp"
#include "rmdp/support/wording.hpp"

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

std::optional<std::int64_t> truth_value(std::string_view text) {
  if (text != "true" && text != "false") return std::nullopt;
  return text == "true" ? 1 : 0;
}

std::optional<std::int64_t> value_of(const StateVariable& variable, std::string_view text) {
  return variable.is_boolean ? truth_value(text) : plain_integer(text);
}

std::vector<StateVariable> named_variables(const CheckerLines& lines) {
  const std::vector<std::string> names = items_in(lines.text());
  if (names.empty()) lines.fail("expected the names of the variables, such as (x,y)");
  std::vector<StateVariable> variables;
  std::set<std::string_view> seen;
  for (const std::string& name : names) {
    if (!seen.insert(name).second)
      lines.fail(fmt::format("two variables are called {}", cited(name)));
    variables.emplace_back().name = name;
  }
  return variables;
}

/// A variable's first value shows its type.
void add_values(const CheckerLines& lines, std::string_view list,
                std::vector<StateVariable>& variables) {
  const std::vector<std::string> items = items_in(list);
  if (items.size() != variables.size())
    lines.fail("expected a state and a value for each variable, such as 0:(1,2)");
  for (std::size_t i = 0; i < items.size(); ++i) {
    StateVariable& variable = variables[i];
    if (variable.values.empty()) variable.is_boolean = truth_value(items[i]).has_value();
    const std::optional<std::int64_t> value = value_of(variable, items[i]);
    if (!value) {
      lines.fail(fmt::format("the variable {} must be {}, not {}", cited(variable.name),
                             variable.is_boolean ? "true or false" : "a whole number",
                             cited(items[i])));
    }
    variable.values.push_back(*value);
  }
}

std::vector<StateVariable> read_list(const std::filesystem::path& path, Index states) {
  TextInput input(path);
  CheckerLines lines(input);
  const bool is_part = input.file().extension() == ".pexp";
  while (is_part && lines.next() && lines.text() != "# States") continue;
  while (lines.next() && lines.text().starts_with('#')) continue;
  if (lines.at_end()) return {};
  std::vector<StateVariable> variables = named_variables(lines);
  std::vector<Index> place(states, states);  // of each state in the file
  Index listed = 0;
  while (lines.next() && !(is_part && lines.text().starts_with('#'))) {
    const std::string_view text = lines.text();
    if (text.starts_with('#')) continue;
    const std::size_t colon = std::min(text.find(':'), text.size() - 1);
    add_values(lines, trimmed(text.substr(colon + 1)), variables);
    const Index state = lines.state(trimmed(text.substr(0, colon)), states);
    if (place[state] != states) lines.fail(fmt::format("state {} is repeated", state));
    place[state] = listed++;
  }
  if (listed < states) {
    input.fail(0, fmt::format("the variables of state {} are not listed; is the file cut short?",
                              std::ranges::find(place, states) - place.begin()));
  }
  for (StateVariable& variable : variables) {
    const std::vector<std::int64_t> in_file = variable.values;
    for (Index s = 0; s < states; ++s) variable.values[s] = in_file[place[s]];
  }
  return variables;
}

/// How the state's values compare with those that `other` gives for each variable's position.
template <class Other>
std::strong_ordering compare(const std::vector<StateVariable>& variables, Index state,
                             const Other& other) {
  for (std::size_t i = 0; i < variables.size(); ++i) {
    if (variables[i].values[state] != other(i)) return variables[i].values[state] <=> other(i);
  }
  return std::strong_ordering::equal;
}

}  // namespace
}  // namespace state_variables

std::vector<StateVariable> variables_of(const Model& model) {
  const VariableSource& source = ModelData::of(model).notes.variables;
  return source.read ? source.read(model.states()) : std::vector<StateVariable>();
}

VariableSource listed_variables(const std::filesystem::path& path) {
  if (path.empty()) return {};
  return {path.string(), [path](Index states) { return state_variables::read_list(path, states); }};
}

StateVariables::StateVariables(const Model& model) : variables_(variables_of(model)) {
  if (variables_.empty()) return;
  const auto order = [&](Index a, Index b) {
    return state_variables::compare(variables_, a,
                                    [&](std::size_t i) { return variables_[i].values[b]; });
  };
  order_.resize(model.states());
  std::iota(order_.begin(), order_.end(), Index{0});
  std::ranges::stable_sort(order_, [&](Index a, Index b) { return std::is_lt(order(a, b)); });
  const auto twin =
      std::ranges::adjacent_find(order_, [&](Index a, Index b) { return std::is_eq(order(a, b)); });
  if (twin == order_.end()) return;
  throw InputError(fmt::format("{}: the variables of states {} and {} have the same values",
                               ModelData::of(model).notes.variables.file, twin[0], twin[1]));
}

std::optional<Index> StateVariables::find(std::string_view text) const {
  using namespace state_variables;
  const std::vector<std::string> items = items_in(text);
  if (items.size() != variables_.size()) return std::nullopt;
  std::vector<std::optional<std::int64_t>> values(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    std::string_view item = items[i];
    std::size_t position = i;
    if (const std::size_t sign = item.find('='); sign != std::string_view::npos) {
      const auto named =
          std::ranges::find(variables_, trimmed(item.substr(0, sign)), &StateVariable::name);
      if (named == variables_.end()) return std::nullopt;
      position = static_cast<std::size_t>(named - variables_.begin());
      item = trimmed(item.substr(sign + 1));
    }
    values[position] = value_of(variables_[position], item);
  }
  if (std::ranges::count(values, std::optional<std::int64_t>()) > 0) return std::nullopt;
  const auto order = [&](Index state) {
    return compare(variables_, state, [&](std::size_t i) { return *values[i]; });
  };
  const auto found =
      std::ranges::partition_point(order_, [&](Index state) { return std::is_lt(order(state)); });
  if (found == order_.end() || std::is_neq(order(*found))) return std::nullopt;
  return *found;
}

}  // namespace rmdp
