// Chooses a model's format: by its name when writing, and by its name and content when reading.
#include "rmdp/io.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rmdp/error.hpp"
#include "rmdp/formats/arrays/npz_archive.hpp"
#include "rmdp/formats/model_formats.hpp"
#include "rmdp/formats/table/observed_steps.hpp"
#include "rmdp/formats/text/foreign.hpp"
#include "rmdp/formats/text/output_file.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/ieee.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

bool among(std::string_view extension, std::initializer_list<std::string_view> all) {
  return std::ranges::count(all, extension) > 0;
}

/// A flag that the format would pass over is an error, since the user meant something by it.
void refuse_flags(const InputFile& file, const ReadOptions& options, bool is_explicit,
                  bool arrays) {
  if (!is_explicit && !(options.state_rewards.empty() && options.transition_rewards.empty())) {
    file.fail("--state-rewards and --transition-rewards go only with a .tra file");
  }
  if (!arrays && options.layout) file.fail("--layout goes only with a .npz file");
  if (!arrays && !options.transitions.empty())
    file.fail("--transitions goes only with a .npz file");
}

Model read_observations(InputFile file, const ReadOptions& options,
                        std::vector<std::string>& notices) {
  const char* const is_a_model =
      "this is a model, and not a table of observed steps; to learn from it, give either --samples "
      "N or --counts FILE";
  if (file.is_umb() || is_npz(file) || among(file.extension(), {".json", ".drn", ".tra", ".pexp"}))
    file.fail(is_a_model);
  TextInput input(std::move(file));
  input.require_content();
  if (input.first_character() == '{') input.fail(0, is_a_model);
  Model model = read_csv_model(input, options, notices);
  note_lookalikes(input.name(), model, notices);
  return model;
}

Model read_any_model(InputFile file, const ReadOptions& options,
                     std::vector<std::string>& notices) {
  const std::string extension = file.extension();
  const bool table = among(extension, {".csv", ".tsv"});
  const bool is_explicit = !file.is_umb() && (among(extension, {".tra", ".pexp"}) ||
                                              (!table && opens_as_prism(file.start())));
  refuse_flags(file, options, is_explicit, is_npz(file));
  if (options.observations) return read_observations(std::move(file), options, notices);
  if (file.is_umb()) return read_umb_model(std::move(file), options, notices);
  if (extension == ".umb")
    file.fail("the file is no tar archive with an index.json, as a UMB model is");
  if (among(extension, {".srew", ".trew", ".rew", ".lab", ".sta"})) {
    file.fail("this is a part of a model; name its .tra file");
  }
  if (is_npz(file)) return read_npz_model(file, options, notices);
  TextInput input(std::move(file));
  input.require_content();
  if (is_explicit) return read_explicit_model(input, options, notices);
  const char first = input.first_character();
  const bool json = extension == ".json" || first == '{' || (first == '[' && !table);
  if (extension == ".drn" || (!table && !json && (first == '@' || first == '/'))) {
    return read_drn_model(input, options, notices);
  }
  if (!json) return read_csv_model(input, options, notices);
  if (!options.reward.empty()) input.fail(0, "--reward does not go with a JSON model");
  return read_json_model(input, options, notices);
}

/// Where the work refuses a file that looks like a format which is not read, its error says so too.
template <class Work>
auto with_hint(std::string_view start, std::string_view extension, const Work& work) try {
  return work();
} catch (const InputError& error) {
  const std::optional<std::string> hint = foreign_model(start, extension);
  if (!hint) throw;
  throw InputError(fmt::format("{}. Hint: {}", error.what(), *hint));
}

}  // namespace

Model read_model(const std::filesystem::path& path, const ReadOptions& options,
                 std::vector<std::string>* notices) {
  const StandardRounding rounding;
  std::vector<std::string> unheard;
  std::error_code unknown;
  const std::string named = exists(path, unknown) ? lower_extension(unpacked_name(path)) : "";
  InputFile file = with_hint("", named, [&] { return InputFile(path); });
  const std::string start(file.start());
  const std::string extension = file.extension();
  const auto read = [&] {
    return read_any_model(std::move(file), options, notices != nullptr ? *notices : unheard);
  };
  if (file.is_umb()) return read();
  // The start of a .npz file is that of any zip archive.
  if (is_npz(file) && start.starts_with("PK")) return read();
  if (const std::optional<std::string> cause = foreign_binary(start, extension)) file.fail(*cause);
  return with_hint(start, extension, read);
}

Model parse_model(std::string_view json, const ReadOptions& options,
                  std::vector<std::string>* notices) {
  const StandardRounding rounding;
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
  ModelData::of(model).require_rewards();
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
