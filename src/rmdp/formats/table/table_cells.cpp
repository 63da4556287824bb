#include "rmdp/formats/table/table_cells.hpp"

#include <algorithm>

#include "rmdp/formats/labels.hpp"
#include "rmdp/support/limits.hpp"

namespace rmdp {
namespace {

/// Splits the usual line, of visible ASCII without quotes; false for any other.
bool split_plain_cells(std::string_view line, char delimiter,
                       std::vector<std::string_view>& cells) {
  std::size_t count = 0;
  const char* start = line.data();
  const char* const end = start + line.size();
  for (const char* at = start;; start = ++at) {
    for (; at != end && *at != delimiter; ++at) {
      if (*at <= '"' || *at >= 0x7F) return false;
    }
    if (count == cells.size()) cells.emplace_back();
    cells[count++] = {start, static_cast<std::size_t>(at - start)};
    if (at == end) break;
  }
  cells.resize(count);
  return true;
}

/// Unquotes the cell whose opening quote is at `at`, and leaves `at` past the closing one.
bool take_quoted(std::string_view line, std::size_t& at, std::string& storage) {
  for (++at; at < line.size(); ++at) {
    if (line[at] == '"' && (++at == line.size() || line[at] != '"')) return true;
    storage += line[at];
  }
  return false;
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  const auto visible = [](char c) { return c > ' ' && c < 0x7F; };
  const auto plain_blank = [](char c) { return c == ' ' || c == '\t'; };
  while (!text.empty() && plain_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && plain_blank(text.back())) text.remove_suffix(1);
  if (text.empty() || (visible(text.front()) && visible(text.back()))) return text;
  constexpr std::string_view kBlanks[] = {" ",      "\t",     "\n",     "\x1A",  "\u00A0",
                                          "\u200B", "\u202F", "\u3000", "\uFEFF"};
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : kBlanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string plain_number(std::string_view cell) {
  std::string text(cell);
  if (text.starts_with(kMinusSign)) text.replace(0, kMinusSign.size(), "-");
  std::ranges::replace(text, ',', '.');
  return text;
}

bool looks_numeric(std::string_view cell) {
  return cell.find_first_of("0123456789") != std::string_view::npos &&
         cell.find_first_not_of("0123456789+-.,/eE") == std::string_view::npos;
}

bool split_cells(std::string_view line, char delimiter, std::vector<std::string_view>& cells,
                 std::string& storage) {
  if (delimiter != ' ' && split_plain_cells(line, delimiter, cells)) return true;
  cells.clear();
  storage.clear();
  if (storage.capacity() < line.size()) storage.reserve(line.size());  // so that views stay valid
  const char other = delimiter == ' ' ? '\t' : delimiter;
  if (delimiter == ' ') line = trimmed(line);
  const auto skip_blanks = [&](std::size_t at) {
    while (at < line.size() && (line[at] == ' ' || (line[at] == '\t' && delimiter != '\t'))) ++at;
    return at;
  };
  const auto cell_end = [&](std::size_t at) {
    while (at < line.size() && line[at] != delimiter && line[at] != other) ++at;
    return at;
  };
  for (std::size_t at = 0, end = 0; at <= line.size(); at = end + 1) {
    at = skip_blanks(at);
    const bool quoted = at < line.size() && line[at] == '"';
    const std::size_t start = storage.size();
    if (quoted && !take_quoted(line, at, storage)) return false;
    end = cell_end(at);
    const std::string_view rest(line.data() + at, end - at);
    const std::string_view cell = quoted ? std::string_view(storage += rest).substr(start) : rest;
    cells.push_back(trimmed(cell));
  }
  return true;
}

std::optional<std::string> text_cell(std::string_view name) {
  // A transition has three names, and their line ends count together.
  const auto line_ends = static_cast<std::size_t>(std::ranges::count(name, '\n'));
  if (name.empty() || trimmed(name) != name || 3 * line_ends >= limits::kCellLines ||
      name.find_first_of(std::string_view("\r\0", 2)) != std::string_view::npos) {
    return std::nullopt;
  }
  if (plain_integer(name)) return std::string(name);
  std::string cell = needs_text_mark(name) ? "'" : "";
  for (const char c : name) cell.append(c == '"' ? 2 : 1, c);
  return name.find_first_of(",;\"\n\t#") == std::string_view::npos ? cell : '"' + cell + '"';
}

}  // namespace rmdp
