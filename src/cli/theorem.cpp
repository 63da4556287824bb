// rmdp theorem: a result as a Coq file. It judges nothing; scripts/prove has Coq do that.
#include <fmt/format.h>

#include "cli/command.hpp"
#include "cli/model_options.hpp"
#include "report/coq_theorem.hpp"
#include "rmdp/error.hpp"
#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/formats/json/result_reader.hpp"

namespace rmdp::cli {
namespace {

Exit run_theorem(const Arguments& arguments) {
  const std::string path = *arguments.text("RESULT");
  if (path == "-" && arguments.text("MODEL") == "-") {
    throw InputError("MODEL and RESULT cannot both be standard input");
  }
  const Model model = load_model(arguments);
  const ClaimedResult claimed = parse_result(Json::read(path), model);
  const std::string file = report::coq_theorem(claimed.model, claimed.result);
  if (arguments.has("--json")) {
    fmt::print("{{\"coq\": {}}}\n", json_string(file));
  } else {
    fmt::print("{}", file);
  }
  return Exit::done;
}

const bool kTheoremRegistered = register_command(
    {"theorem", "Print a result as a theorem about its model, for Coq to decide",
     "rmdp theorem model.json result.json > claim.v && scripts/prove claim.v",
     join({model_options(),
           {{"RESULT", "FILE", "A result of rmdp solve --json, or - for standard input",
             Option::Times::required}}}),
     run_theorem});

}  // namespace
}  // namespace rmdp::cli
