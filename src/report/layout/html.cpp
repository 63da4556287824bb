#include "report/layout/html.hpp"

#include <fmt/format.h>

#include <array>

namespace rmdp::report {
namespace {

constexpr const char* kStyleSheet = R"(
body{font:15px/1.5 system-ui,sans-serif;color:#1c1c1c;background:#fff;max-width:72rem;
 margin:2rem auto;padding:0 1.2rem}
h1,h2,h3{line-height:1.25}h2{margin-top:2.2rem;padding-top:1rem;border-top:1px solid #ddd}
p,ul,dl{max-width:52rem}a{color:#005a8e}
dl{display:grid;grid-template-columns:max-content 1fr;gap:.2rem 1rem}dt{font-weight:600}dd{margin:0}
pre{background:#f6f6f4;padding:.6rem .8rem;overflow-x:auto;font-size:13px}
.wide{overflow-x:auto;margin:.8rem 0}
table{border-collapse:collapse;font-size:14px;font-variant-numeric:tabular-nums}
th,td{padding:.2rem .7rem;text-align:left;vertical-align:top;border-bottom:1px solid #e6e6e6}
th{border-bottom-color:#777}td a,.r{white-space:nowrap}.r{text-align:right}
.good{color:#00664a}.doubtful{color:#8a5a00;font-weight:600}.bad{color:#b32d00;font-weight:700}
figure{display:inline-table;vertical-align:top;margin:.8rem 1rem .8rem 0}
figure>svg{max-width:100%;height:auto}
figcaption{display:table-caption;caption-side:bottom;font-size:13px;color:#555}
details{margin:.5rem 0}summary{cursor:pointer;color:#005a8e}details>:not(summary){margin-left:1rem}
)";

std::string cell_html(const Cell& cell) {
  constexpr std::array kTones = {"", "good", "doubtful", "bad"};
  std::string html = escaped(cell.text);
  if (!cell.link.empty()) html = fmt::format(R"(<a href="{}">{}</a>)", escaped(cell.link), html);
  if (cell.tone == Cell::Tone::plain) return html;
  return fmt::format(R"(<span class="{}">{}</span>)",
                     kTones.at(static_cast<std::size_t>(cell.tone)), html);
}

}  // namespace

std::string escaped(std::string_view text) {
  constexpr std::string_view kSpecial = "&<>\"'";
  constexpr std::array kEntities = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
  std::string safe;
  for (const char c : text) {
    if (const std::size_t at = kSpecial.find(c); at != std::string_view::npos) {
      safe += kEntities.at(at);
    } else {
      // XML has no way to write the other control characters.
      safe += static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t' ? ' ' : c;
    }
  }
  return safe;
}

Page::Page(std::string_view title) : title_(escaped(title)) {}

void Page::heading(std::string_view text, int level, std::string_view fragment) {
  const std::string id = fragment.empty() ? "" : fmt::format(R"( id="{}")", escaped(fragment));
  body_ += fmt::format("<h{0}{1}>{2}</h{0}>\n", level, id, escaped(text));
}

void Page::paragraph(std::string_view text) { body_ += "<p>" + escaped(text) + "</p>\n"; }

void Page::preformatted(std::string_view text) { body_ += "<pre>" + escaped(text) + "</pre>\n"; }

void Page::list(const std::vector<Cell>& items) {
  body_ += "<ul>\n";
  for (const Cell& item : items) body_ += "<li>" + cell_html(item) + "</li>\n";
  body_ += "</ul>\n";
}

void Page::facts(const std::vector<std::vector<std::string>>& rows) {
  body_ += "<dl>\n";
  for (const std::vector<std::string>& row : rows)
    body_ += fmt::format("<dt>{}</dt><dd>{}</dd>\n", escaped(row.at(0)), escaped(row.at(1)));
  body_ += "</dl>\n";
}

void Page::table(const std::vector<std::vector<std::string>>& rows, std::string_view align) {
  std::vector<std::vector<Cell>> cells(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const std::string& text : rows[i]) cells[i].push_back({text});
  }
  table_of_cells(cells, align);
}

void Page::table_of_cells(const std::vector<std::vector<Cell>>& rows, std::string_view align) {
  body_ += "<div class=\"wide\"><table>\n";
  for (std::size_t i = 0; i < rows.size(); ++i) {
    body_ += "<tr>";
    for (std::size_t j = 0; j < rows[i].size(); ++j) {
      const bool right = j < align.size() && align[j] == 'r';
      body_ += fmt::format("<{0}{1}>{2}</{0}>", i == 0 ? "th" : "td", right ? " class=\"r\"" : "",
                           cell_html(rows[i][j]));
    }
    body_ += "</tr>\n";
  }
  body_ += "</table></div>\n";
}

void Page::figure(std::string_view svg, std::string_view caption) {
  body_ += fmt::format("<figure>\n{}{}</figure>\n", svg,
                       caption.empty() ? "" : "<figcaption>" + escaped(caption) + "</figcaption>");
}

void Page::begin_details(std::string_view summary, bool open) {
  body_ +=
      fmt::format("<details{}><summary>{}</summary>\n", open ? " open=\"\"" : "", escaped(summary));
}

void Page::end_details() { body_ += "</details>\n"; }

std::string Page::html() const {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<title>{0}</title>
<style>{1}</style></head>
<body>
<h1>{0}</h1>
{2}</body></html>
)",
                     title_, kStyleSheet, body_);
}

}  // namespace rmdp::report
