#include "rmdp/formats/umb/umb_numbers.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>

#include "rmdp/error.hpp"
#include "rmdp/formats/arrays/array_reader.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::umb {
namespace umb_numbers {
namespace {

Integer unsigned_integer(std::string_view bytes) {
  Integer value;
  mpz_import(value.backend().data(), bytes.size(), -1, 1, 0, 0, bytes.data());
  return value;
}

Rational rational(std::string_view bytes) {
  const std::size_t half = bytes.size() / 2;
  Integer top = unsigned_integer(bytes.substr(0, half));
  if (static_cast<unsigned char>(bytes[half - 1]) >= 0x80) top -= Integer(1) << (8 * half);
  const Integer bottom = unsigned_integer(bytes.substr(half));
  if (bottom == 0) throw InputError("the denominator is 0");
  return {top, bottom};
}

}  // namespace
}  // namespace umb_numbers

Numbers::Numbers(const Files& files, std::string file, const Json& type, std::string_view noun,
                 std::size_t count, NumberPool& pool)
    : files_(files), pool_(pool), noun_(noun) {
  const Type read(type);
  is_interval_ = read.name.ends_with("-interval");
  const bool is_double = read.name.starts_with("double");
  if (!is_double && !read.name.starts_with("rational")) {
    type.fail(fmt::format("expected doubles, rationals or their intervals, not the type {}",
                          cited(read.name)));
  }
  const std::size_t unit = std::size_t{is_double ? 64U : 128U} * (is_interval_ ? 2 : 1);
  if (read.bits == 0 || read.bits % unit != 0 || (is_double && read.bits != unit)) {
    type.fail(fmt::format("the size of the type {} must be {}{}, not {}", cited(read.name),
                          is_double ? "" : "a positive multiple of ", unit, read.bits));
  }
  items_ = files.items(std::move(file), count, read.bits / 8);
}

CheckerValue Numbers::at(std::size_t i) try {
  if (is_absent()) return {};
  const std::string_view bytes = items_.at(i);
  if (!is_interval_) return {number(bytes)};
  const Packed lower = number(bytes.substr(0, bytes.size() / 2));
  const Packed upper = number(bytes.substr(bytes.size() / 2));
  return pool_.equal(lower, upper) ? CheckerValue{lower} : CheckerValue{lower, upper};
} catch (const InputError& error) {
  throw InputError(message(i, error.what()));
}

std::string Numbers::message(std::size_t i, std::string_view cause) const {
  return files_.message(items_.file, fmt::format("{} {}: {}", noun_, i, cause));
}

Packed Numbers::number(std::string_view bytes) {
  if (bytes.size() > 16) return decode(bytes);
  const std::uint64_t first = little_endian({bytes.data(), 8});
  // No key has a second word of 0, which marks an unused place and is no denominator.
  const std::uint64_t second = bytes.size() == 16 ? little_endian({bytes.data() + 8, 8}) : 1;
  Known& known = known_[((first ^ std::rotl(second, 21)) * 0x9E3779B97F4A7C15) >> 56];
  if (known.first != first || known.second != second || second == 0)
    known = {first, second, decode(bytes)};
  return known.value;
}

Packed Numbers::decode(std::string_view bytes) {
  if (bytes.size() > 8) {
    const Rational x = umb_numbers::rational(bytes);
    pool_.charge(x);
    return pool_.pack(x);
  }
  const auto x = std::bit_cast<double>(little_endian(bytes));
  if (!std::isfinite(x)) throw InputError(fmt::format("{} is not a finite number", x));
  std::array<char, 32> text = {};
  return pool_.parse({text.data(), write_float(text.data(), text.data() + text.size(), x)});
}

}  // namespace rmdp::umb
