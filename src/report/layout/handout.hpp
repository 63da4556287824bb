// A short report that reads the same in a terminal and on a page to hand on.
#pragma once

#include <string>
#include <vector>

namespace rmdp::report {

struct Handout {
  using Rows = std::vector<std::vector<std::string>>;

  /// The first row is the header. `align` is as in `columns`.
  struct Table {
    std::string title = {};
    Rows rows = {};
    std::string align = {};
    std::string footnote = {};
  };
  struct Figure {
    std::string svg;
    std::string caption;
  };

  /// The question, in words.
  std::string title = {};
  /// The answer: a name and a text in each row.
  Rows lead = {};
  /// The model, in one line.
  std::string setting = {};
  std::vector<Table> tables = {};
  /// Only a page has these.
  std::vector<Figure> figures = {};

  [[nodiscard]] std::string text() const;
  /// `sources` names the files, and `notices` are those that the terminal gets apart.
  [[nodiscard]] std::string html(const std::string& sources,
                                 const std::vector<std::string>& notices) const;
};

}  // namespace rmdp::report
