// The bulk constructor: the caller's arrays are read as those of a file are.
#include <fmt/format.h>

#include <array>
#include <deque>

#include "rmdp/arrays.hpp"
#include "rmdp/error.hpp"
#include "rmdp/formats/arrays/array_model.hpp"
#include "rmdp/formats/arrays/axes.hpp"
#include "rmdp/support/ieee.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {
namespace memory_arrays {
namespace {

class Reader final : public ArrayReader {
 public:
  Reader(const Array& array, const char* role, bool lists_outcomes)
      : ArrayReader(array.name.empty() ? role : array.name),
        array_(array),
        stored_(std::visit([](auto entries) { return entries.size(); }, array.entries)),
        lists_outcomes_(lists_outcomes) {
    shape_ = array.shape;
    for (const std::size_t axis : shape_) {
      if (__builtin_mul_overflow(size_, axis, &size_))
        fail(fmt::format("an array of shape {} is too large", shown_shape(shape_)));
    }
    if (const std::size_t wanted = array.positions ? array.positions->size() : size_;
        stored_ != wanted) {
      fail(fmt::format("there are {} entries for {} positions", stored_, wanted));
    }
    if (array.positions) check_positions(*array.positions);
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::size_t stored() const override { return stored_; }
  [[nodiscard]] bool is_boolean() const override {
    return std::holds_alternative<std::span<const bool>>(array_.entries);
  }
  [[nodiscard]] bool ascends() const override { return !array_.positions; }
  [[nodiscard]] std::size_t position() const override {
    return array_.positions ? static_cast<std::size_t>((*array_.positions)[taken_ - 1])
                            : taken_ - 1;
  }
  [[nodiscard]] std::size_t outcome() const override { return lists_outcomes_ ? taken_ : 0; }
  [[nodiscard]] std::string_view entry() const override { return entry_; }

  /// An outcome that cannot happen still says what it would pay.
  void give_zeros() { gives_zeros_ = true; }

 private:
  void check_positions(std::span<const std::int64_t> positions) const {
    for (const std::int64_t position : positions) {
      if (position >= 0 && static_cast<std::size_t>(position) < size_) continue;
      fail(fmt::format("the position {} lies outside the shape {}", position, shown_shape(shape_)));
    }
    if (lists_outcomes_ ||
        std::ranges::adjacent_find(positions, std::greater_equal()) == positions.end()) {
      return;
    }
    std::vector<std::int64_t> sorted(positions.begin(), positions.end());
    sort_ticking(sorted.begin(), sorted.end());
    if (const auto twice = std::ranges::adjacent_find(sorted); twice != sorted.end()) {
      fail(fmt::format("the entry {} is given twice",
                       shown_index(static_cast<std::size_t>(*twice))));
    }
  }

  bool advance(std::size_t /*most_zeros*/) override {
    return std::visit(
        [&](auto entries) {
          while (taken_ < stored_) {
            tick();
            if (spell(entries[taken_++])) return true;
          }
          return false;
        },
        array_.entries);
  }

  /// False for an entry that is passed over.
  template <class Number>
  bool spell(const Number& x) {
    if (x == 0) {
      entry_ = "0";
      return gives_zeros_;
    }
    char* const first = short_text_.data();
    char* const last = first + short_text_.size();
    if constexpr (std::is_floating_point_v<Number>) {
      entry_ = {first, write_float(first, last, x)};
    } else if constexpr (std::is_integral_v<Number>) {
      entry_ = {first, std::to_chars(first, last, static_cast<std::int64_t>(x)).ptr};
    } else {
      entry_ = long_text_ = to_fraction(x);
    }
    return true;
  }

  bool spell(const std::string& text) {
    entry_ = text;
    if (text == "nan" || text == "inf" || text == "-inf") return true;
    Rational x;
    try {
      x = parse_number(text);
    } catch (const InputError& error) {
      fail(fmt::format("the entry {}: {}", shown_index(position()), error.what()));
    }
    return spell(x);
  }

  const Array& array_;
  std::size_t stored_;
  bool lists_outcomes_;
  bool gives_zeros_ = false;
  std::size_t taken_ = 0;
  std::string_view entry_;
  std::array<char, 32> short_text_ = {};
  std::string long_text_;
};

void require_together(const std::optional<Array>& one, const std::optional<Array>& other,
                      const char* names) {
  if (one.has_value() != other.has_value()) throw InputError(fmt::format("give both {}", names));
}

Model read_in(const Arrays& arrays, std::optional<Layout> layout,
              std::vector<std::string>& notices) {
  const Array& support = arrays.upper ? *arrays.upper : *arrays.transitions;

  std::deque<Reader> readers;
  const auto open = [&](const Array& array, const char* role) -> Reader& {
    const bool outcomes = arrays.lists_outcomes && array.shape == support.shape;
    Reader& reader = readers.emplace_back(array, role, outcomes);
    if (outcomes && !(array.positions && std::ranges::equal(*array.positions, *support.positions)))
      reader.fail("arrays of outcomes must be sparse, and list the same positions");
    return reader;
  };
  const auto open_if = [&](const std::optional<Array>& array, const char* role) {
    return array ? &open(*array, role) : nullptr;
  };
  Reader& transitions = open(support, arrays.upper ? "upper" : "transitions");
  if (arrays.lists_outcomes) transitions.give_zeros();
  return read_array_model(
      {.name = transitions.name(),
       .transitions = transitions,
       .rewards = open(arrays.rewards, "rewards"),
       .packed_bytes = std::nullopt,
       .pair_states = open_if(arrays.s_indices, "s_indices"),
       .pair_actions = open_if(arrays.a_indices, "a_indices"),
       .endings = open_if(arrays.terminated, "terminated"),
       .radii = open_if(arrays.radius, "radius"),
       .lower_ends = open_if(arrays.lower, "lower"),
       .within = arrays.upper ? open_if(arrays.transitions, "transitions") : nullptr,
       .labels = arrays.labels,
       .lists_outcomes = arrays.lists_outcomes},
      {.strict = arrays.strict, .layout = layout, .set = arrays.set}, notices);
}

}  // namespace
}  // namespace memory_arrays

Model model_from_arrays(const Arrays& arrays, std::vector<std::string>* notices) {
  using namespace memory_arrays;
  // Where subnormal numbers are flushed, they would compare equal to 0.
  const StandardRounding rounding;
  require_together(arrays.lower, arrays.upper, "lower and upper");
  require_together(arrays.s_indices, arrays.a_indices, "s_indices and a_indices");
  if (!arrays.transitions && !arrays.upper)
    throw InputError("give the transitions, or lower and upper");
  std::vector<std::string> unheard;
  return in_the_one_layout(arrays.layout, notices != nullptr ? *notices : unheard,
                           std::bind_front(read_in, std::cref(arrays)));
}

}  // namespace rmdp
