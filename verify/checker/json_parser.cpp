// Builds a JSON tree from text, by the grammar of RFC 8259, and refuses everything else.
//
// A streamed list is parsed twice by the same code: once with its document, so that no fault in
// syntax goes unseen, and again when its items are visited. Each item overwrites the one before,
// and so needs no new memory.
#include <array>
#include <charconv>
#include <optional>
#include <utility>

#include "heartbeat.hpp"
#include "json.hpp"
#include "json_library.hpp"
#include "limits.hpp"

namespace verify {
namespace {

class JsonParser {
 public:
  /// The text must have no zero byte, which here marks its end.
  JsonParser(std::string_view text, const Json& root) : text_(text), root_(root) {}

  void read_document(Json& root, Json::Lists lists) {
    take("\xEF\xBB\xBF");  // A byte order mark.
    read_value(root, lists);
    skip_spaces();
    if (at_ != text_.size()) fail_in_syntax();
  }

  /// Reads the list that starts here. Returns its length.
  std::size_t stream_items(const Json& list, const std::function<void(const Json&)>& visit) {
    Json item(&list);
    return read_sequence(list, ']', [&](std::size_t position) {
      Heartbeat::beat();
      number_item(item, position);
      read_value(item, Json::Lists::kept);
      if (visit) visit(item);
    });
  }

 private:
  using Kind = Json::Kind;

  /// Up to here, comparing all pairs of an object's keys is quicker than a set.
  static constexpr std::size_t kFewKeys = 16;
  /// A long double holds every number of this many digits.
  static constexpr std::size_t kDigitsThatFit = 300;

  char peek() const { return at_ < text_.size() ? text_[at_] : '\0'; }

  bool take(char expected) {
    if (peek() != expected) return false;
    ++at_;
    return true;
  }

  bool take(std::string_view word) {
    if (!text_.substr(at_).starts_with(word)) return false;
    at_ += word.size();
    return true;
  }

  template <class Test>
  void skip_while(const Test& test) {
    std::size_t end = at_;
    while (end < text_.size() && test(text_[end])) ++end;
    at_ = end;
  }

  void skip_spaces() {
    skip_while([](char c) { return c == ' ' || c == '\n' || c == '\r' || c == '\t'; });
  }

  void require(char expected) {
    skip_spaces();
    if (!take(expected)) fail_in_syntax();
  }

  void require_digits() {
    const std::size_t start = at_;
    skip_while([](char c) { return c >= '0' && c <= '9'; });
    if (at_ == start) fail_in_syntax();
  }

  std::string_view since(std::size_t start) const { return {text_.data() + start, at_ - start}; }

  [[noreturn]] void fail_in_syntax() const {
    root_.fail(syntax_error(text_) +
               (root_.origin == Json::Origin::argument
                    ? R"( (expected JSON text, such as '{"discount": 0.9}'))"
                    : " (only JSON in UTF-8 is read; `rmdp convert` writes it)"));
  }

  /// Overwrites whatever the node held.
  void read_value(Json& node, Json::Lists lists) {
    skip_spaces();
    const char first = peek();
    if (first == '{' || first == '[') {
      node.text.clear();
      return first == '{' ? read_object(node, lists) : read_list(node, lists);
    }
    if (!node.children.empty()) node.children.clear();
    if (first == '"') {
      node.kind = Kind::string;
      read_string(node.text);
    } else if (first == '-' || (first >= '0' && first <= '9')) {
      node.kind = Kind::number;
      read_number(node.text);
    } else if (take("true") || take("false")) {
      node.kind = Kind::boolean;
      node.text = first == 't' ? "true" : "false";
    } else if (take("null")) {
      node.kind = Kind::null;
      node.text.clear();
    } else {
      fail_in_syntax();
    }
  }

  /// Reads the string whose opening quote is here.
  void read_string(std::string& characters) {
    const std::size_t start = at_++;
    skip_while([](char c) { return c != '"' && c != '\\' && c >= ' ' && c <= '~'; });
    const std::string_view plain = since(start + 1);
    if (take('"')) return overwrite(characters, plain);

    while (!take('"')) {
      take('\\');
      if (at_ == text_.size()) fail_in_syntax();
      ++at_;
    }
    std::optional<std::string> decoded = decoded_string(since(start));
    if (!decoded) fail_in_syntax();
    characters = std::move(*decoded);
  }

  /// One item of a list mostly has the keys of the item before.
  static void overwrite(std::string& characters, std::string_view with) {
    if (same_text(characters, with)) return;
    characters.clear();
    characters.append(with);
  }

  static void number_item(Json& item, std::size_t position) {
    std::array<char, 20> digits{};
    overwrite(
        item.key,
        {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), position).ptr});
  }

  void read_number(std::string& text) {
    const std::size_t start = at_;
    take('-');
    if (!take('0')) require_digits();
    if (take('.')) require_digits();
    bool raised = false;
    if (take('e') || take('E')) {
      raised = !take('-');
      if (raised) take('+');
      require_digits();
    }
    const std::string_view token = since(start);
    if ((raised || token.size() > kDigitsThatFit) && overflows(token)) {
      root_.fail("byte " + std::to_string(at_) + ": a number this large must be put in a string");
    }
    overwrite(text, token == "-0" ? "0" : token);  // As a label, it is the integer 0.
  }

  /// Reads the brackets and commas of a list or an object. Returns the number of items.
  template <class ReadItem>
  std::size_t read_sequence(const Json& node, char closing, const ReadItem& read_item) {
    ++at_;
    if (++depth_ > kDeepestNesting) {
      node.fail("nested more than " + std::to_string(kDeepestNesting) + " deep");
    }
    std::size_t count = 0;
    skip_spaces();
    if (!take(closing)) {
      do {
        read_item(count++);
        skip_spaces();
      } while (take(','));
      require(closing);
    }
    --depth_;
    return count;
  }

  /// Overwrites the children that the node has, and adds or drops the rest.
  template <class ReadChild>
  void read_children(Json& node, char closing, const ReadChild& read_child) {
    auto next = node.children.begin();
    read_sequence(node, closing, [&](std::size_t position) {
      read_child(next == node.children.end() ? node.children.emplace_back(&node) : *next++,
                 position);
    });
    node.children.erase(next, node.children.end());
  }

  void read_list(Json& node, Json::Lists lists) {
    node.kind = Kind::list;
    if (lists == Json::Lists::streamed) {
      const std::size_t start = at_;
      node.streamed_length = stream_items(node, nullptr);
      node.streamed_text = since(start);
      return;
    }
    read_children(node, ']', [&](Json& child, std::size_t position) {
      number_item(child, position);
      read_value(child, lists);
    });
  }

  void read_object(Json& node, Json::Lists lists) {
    node.kind = Kind::object;
    read_children(node, '}', [&](Json& child, std::size_t) {
      skip_spaces();
      if (peek() != '"') fail_in_syntax();
      read_string(child.key);
      require(':');
      read_value(child, lists);
    });
    refuse_repeated_keys(node);
  }

  static void refuse_repeated_keys(const Json& object) {
    if (object.children.size() <= kFewKeys) {
      for (const Json& item : object.children) {
        if (object.find(item.key) != &item) item.fail("repeated key");
      }
      return;
    }
    std::set<std::string_view> seen;
    for (const Json& item : object.children) {
      if (!seen.insert(item.key).second) item.fail("repeated key");
    }
  }

  std::string_view text_;
  const Json& root_;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;  ///< The lists and objects not yet closed.
};

}  // namespace

Json::Json(const std::string& document, std::string name, Origin from, Lists lists)
    : key(std::move(name)), origin(from) {
  const std::size_t zero = document.find('\0');
  if (zero != std::string::npos) {
    fail("byte " + std::to_string(zero + 1) + " is zero: not JSON in UTF-8; try `rmdp convert`");
  }
  JsonParser(document, *this).read_document(*this, lists);
}

void Json::each_item(const std::function<void(const Json&)>& visit) const {
  if (streamed_text.empty()) {
    for (const Json& item : items(Kind::list)) visit(item);
  } else {
    JsonParser(streamed_text, *root).stream_items(*this, visit);
  }
}

}  // namespace verify
