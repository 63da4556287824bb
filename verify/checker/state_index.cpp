// A state is named by its label. Its position names it too, unless some label could be taken for a
// position.
#include "state_index.hpp"

#include <algorithm>
#include <charconv>

#include "messages.hpp"

namespace verify {

StateIndex::StateIndex(const Json& states, std::vector<std::string>& labels) : labels_(labels) {
  if (states.kind != Json::Kind::list) {
    for (std::size_t s = 0; s < labels.size(); ++s) labels[s] = std::to_string(s);
    return;
  }
  std::size_t s = 0;
  states.each_item([&](const Json& item) {
    if (with_label(item.label())) item.fail("repeated state");
    labels[s] = item.label();
    if (at_position(labels[s]) != s) renamed_.emplace(labels[s], s);
    ++s;
  });
  positions_allowed_ = std::ranges::none_of(labels, is_integer);
}

std::size_t StateIndex::find(const std::string& name, const Json& place) {
  if (const std::optional<std::size_t> s = with_label(name)) return *s;
  const std::optional<std::size_t> s = positions_allowed_ ? at_position(name) : std::nullopt;
  if (!s) place.fail("unknown state " + quote(name) + "; try `rmdp convert`");
  if (!first_position_) first_position_ = s;
  return *s;
}

std::optional<std::size_t> StateIndex::at_position(const std::string& name) const {
  if (name.size() > 1 && name.front() == '0') return std::nullopt;
  std::size_t s = 0;
  const char* const end = name.data() + name.size();
  const auto [stop, error] = std::from_chars(name.data(), end, s);
  if (error != std::errc() || stop != end || s >= labels_.size()) return std::nullopt;
  return s;
}

std::optional<std::size_t> StateIndex::with_label(const std::string& name) const {
  const std::optional<std::size_t> s = at_position(name);
  if (s && labels_[*s] == name) return s;
  const auto found = renamed_.find(name);
  if (found == renamed_.end()) return std::nullopt;
  return found->second;
}

}  // namespace verify
