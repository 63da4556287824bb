// One line of progress on standard error, shown only where that is a terminal.
#pragma once

#include <string>

namespace rmdp::cli {

class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  /// Erases the line.
  ~ProgressLine();

  /// Replaces the line. Callers take turns.
  void show(const std::string& text);

 private:
  bool shown_ = false;
};

}  // namespace rmdp::cli
