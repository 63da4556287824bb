// Builds a JSON tree from text. nlohmann-json checks the syntax and reports each token. Its own
// tree is not used, since that would round numbers and keep only one value of a repeated key.
#include <map>
#include <nlohmann/json.hpp>
#include <string_view>
#include <utility>
#include <vector>

#include "json.hpp"
#include "limits.hpp"

namespace verify {
namespace {

// The parser refuses a bare number that overflows its float type, so it gets the widest.
using Parser = nlohmann::basic_json<std::map, std::vector, std::string, bool, long, unsigned long,
                                    long double>;

/// The id of the parser's error for such a number.
constexpr int kNumberOverflow = 406;

/// The parser's message, without its error code before it or its copy of the input after it.
std::string syntax_error(const Parser::exception& error) {
  const std::string message = error.what();
  const std::size_t start = message.find("] ") + 2;
  const std::size_t end = message.find("; last read");
  return message.substr(start, end - start);
}

/// Receives the parser's events, whose names the parser fixes. Each returns true to go on.
class TreeBuilder {
 public:
  explicit TreeBuilder(Json& root) : root_(root) {}

  bool null() { return add(Kind::null); }
  bool boolean(bool value) { return add(Kind::boolean, value ? "true" : "false"); }
  bool number_integer(long value) { return add(Kind::number, std::to_string(value)); }
  bool number_unsigned(unsigned long value) { return add(Kind::number, std::to_string(value)); }
  bool number_float(long double, const std::string& text) { return add(Kind::number, text); }
  bool string(const std::string& text) { return add(Kind::string, text); }
  bool binary(const Parser::binary_t&) { return false; }  // JSON text has no such value.

  bool start_array(std::size_t) { return add(Kind::list); }

  bool end_array() {
    open_.pop_back();
    return true;
  }

  bool start_object(std::size_t) { return add(Kind::object); }

  bool key(const std::string& name) {
    next_key_ = name;
    return true;
  }

  bool end_object() {
    std::set<std::string_view> seen;
    for (const Json& item : open_.back()->children) {
      if (!seen.insert(item.key).second) item.fail("repeated key");
    }
    open_.pop_back();
    return true;
  }

  bool parse_error(std::size_t byte, const std::string&, const Parser::exception& error) {
    if (error.id == kNumberOverflow) {
      root_.fail("byte " + std::to_string(byte) + ": a number this large must be put in a string");
    }
    if (root_.origin == Json::Origin::argument) {
      root_.fail(syntax_error(error) + R"( (expected JSON text, such as '{"discount": 0.9}'))");
    }
    root_.fail(syntax_error(error) + " (only JSON in UTF-8 is read; `rmdp convert` writes it)");
  }

 private:
  using Kind = Json::Kind;

  /// The root at first, and after that a new last child of the innermost open node.
  Json& next_node() {
    if (open_.empty()) return root_;
    Json& parent = *open_.back();
    const std::size_t position = parent.children.size();
    Json& node = parent.children.emplace_back(&parent);
    node.key = parent.kind == Kind::list ? std::to_string(position) : next_key_;
    return node;
  }

  bool add(Kind kind, std::string text = "") {
    Json& node = next_node();
    node.kind = kind;
    node.text = std::move(text);
    if (kind == Kind::list || kind == Kind::object) open_.push_back(&node);
    if (open_.size() > kDeepestNesting) {
      node.fail("nested more than " + std::to_string(kDeepestNesting) + " deep");
    }
    return true;
  }

  Json& root_;
  std::vector<Json*> open_;  ///< The lists and objects not yet closed, outermost first.
  std::string next_key_;
};

}  // namespace

Json::Json(const std::string& document, std::string name, Origin from)
    : key(std::move(name)), origin(from) {
  // The parser would take a zero byte for the end of the text, and ignore what follows.
  const std::size_t zero = document.find('\0');
  if (zero != std::string::npos) {
    fail("byte " + std::to_string(zero + 1) + " is zero: not JSON in UTF-8; try `rmdp convert`");
  }
  TreeBuilder builder(*this);
  if (!Parser::sax_parse(document, &builder)) fail("not JSON");
}

}  // namespace verify
