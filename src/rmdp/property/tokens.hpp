// The words of a property, each with its place. Splitting never fails: a stray character is a token
// too, so that it spoils only the property that it stands in.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace rmdp::property {

struct Place {
  std::shared_ptr<const std::string> file = nullptr;  ///< Null for text that has no name.
  std::size_t line = 1;
  std::size_t column = 1;  ///< In characters.

  /// Moves past this text.
  void advance(std::string_view text);
  /// Throws an InputError that names the place and the cause.
  [[noreturn]] void fail(std::string_view cause) const;
};

struct Token {
  enum class Kind { word, number, label, symbol, end };

  Kind kind = Kind::end;
  std::string text = {};  ///< As written, so a label has its quotes.
  Place place = {};
  bool follows_blank = false;

  [[nodiscard]] bool is(std::string_view other) const { return text == other; }
  [[nodiscard]] bool is_one_of(std::initializer_list<std::string_view> others) const;
  /// Of a label, without its quotes.
  [[nodiscard]] std::string name() const { return text.substr(1, text.size() - 2); }
};

/// Without blanks and comments. The text starts at `place`.
std::vector<Token> tokens_of(std::string_view text, Place place = {});

/// As written, but on one line and without comments.
std::string text_of(std::span<const Token> tokens);

/// Reads tokens in order. Past the last, it sees a token of the kind `end`.
class Cursor {
 public:
  explicit Cursor(std::span<const Token> tokens);

  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const {
    return ahead < rest_.size() ? rest_[ahead] : end_;
  }
  [[nodiscard]] std::span<const Token> rest() const { return rest_; }
  const Token& take();
  /// Takes the next token if it has this text.
  bool accept(std::string_view text);
  void expect(std::string_view text);
  void expect_end() const;
  /// Refuses the next token: by the name of what it opens, or else as not being the one `expected`.
  [[noreturn]] void refuse(std::string_view expected) const;

 private:
  std::span<const Token> rest_;
  Token end_;
};

/// Throws the InputError for a part of PRISM's or Storm's language that is not ours.
[[noreturn]] void unsupported(const Token& token, std::string_view what,
                              std::string_view advice = {});

/// Whether PRISM keeps this word for an operator, as it does S, Pmax and Rminmax.
bool is_operator_word(const Token& token);
/// Whether it is F, G, X, U or W.
bool is_temporal_word(const Token& token);

}  // namespace rmdp::property
