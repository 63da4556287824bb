// The labels of a model checker's explicit files. PRISM numbers them in a first line, and lists
// those numbers after each state. Storm declares their names, and lists the names.
//
// A question that uses no label must not fail for a faulty one. So a fault is a notice, and the
// model then has no labels at all.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "rmdp/formats/checkers/checker_lines.hpp"

namespace rmdp {

void read_label_file(const std::filesystem::path& path, Index states, Assembler& model,
                     std::vector<std::string>& notices);

/// From the heading of a .pexp file's labels, up to the next heading.
void read_label_section(CheckerLines& lines, Index states, Assembler& model,
                        std::vector<std::string>& notices);

}  // namespace rmdp
