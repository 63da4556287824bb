// --html, for the commands that can write a page to hand on.
#pragma once

#include <functional>
#include <string>

#include "cli/command.hpp"
#include "report/layout/handout.hpp"

namespace rmdp::cli {

Option page_option();

/// Call it before any work. Throws InputError if --html names a file that cannot take a page.
void check_page_file(const Arguments& arguments);

/// Writes the page if one is asked for. Then prints the report, or the JSON.
void hand_out(const Arguments& arguments,
              const std::function<report::Handout(report::Length)>& report,
              const std::function<std::string()>& json);

}  // namespace rmdp::cli
