// rmdp convert: a model in another format, with the model flags applied.
#include "cli/command.hpp"
#include "cli/model_options.hpp"
#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/formats/text/output_file.hpp"
#include "rmdp/io.hpp"
#include "rmdp/model/data.hpp"

namespace rmdp::cli {
namespace {

Exit run_convert(const Arguments& arguments) {
  const Model model = load_model(arguments);
  const std::string out = *arguments.text("OUT");
  if (std::error_code absent; std::filesystem::equivalent(*arguments.text("MODEL"), out, absent) &&
                              ModelData::of(model).notes.file_has_more) {
    throw InputError(out +
                     ": it has columns, text or transitions of probability 0 that would be lost; "
                     "write to another file");
  }
  std::vector<std::string> notices;
  write_model(out, model, &notices);
  notify(notices);
  if (arguments.has("--json") && !is_standard_output(out)) {
    const JsonObject json = {{"output", out},
                             {"states", model.states()},
                             {"pairs", model.pairs()},
                             {"transitions", model.transitions()}};
    print(json.document());
  }
  return Exit::done;
}

const bool kConvertRegistered = register_command(
    {"convert", "Write a model as JSON or CSV, with the model flags applied",
     "rmdp convert riverswim.csv riverswim.json --radius 0.1 --support nominal",
     join({model_options(),
           {{"OUT", "FILE", "A .json or .csv file, or - for JSON on standard output",
             Option::Times::required}}}),
     run_convert});

}  // namespace
}  // namespace rmdp::cli
