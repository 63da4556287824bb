#include "report/layout/handout.hpp"

#include <fmt/format.h>

#include "report/layout/columns.hpp"
#include "report/layout/html.hpp"

namespace rmdp::report {

std::string Handout::text() const {
  std::string text = fmt::format("{}\n{}\n{}\n", title, columns(lead, "", "  "), setting);
  for (const Table& table : tables) {
    if (&table != &tables.front()) text += "\n" + table.title + "\n";
    text += columns(table.rows, table.align) + table.footnote;
  }
  return text;
}

std::string Handout::html(const std::string& sources,
                          const std::vector<std::string>& notices) const {
  Page page(title);
  page.facts(lead);
  page.paragraph(fmt::format("{}: {}.", sources, setting));
  for (const auto& [svg, caption] : figures) page.figure(svg, caption);
  if (!notices.empty()) {
    page.heading("Notes");
    std::vector<Cell> items;
    items.reserve(notices.size());
    for (const std::string& notice : notices)
      items.push_back(
          {notice, notice.starts_with("warning") ? Cell::Tone::bad : Cell::Tone::plain});
    page.list(items);
  }
  for (const Table& table : tables) {
    page.heading(table.title);
    page.table(table.rows, table.align);
    if (!table.footnote.empty()) page.paragraph(table.footnote);
  }
  return page.html();
}

}  // namespace rmdp::report
