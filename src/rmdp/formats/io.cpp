// Chooses a model's format: by its name when writing, and by its name and content when reading.
#include "rmdp/io.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rmdp/error.hpp"
#include "rmdp/formats/model_formats.hpp"
#include "rmdp/formats/text/output_file.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

std::string lower_extension(const std::filesystem::path& path) {
  return lower_case(path.extension().string());
}

/// Refuses what lies beside a model checker's explicit model, or comes before it.
void refuse_companion(const std::filesystem::path& path) {
  const auto among = [extension = lower_extension(path)](std::initializer_list<const char*> all) {
    return std::find(all.begin(), all.end(), extension) != all.end();
  };
  if (among({".srew", ".trew", ".rew", ".lab", ".sta"})) {
    throw InputError(path.string() + ": this is a part of a model; name its .tra file");
  }
  if (among({".prism", ".pm", ".nm", ".sm", ".jani"})) {
    throw InputError(path.string() +
                     ": a modelling language is not read; export the model as .tra "
                     "with PRISM, or as .drn with Storm");
  }
}

}  // namespace

Model read_model(const std::filesystem::path& path, const ReadOptions& options,
                 std::vector<std::string>* notices) {
  std::vector<std::string> unheard;
  std::vector<std::string>& told = notices != nullptr ? *notices : unheard;
  const std::string extension = lower_extension(path);
  if (extension != ".tra" &&
      !(options.state_rewards.empty() && options.transition_rewards.empty())) {
    throw InputError(path.string() +
                     ": --state-rewards and --transition-rewards go only with a .tra file");
  }
  refuse_companion(path);
  if (extension == ".npz") return read_npz_model(path, options, told);
  TextInput input(path);
  input.require_content();
  const char first = input.first_character();
  if (extension == ".tra") return read_explicit_model(input, options, told);
  const bool table = extension == ".csv" || extension == ".tsv";
  const bool json = extension == ".json" || first == '{' || (first == '[' && !table);
  if (extension == ".drn" || (!table && !json && (first == '@' || first == '/'))) {
    return read_drn_model(input, options, told);
  }
  if (!options.reward.empty()) input.fail(0, "--reward goes only with a .drn, .tra or .npz file");
  return json ? read_json_model(input, options, told) : read_csv_model(input, options, told);
}

Model parse_model(std::string_view json, const ReadOptions& options,
                  std::vector<std::string>* notices) {
  std::vector<std::string> unheard;
  TextInput input("JSON text", json);
  return read_json_model(input, options, notices != nullptr ? *notices : unheard);
}

void write_model(const std::filesystem::path& path, const Model& model,
                 std::vector<std::string>* notices) {
  const std::string extension = lower_extension(path);
  const bool stream = path == "-" || (extension.empty() && path.string().starts_with("/dev/"));
  if (extension != ".json" && extension != ".csv" && !stream) {
    throw InputError(
        fmt::format("{}: a model's file name must end in .json or .csv", path.string()));
  }
  OutputFile file(path);
  const TextSink sink = [&](std::string_view text) { file.write(text); };
  std::vector<std::string> lost;
  if (extension == ".csv") {
    lost = write_csv_model(model, sink);
  } else {
    write_json_model(model, sink);
  }
  file.commit();
  if (notices == nullptr) return;
  for (const std::string& loss : lost)
    notices->push_back(fmt::format("{}: {}", path.string(), loss));
}

std::string to_json(const Model& model) {
  std::string text;
  write_json_model(model, [&](std::string_view piece) { text += piece; });
  return text;
}

}  // namespace rmdp
