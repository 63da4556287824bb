// Labels are matched by their text, so 3 and "3" are one label. While a file is read each label is
// known by a four-byte key, and an integer of up to nine digits is its own key: the usual file
// needs no hashing.
#pragma once

#include <cstdint>
#include <deque>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "rmdp/model.hpp"

namespace rmdp {

/// The integer whose text this is, exactly: "3", but not "3.0", "+3" or "03".
std::optional<std::int64_t> plain_integer(std::string_view text);

/// Also an integer as programs that hold it in a double write it: "3.0", "1e+05", "-0.0".
std::optional<std::int64_t> spelt_integer(std::string_view text);

/// "3,0" for "3" and the reverse, since a table may have read the one as the other; else empty.
std::string other_spelling(std::string_view text);

/// The integer by which an id is ordered, where "007" is a name that comes after "6".
std::optional<std::int64_t> numeric_id(std::string_view text);

/// Whether a spreadsheet would run this name as a formula, or a reader take it for an integer. In
/// a table, such a name follows an apostrophe.
bool needs_text_mark(std::string_view name);

using LabelKey = std::uint32_t;

class LabelKeys {
 public:
  /// The key of an integer that is its own, and kFirstNamed for any other text.
  static LabelKey own_key(std::string_view text) {
    if (text.empty() || text.size() > 9 || (text.front() == '0' && text.size() > 1))
      return kFirstNamed;
    LabelKey value = 0;
    for (const char c : text) {
      const auto digit = static_cast<LabelKey>(c - '0');
      if (digit > 9) return kFirstNamed;
      value = value * 10 + digit;
    }
    return value;
  }
  LabelKey key(std::string_view text) {
    const LabelKey own = own_key(text);
    return own != kFirstNamed ? own : named_key(text);
  }
  /// That of the integer's text.
  LabelKey key(Index integer) {
    return integer < 1'000'000'000 ? integer : named_key(std::to_string(integer));
  }
  [[nodiscard]] std::string text(LabelKey key) const;
  [[nodiscard]] std::optional<std::int64_t> integer(LabelKey key) const {
    return key < kFirstNamed ? std::optional<std::int64_t>(key)
                             : plain_integer(names_[key - kFirstNamed]);
  }
  /// An integer where the text is one.
  [[nodiscard]] Label label(LabelKey key) const;
  /// For messages: an integer as it is, a name in quotes.
  [[nodiscard]] std::string shown(LabelKey key) const;

  static constexpr LabelKey kFirstNamed = LabelKey{1} << 31;

 private:
  LabelKey named_key(std::string_view text);

  std::deque<std::string> names_;
  std::unordered_map<std::string_view, LabelKey> keys_;
};

/// Gives keys the positions 0, 1, 2, … in the order in which they are added.
class KeyPositions {
 public:
  static constexpr Index kAbsent = std::numeric_limits<Index>::max();

  /// Keys below `dense` are held in an array, so it should be in proportion to the input's size.
  explicit KeyPositions(std::size_t dense = 1 << 16) : dense_(dense) {}

  /// False if the key is there already.
  bool add(LabelKey key);
  [[nodiscard]] Index find(LabelKey key) const {
    return key < small_.size() ? small_[key] : find_other(key);
  }
  [[nodiscard]] const std::vector<LabelKey>& keys() const { return keys_; }

 private:
  [[nodiscard]] Index find_other(LabelKey key) const;

  std::size_t dense_;
  std::vector<Index> small_;
  std::vector<Index> named_;
  std::unordered_map<LabelKey, Index> large_;
  std::vector<LabelKey> keys_;
};

/// "state 3", or with a name in quotes.
std::string state_name(const Model& model, Index state);

/// The labels of the first dozen, and how many more there are.
std::string listed_states(const Model& model, const std::vector<Index>& states);

/// The position of the state's action with this text, or else with the integer that it spells.
std::optional<Index> find_action(const Model& model, Index state, std::string_view text);

/// The complaint about an action that find_action() does not know.
std::string no_such_action(const Model& model, Index state, std::string_view text);

/// Such as "state 3, action 'left'".
std::string pair_name(const Model& model, Index state, Index action);

}  // namespace rmdp
