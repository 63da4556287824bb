// The parts of rmdp._core.
#pragma once

#include <pybind11/pybind11.h>

namespace rmdp::python {

void bind_models(pybind11::module_& module);
void bind_details(pybind11::module_& module);
void bind_solving(pybind11::module_& module);
void bind_auditing(pybind11::module_& module);
void bind_learning(pybind11::module_& module);

}  // namespace rmdp::python
