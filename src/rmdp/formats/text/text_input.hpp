// The one place that decodes input. Readers see valid UTF-8 with '\n' line ends, a chunk at a
// time, however the file ends its lines. A file is UTF-8 unless a byte-order mark names another
// encoding. Nothing is guessed: bytes that do not fit are refused, with their line.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "rmdp/formats/text/input_file.hpp"

namespace rmdp {

class TextInput {
 public:
  explicit TextInput(InputFile file) : file_(std::move(file)) {}
  /// As for InputFile.
  explicit TextInput(const std::filesystem::path& path) : file_(path) {}
  TextInput(std::string name, std::string_view bytes) : file_(std::move(name), bytes) {}

  /// What is decoded and not yet consumed. It stays valid until the next call of more().
  [[nodiscard]] std::string_view pending() const {
    return {text_.data() + consumed_, text_.size() - consumed_};
  }
  /// Drops the start of pending(), which holds this many line ends.
  void consume(std::size_t bytes, std::size_t line_ends = 0) {
    consumed_ += bytes;
    line_ += line_ends;
  }
  /// Lengthens pending(); false at the end of the input.
  bool more();
  /// Where in pending() the first line end from `from` on is, or else its size at the input's end.
  std::size_t line_end(std::size_t from);
  /// The first character that is not white space, or 0. It is not consumed.
  char first_character();
  /// Refuses an input of nothing but white space.
  void require_content();

  [[nodiscard]] const std::string& name() const { return file_.name(); }
  [[nodiscard]] const InputFile& file() const { return file_; }
  /// The line on which pending() starts, from 1.
  [[nodiscard]] std::size_t line() const { return line_; }
  /// By what factor to grow an array that is full with this many of the input's records. Growing
  /// holds it twice for a moment, so the last growth should come early: once the file has shown its
  /// density, this is enough for all the rest. Room never used costs no memory.
  [[nodiscard]] double growth(std::size_t records) const;
  /// The name, the line unless it is 0, and the cause.
  [[nodiscard]] std::string message(std::size_t line, std::string_view cause) const;
  /// Throws an InputError with that message.
  [[noreturn]] void fail(std::size_t line, std::string_view cause) const;

 private:
  class Decoder;

  void unify_line_ends(std::size_t from);

  InputFile file_;
  std::shared_ptr<Decoder> decoder_;
  bool after_return_ = false;
  std::string text_;
  std::size_t consumed_ = 0;
  std::size_t line_ = 1;
};

}  // namespace rmdp
