#include "cli/page_option.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "rmdp/formats/text/output_file.hpp"

namespace rmdp::cli {
namespace page_options {
namespace {

std::vector<std::string> input_files(const Arguments& arguments) {
  std::vector<std::string> files;
  for (const char* const name : {"MODEL", "--counts", "--policy"}) {
    for (std::string& file : arguments.all(name)) {
      if (std::ranges::count(files, file) == 0) files.push_back(std::move(file));
    }
  }
  return files;
}

}  // namespace
}  // namespace page_options

Option page_option() {
  return {"--html", "FILE", "Also write the full report as one self-contained page"};
}

void check_page_file(const Arguments& arguments) {
  const std::optional<std::string> page = arguments.text("--html");
  if (!page) return;
  if (is_standard_output(*page))
    throw InputError("--html: standard output has the report; name a file");
  for (const std::string& input : page_options::input_files(arguments)) {
    if (std::error_code absent; std::filesystem::equivalent(*page, input, absent))
      throw InputError(fmt::format("--html: the page would replace the input {}", input));
  }
  check_writable(*page);
}

void hand_out(const Arguments& arguments,
              const std::function<report::Handout(report::Length)>& report,
              const std::function<std::string()>& json) {
  if (const std::optional<std::string> page = arguments.text("--html")) {
    std::vector<std::string> files = page_options::input_files(arguments);
    for (std::string& file : files)
      file = file == "-" ? "standard input" : std::filesystem::path(file).filename().string();
    write_file(*page,
               report(std::max(arguments.length(), report::Length::page))
                   .html(fmt::format("From {}", fmt::join(files, " and ")), notices_so_far()));
  }
  print(arguments.has("--json") ? json() : report(arguments.length()).text());
}

}  // namespace rmdp::cli
