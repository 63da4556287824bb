// The reader and the writer of each model format. io.cpp chooses among them.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "rmdp/formats/text/text_input.hpp"
#include "rmdp/io.hpp"

namespace rmdp {

Model read_json_model(TextInput& input, const ReadOptions& options,
                      std::vector<std::string>& notices);
Model read_csv_model(TextInput& input, const ReadOptions& options,
                     std::vector<std::string>& notices);
Model read_drn_model(TextInput& input, const ReadOptions& options,
                     std::vector<std::string>& notices);
/// The input's name leads to its reward files.
Model read_explicit_model(TextInput& input, const ReadOptions& options,
                          std::vector<std::string>& notices);
/// Whether this start of a file is PRISM's opening comment.
bool opens_as_prism(std::string_view start);

/// Of a file that is_umb().
Model read_umb_model(InputFile file, const ReadOptions& options, std::vector<std::string>& notices);

Model read_npz_model(InputFile& file, const ReadOptions& options,
                     std::vector<std::string>& notices);

/// Takes a writer's text, a large piece at a time.
using TextSink = std::function<void(std::string_view)>;

void write_json_model(const Model& model, const TextSink& sink);
/// Returns a notice for each thing that CSV cannot hold.
std::vector<std::string> write_csv_model(const Model& model, const TextSink& sink);

}  // namespace rmdp
