// --html, for the commands that can write a page to hand on.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "cli/command.hpp"
#include "report/layout/handout.hpp"

namespace rmdp::cli {

Option page_option();

/// The file that --html names. Throws InputError, before any work, if it cannot take a page.
std::optional<std::string> page_file(const Arguments& arguments);

/// Writes the page if one is asked for. Then prints the report, or the JSON.
void hand_out(const Arguments& arguments,
              const std::function<report::Handout(report::Length)>& report,
              const std::function<std::string()>& json);

}  // namespace rmdp::cli
