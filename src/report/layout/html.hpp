// One self-contained HTML page: it loads nothing and runs no script. Every string given to it is
// plain text and is escaped, except the drawing of a figure.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rmdp::report {

/// Safe as content and as a quoted attribute, in HTML and in XML.
std::string escaped(std::string_view text);

struct Cell {
  enum class Tone { plain, good, doubtful, bad };

  std::string text;
  Tone tone = Tone::plain;
  /// "#fragment" of a heading, or a file beside the page.
  std::string link = {};
};

class Page {
 public:
  /// The title is also the first heading.
  explicit Page(std::string_view title);

  /// Levels start at 2.
  void heading(std::string_view text, int level = 2, std::string_view fragment = "");
  void paragraph(std::string_view text);
  void preformatted(std::string_view text);
  void list(const std::vector<Cell>& items);
  /// A name and a text in each row.
  void facts(const std::vector<std::vector<std::string>>& rows);
  /// The first row is the header. `align` has an 'l' or an 'r' for each column, as in `columns`.
  void table(const std::vector<std::vector<std::string>>& rows, std::string_view align = "");
  void table_of_cells(const std::vector<std::vector<Cell>>& rows, std::string_view align = "");
  /// `svg` comes from plot.hpp. Figures that follow each other stand side by side where they fit.
  void figure(std::string_view svg, std::string_view caption = "");
  /// What is added between these two is folded under the summary.
  void begin_details(std::string_view summary, bool open = false);
  void end_details();

  [[nodiscard]] std::string html() const;

 private:
  std::string title_;
  std::string body_;
};

}  // namespace rmdp::report
