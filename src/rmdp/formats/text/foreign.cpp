#include "rmdp/formats/text/foreign.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

namespace rmdp {
namespace foreign {
namespace {

using namespace std::string_view_literals;

struct Format {
  std::string_view name;
  std::string_view way_out;
  /// Any of these may open the file.
  std::vector<std::string_view> openings;
  /// All of these are near its start, if there are any.
  std::vector<std::string_view> marks = {};
  std::vector<std::string_view> extensions = {};

  [[nodiscard]] bool opens(std::string_view start) const {
    return std::ranges::any_of(openings,
                               [&](std::string_view one) { return start.starts_with(one); });
  }
  [[nodiscard]] bool goes_by(std::string_view extension) const {
    return std::ranges::count(extensions, extension) > 0;
  }
  [[nodiscard]] bool shows_in(std::string_view start) const {
    const auto holds = [&](std::string_view mark) { return start.find(mark) != start.npos; };
    return opens(start) && std::ranges::all_of(marks, holds);
  }
  [[nodiscard]] std::string complaint(std::string_view verb) const {
    return fmt::format("the file {} {}, which is not read; {}", verb, name, way_out);
  }
};

constexpr std::string_view kSaveArrays = "load it in Python, and save the arrays with numpy.savez";
constexpr std::string_view kSaveTable = "save the table as CSV";
constexpr std::string_view kUnpack = "unpack it first, or pack it with gzip or xz";
constexpr std::string_view kExport =
    "export the model with `prism FILE -exportmodel m.pexp`, or with Storm's `--exportbuild m.drn`";
constexpr std::string_view kListTransitions =
    "write a CSV with a line state,action,next_state,probability,reward for each transition";
constexpr std::string_view kFromMatlab =
    "load it with scipy.io.loadmat, and save the arrays with numpy.savez; a model in the toolbox's "
    "(S, S, A) takes --layout ssa";
constexpr std::string_view kZip = "PK\3\4";

/// No text in an encoding that is read opens like these.
const std::vector<Format>& binary_formats() {
  static const std::vector<Format> formats = {
      {"a MATLAB .mat file", kFromMatlab, {"MATLAB 5.0 MAT-file"}, {}, {".mat"}},
      {"a MATLAB 7.3 .mat file",
       "load it with h5py, and save the arrays with numpy.savez",
       {"MATLAB 7.3 MAT-file"}},
      {"Julia's JLD2", kListTransitions, {"HDF5-based Julia Data Format"}},
      {"HDF5 or NetCDF", kSaveArrays, {"\x89HDF", "CDF\1", "CDF\2", "CDF\5"}},
      {"a Python pickle",
       kSaveArrays,
       {"\x80\2", "\x80\3", "\x80\4", "\x80\5"},
       {},
       {".pkl", ".pickle"}},
      {"R's own .rds or .RData",
       "load it in R, and save a data frame with write.csv",
       {"X\n\0\0\0"sv, "RDX2\nX\n", "RDX3\nX\n"},
       {},
       {".rds", ".rdata", ".rda"}},
      {"Parquet", kSaveTable, {"PAR1\x15"}, {}, {".parquet"}},
      {"Arrow or Feather", kSaveTable, {"ARROW1\0"sv, "FEA1\0"sv}, {}, {".feather", ".arrow"}},
      {"an SQLite database", kSaveTable, {"SQLite format 3\0"sv}},
      {"a PDF document", kSaveTable, {"%PDF-"}},
      {"an Excel workbook", kSaveTable, {"\xD0\xCF\x11\xE0"}},
      {"an Excel workbook", kSaveTable, {kZip}, {"xl/"}, {".xlsx", ".xlsm", ".xlsb"}},
      {"an OpenDocument spreadsheet", kSaveTable, {kZip}, {"opendocument"}, {".ods"}},
      {"a PyTorch archive", kSaveArrays, {kZip}, {"data.pkl"}, {".pt", ".pth"}},
      {"a zip archive", "unpack it, or save a workbook as CSV", {kZip}},
      {"compressed with bzip2", kUnpack, {"BZh"}, {"1AY&SY"}},
      {"compressed with Zstandard", kUnpack, {"\x28\xB5\x2F\xFD"}},
      {"a 7-Zip or RAR archive", kUnpack, {"7z\xBC\xAF", "Rar!\x1A"}},
      {"compressed twice",
       kUnpack,
       {"\x1F\x8B",
        "\xFD"
        "7zXZ"}},
      {"one NumPy array", "a model is a .npz file with P and R", {"\x93NUMPY"}}};
  return formats;
}

const std::vector<Format>& text_formats() {
  static const std::vector<Format> formats = {
      {"a pointer of Git LFS",
       "fetch the file itself with `git lfs pull`",
       {"version https://git-lfs"}},
      {"in PRISM's modelling language",
       kExport,
       {""},
       {"module ", "->", "'"},
       {".prism", ".pm", ".nm", ".sm"}},
      {"in the modelling language JANI",
       "export the model with Storm's `--jani FILE --exportbuild m.drn`",
       {"{"},
       {"\"jani-version\""},
       {".jani"}},
      {"PRISM's view of a UMB model as text",
       "export the model as m.umb",
       {"/index.json:"},
       {},
       {".umbt"}},
      {"in Cassandra's POMDP and MDP format",
       kListTransitions,
       {""},
       {"discount:", "states:", "actions:", "values:"},
       {".pomdp"}},
      {"in the planning language RDDL or PDDL",
       kListTransitions,
       {"(define"},
       {},
       {".rddl", ".pddl", ".ppddl"}},
      {"Octave's text format",
       "save it with `save -v7`, load that with scipy.io.loadmat, and save the arrays with "
       "numpy.savez",
       {"# Created by Octave"}},
      {"a Matrix Market matrix", kSaveArrays, {"%%MatrixMarket"}},
      {"a Graphviz drawing", kExport, {"digraph"}},
      {"a web page", "download the raw file", {"<!DOCTYPE html", "<!doctype html", "<html"}},
      {"XML, such as POMDPX", kListTransitions, {"<?xml", "<pomdpx"}},
      {"a Jupyter notebook",
       "run it, and save the arrays with numpy.savez",
       {"{"},
       {"\"cell_type\""}},
      {"Gymnasium's table P as a dictionary",
       "write a CSV with a line state,action,probability,next_state,reward,terminated for each "
       "transition",
       {"{0:{0:[", R"({"0":{"0":[[)"}},
      {"arrays in JSON",
       kSaveArrays,
       {R"({"P":)", R"({"R":)", R"({"Q":)", R"({"transitions":)", "[["}},
      {"a table in JSON", kSaveTable, {R"([{"state":)", R"({"state":{)", R"({"columns":[)"}},
      {"PRISM's export for MATLAB", kExport, {""}, {"=sparse("}},
      {"YAML", "write the model as JSON or CSV", {}, {}, {".yaml", ".yml"}},
      {"a program",
       "run it, and save the model as CSV or with numpy.savez",
       {},
       {},
       {".py", ".m", ".r", ".jl"}}};
  return formats;
}

}  // namespace
}  // namespace foreign

std::optional<std::string> foreign_binary(std::string_view start, std::string_view extension) {
  for (const foreign::Format& format : foreign::binary_formats()) {
    if (format.shows_in(start) || (format.opens(start) && format.goes_by(extension)))
      return format.complaint("is");
  }
  return std::nullopt;
}

std::optional<std::string> foreign_model(std::string_view start, std::string_view extension) {
  std::string dense(start);  // JSON may be indented.
  std::erase_if(dense, [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; });
  for (const auto* formats : {&foreign::binary_formats(), &foreign::text_formats()}) {
    for (const foreign::Format& format : *formats) {
      if (format.shows_in(start) || format.shows_in(dense) || format.goes_by(extension)) {
        return format.complaint("may be");
      }
    }
  }
  return std::nullopt;
}

}  // namespace rmdp
