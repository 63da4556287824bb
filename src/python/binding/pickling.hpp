// Models and results as plain Python values, which `pickle` then stores. A state is whole: what is
// made from it gives the same answers, refusals and JSON. Only the same version of rmdp takes it.
#pragma once

#include "python/binding/values.hpp"

namespace rmdp::python {

py::tuple model_state(const Model& model);
Model model_from_state(const py::tuple& state);

py::tuple result_state(const Result& result);
Result result_from_state(const py::tuple& state);

/// The part of a model's state that lists its variables, or else says why they cannot be read.
py::object variables_state(const Model& model);

}  // namespace rmdp::python
