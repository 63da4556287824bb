#include "rmdp/formats/umb/umb_variables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <memory>
#include <set>

#include "rmdp/error.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/tick.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::umb {
namespace umb_variables {
namespace {

constexpr const char* kValues = "valuations/states/valuations.bin";
constexpr const char* kClasses = "valuations/states/valuation-to-class.bin";

struct Field {
  std::size_t variable = 0;
  std::size_t start = 0;  ///< In bits.
  std::size_t bits = 0;
  bool is_signed = false;
  bool is_optional = false;  ///< The bit before it then says whether it has a value.
  std::int64_t offset = 0;
};

/// How the states of one class are packed.
struct Layout {
  std::vector<Field> fields;
  std::size_t bytes = 0;
};

/// At most 64 bits, from the least significant.
std::uint64_t bits_at(std::string_view bytes, std::size_t start, std::size_t count) {
  if (count == 0) return 0;
  const std::size_t shift = start % 8;
  std::uint64_t value = little_endian(bytes.substr(start / 8, 8)) >> shift;
  if (shift + count > 64) value |= little_endian(bytes.substr(start / 8 + 8, 1)) << (64 - shift);
  return value << (64 - count) >> (64 - count);
}

/// Empty if it does not fit.
std::optional<std::int64_t> integer_at(std::string_view bytes, const Field& field) {
  const std::uint64_t bits = bits_at(bytes, field.start, field.bits);
  std::int64_t value = 0;
  const std::size_t unused = (64 - field.bits) % 64;
  const bool overflows =
      field.is_signed ? __builtin_add_overflow(static_cast<std::int64_t>(bits << unused) >> unused,
                                               field.offset, &value)
                      : __builtin_add_overflow(bits, field.offset, &value);
  return overflows ? std::nullopt : std::optional(value);
}

class Valuations {
 public:
  Valuations(Files& files, const Json& classes, std::size_t states)
      : place_(files.message(kValues, "")), most_values_(files.most_unpacked_bits()) {
    for (const Json& one : classes.items()) add_layout(one.at("variables"));
    const Items class_of = files.items(kClasses, states, 4);
    std::size_t bytes = 0;
    for (std::size_t s = 0; s < states; ++s) {
      if (class_of.word(s) >= layouts_.size()) {
        files.fail(kClasses, fmt::format("state {} is of class {}, but the index describes {}", s,
                                         class_of.word(s), layouts_.size()));
      }
      bytes += layouts_[class_of.word(s)].bytes;
    }
    classes_ = files.take(kClasses);
    values_ = files.take(kValues);
    if (values_.size() != bytes) {
      files.fail(kValues, fmt::format("it has {}, but the index calls for {}",
                                      counted(values_.size(), "byte"), bytes));
    }
  }

  [[nodiscard]] std::vector<StateVariable> unpack(Index states) const {
    if (variables_.size() * states > most_values_) {
      throw InputError(place_ + fmt::format("the variables are past the limit of {} values for a "
                                            "file of its size",
                                            most_values_));
    }
    std::vector<StateVariable> variables = variables_;
    for (StateVariable& variable : variables) variable.values.reserve(states);
    const Items class_of = {kClasses, classes_, 4};
    std::string_view rest = values_;
    for (Index s = 0; s < states; ++s) {
      tick();
      const Layout& layout = layouts_[class_of.word(s)];
      for (const Field& field : layout.fields) {
        if (field.is_optional && bits_at(rest, field.start - 1, 1) == 0) continue;
        StateVariable& variable = variables[field.variable];
        const std::optional<std::int64_t> value =
            variable.is_boolean ? std::int64_t{bits_at(rest, field.start, field.bits) != 0}
                                : integer_at(rest, field);
        if (!value) {
          throw InputError(place_ + fmt::format("state {}: the value of {} does not fit in 64 bits",
                                                s, cited(variable.name)));
        }
        variable.values.push_back(*value);
      }
      rest.remove_prefix(layout.bytes);
    }
    std::erase_if(variables, [&](const StateVariable& one) { return one.values.size() < states; });
    return variables;
  }

 private:
  void add_layout(const Json& entries) {
    Layout& layout = layouts_.emplace_back();
    std::set<std::string_view> names;
    std::size_t bits = 0;
    for (const Json& entry : entries.items()) {
      if (const Json* const padding = member(entry, "padding")) {
        bits += whole_number(*padding, limits::kUmbValueBits);
        continue;
      }
      const std::string& name = entry.at("name").text();
      if (!names.insert(name).second)
        entry.fail(fmt::format("two variables are called {}", cited(name)));
      const Type type(entry.at("type"));
      const Json* const optional = member(entry, "is-optional");
      const bool is_optional = optional != nullptr && optional->dump() == "true";
      const std::size_t start = bits + (is_optional ? 1 : 0);
      bits = start + type.bits;
      if (type.bits > 64 || (type.name != "bool" && type.name != "int" && type.name != "uint"))
        continue;
      layout.fields.push_back({position_of(entry, name, type.name == "bool"), start, type.bits,
                               type.name == "int", is_optional, offset_of(entry)});
    }
    if (bits % 8 != 0)
      entries.fail(fmt::format("the variables take {} bits, which is no multiple of 8", bits));
    layout.bytes = bits / 8;
  }

  std::size_t position_of(const Json& entry, const std::string& name, bool is_boolean) {
    const auto [known, is_new] = positions_.try_emplace(name, variables_.size());
    if (is_new) variables_.push_back({name, is_boolean, {}});
    if (variables_[known->second].is_boolean != is_boolean)
      entry.fail(fmt::format("the variable {} is both a Boolean and an integer", cited(name)));
    return known->second;
  }

  static std::int64_t offset_of(const Json& entry) {
    const Json* const offset = member(entry, "offset");
    if (offset == nullptr) return 0;
    const std::optional<std::int64_t> value = plain_integer(offset->text());
    if (!value) offset->fail("expected a whole number that fits in 64 bits");
    return *value;
  }

  std::string place_;  ///< Opens a message.
  std::size_t most_values_;
  std::vector<StateVariable> variables_;  ///< Without their values.
  std::map<std::string, std::size_t> positions_;
  std::vector<Layout> layouts_;
  std::string classes_;
  std::string values_;
};

}  // namespace
}  // namespace umb_variables

VariableSource take_variables(Files& files, std::size_t states) {
  const Json* const all = member(files.index(), "valuations");
  const Json* const described = all != nullptr ? member(*all, "states") : nullptr;
  if (described == nullptr) return {};
  const auto packed =
      std::make_shared<const umb_variables::Valuations>(files, described->at("classes"), states);
  return {files.name(), [packed](Index count) { return packed->unpack(count); }};
}

}  // namespace rmdp::umb
