#include "cli/progress.hpp"

#include <unistd.h>

#include <cstdio>

namespace rmdp::cli {

ProgressLine::~ProgressLine() {
  if (shown_) std::fputs("\r\033[K", stderr);
}

void ProgressLine::show(const std::string& text) {
  if (isatty(STDERR_FILENO) == 0) return;
  shown_ = true;
  std::fprintf(stderr, "\r%s\033[K", text.c_str());
}

}  // namespace rmdp::cli
