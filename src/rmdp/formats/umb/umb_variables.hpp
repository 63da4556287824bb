// The states' variables in a UMB model, which packs each state's values into a string of bits. They
// stay packed until they are asked for. Only integers and Booleans that every state has are given.
#pragma once

#include "rmdp/formats/umb/umb_archive.hpp"
#include "rmdp/model/reader_notes.hpp"

namespace rmdp::umb {

/// Takes their files. No source if the model has no variables.
VariableSource take_variables(Files& files, std::size_t states);

}  // namespace rmdp::umb
