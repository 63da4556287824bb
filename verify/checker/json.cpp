// No number passes through floating point: the parser hands over its text, and GMP reads that.
#include "json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <vector>

namespace verify {
namespace {

using Kind = Json::Kind;
// The parser refuses a bare number that overflows its float type, so it gets the widest.
using Parser = nlohmann::basic_json<std::map, std::vector, std::string, bool, long, unsigned long,
                                    long double>;

struct TreeBuilder {
  Json& root;
  std::vector<Json*> open = {};
  std::string next_key = {};

  bool add(Kind kind, std::string text = "") {
    Json& node = open.empty() ? root : open.back()->children.emplace_back(open.back());
    node.kind = kind;
    node.text = std::move(text);
    if (const Json* owner = node.parent)
      node.key = owner->kind == Kind::list ? std::to_string(owner->children.size() - 1) : next_key;
    if (kind == Kind::list || kind == Kind::object) open.push_back(&node);
    if (open.size() > 64) node.fail("nested more than 64 deep");
    return true;
  }
  bool null() { return add(Kind::null); }
  bool boolean(bool value) { return add(Kind::boolean, value ? "true" : "false"); }
  bool number_integer(long value) { return add(Kind::number, std::to_string(value)); }
  bool number_unsigned(unsigned long value) { return add(Kind::number, std::to_string(value)); }
  bool number_float(long double, const std::string& text) { return add(Kind::number, text); }
  bool string(std::string& text) { return add(Kind::string, text); }
  bool binary(Parser::binary_t&) { return false; }
  bool start_array(std::size_t) { return add(Kind::list); }
  bool start_object(std::size_t) { return add(Kind::object); }
  bool key(std::string& name) { return next_key = name, true; }
  bool end_array() { return open.pop_back(), true; }
  bool end_object() {
    std::set<std::string_view> seen;
    for (const Json& item : open.back()->children)
      if (!seen.insert(item.key).second) item.fail("repeated key");
    return end_array();
  }
  bool parse_error(std::size_t byte, const std::string&, const Parser::exception& error) {
    if (error.id == 406)
      root.fail("byte " + std::to_string(byte) + ": a number this large must be put in a string");
    const std::string cause = error.what();
    const std::size_t start = cause.find("] ") + 2;
    root.fail(cause.substr(start, cause.find("; last read") - start) +
              " (only JSON in UTF-8 is read; `rmdp convert` writes it)");
  }
};

bool is_digits(const std::string& text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string::npos;
}

/// Removes a leading sign, and returns it.
int take_sign(std::string& text) {
  const int sign = text.starts_with('-') ? -1 : 1;
  if (sign < 0 || text.starts_with('+')) text.erase(0, 1);
  return sign;
}

/// Cuts the text at the first of `marks`, and returns what followed it, or else `absent`.
std::string take_tail(std::string& text, const char* marks, const char* absent) {
  const std::size_t mark = text.find_first_of(marks);
  if (mark == std::string::npos) return absent;
  std::string tail = text.substr(mark + 1);
  text.resize(mark);
  return tail;
}

}  // namespace

bool is_integer(const std::string& text) { return is_digits(text.substr(text.starts_with('-'))); }

std::string quote(const std::string& text) {
  std::string shown = text.size() > 60 ? text.substr(0, 60) + "..." : text;
  std::ranges::replace_if(
      shown, [](unsigned char c) { return c < ' '; }, '?');
  return '"' + shown + '"';
}

void limit_size(const mpq_class& sum, std::size_t terms) {
  const std::size_t bits = mpz_sizeinbase(sum.get_den_mpz_t(), 2);
  if (bits > std::clamp<std::size_t>((1U << 31) / terms, 1U << 12, 1U << 23))
    throw Failure(Status::undecided, "the denominator of a sum is past the limit");
}

Json::Json(const std::string& document, std::string file) : key(std::move(file)) {
  if (const std::size_t zero = document.find('\0'); zero != std::string::npos)
    fail("byte " + std::to_string(zero + 1) + " is zero: not JSON in UTF-8; try `rmdp convert`");
  TreeBuilder builder{*this};
  if (!Parser::sax_parse(document, &builder)) fail("not JSON");
}

void Json::fail(const std::string& cause, Status status) const {
  std::string place;
  const Json* node = this;
  for (; node->parent; node = node->parent)
    place.insert(0, '[' + (node->parent->kind == Kind::list ? node->key : quote(node->key)) + ']');
  throw Failure(status, node->key + ": " + (place.empty() ? "" : place + ": ") + cause);
}

const std::list<Json>& Json::items(Kind expected) const {
  if (kind != expected) fail(expected == Kind::list ? "expected a list" : "expected an object");
  return children;
}

const Json* Json::find(const std::string& name) const {
  const auto item = std::ranges::find(items(Kind::object), name, &Json::key);
  return item == children.end() ? nullptr : &*item;
}

const Json* Json::given(const std::string& name) const {
  const Json* item = find(name);
  return item && item->kind != Kind::null ? item : nullptr;
}

const Json& Json::at(const std::string& name) const {
  if (const Json* item = find(name)) return *item;
  fail("missing key " + quote(name));
}

void Json::allow_keys(const std::set<std::string>& names) const {
  for (const Json& item : items(Kind::object))
    if (!names.contains(item.key)) item.fail("unknown key");
}

const std::string& Json::one_of(const std::set<std::string>& words) const {
  if (words.contains(text)) return text;
  std::string choices;
  for (const std::string& word : words) choices += (choices.empty() ? "" : " or ") + word;
  fail("expected " + choices);
}

const std::string& Json::label() const {
  if (kind == Kind::string || (kind == Kind::number && is_integer(text))) return text;
  fail("expected an integer or a name; in a model, `rmdp convert` rewrites ids such as 3.0");
}

mpq_class Json::number() const {
  if (text.size() > 1'000'000) fail("a number of more than 1000000 characters");
  std::string digits = text;
  const int sign = take_sign(digits);
  const std::string divisor = take_tail(digits, "/", "1");
  std::string exponent = take_tail(digits, "eE", "0");
  const int exponent_sign = take_sign(exponent);
  const std::string places = take_tail(digits, ".", "");
  if (!is_digits(digits + places) || !is_digits(divisor) || !is_digits(exponent))
    fail("expected a decimal or a fraction, found " + quote(text) + "; try `rmdp convert`");
  const mpz_class magnitude(exponent, 10);
  if (magnitude > 10'000) fail("an exponent beyond 10000");
  if (magnitude > 1000 && ++root->huge > 20'000) fail("more than 20000 exponents beyond 1000");

  const long shift = exponent_sign * magnitude.get_si() - static_cast<long>(places.size());
  mpq_class value(sign * mpz_class(digits + places, 10), mpz_class(divisor, 10));
  if (value.get_den() == 0) fail("a fraction with denominator 0");
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, std::labs(shift));
  (shift < 0 ? value.get_den() : value.get_num()) *= power;
  value.canonicalize();
  return value;
}

}  // namespace verify
