// A state is named by its label. Its position names it too, unless some label could be taken for a
// position.
#include "state_index.hpp"

#include <algorithm>

#include "messages.hpp"

namespace verify {

StateIndex::StateIndex(const Json& states, std::vector<std::string>& labels) : labels_(labels) {
  const bool listed = states.kind == Json::Kind::list;
  for (const Json& item : states.children) {
    const std::size_t s = numbers_.size();
    labels[s] = item.label();
    if (!numbers_.emplace(labels[s], s).second) item.fail("repeated state");
  }
  if (std::ranges::none_of(labels, is_integer)) {
    for (std::size_t s = 0; s < labels.size(); ++s) {
      numbers_.emplace(std::to_string(s), s);
      if (!listed) labels[s] = std::to_string(s);
    }
  }
}

std::size_t StateIndex::find(const std::string& name, const Json& place) {
  const auto found = numbers_.find(name);
  if (found == numbers_.end()) place.fail("unknown state " + quote(name) + "; try `rmdp convert`");
  if (!first_position_ && name != labels_[found->second]) first_position_ = found->second;
  return found->second;
}

}  // namespace verify
