// rmdp._core, on which the Python package stands. Its arguments come checked, and _core.pyi has
// their types.
#include "python/binding/module.hpp"

#include "python/binding/memory.hpp"
#include "python/binding/values.hpp"
#include "rmdp/error.hpp"

namespace rmdp::python {
namespace {

/// The package words the exception, since a message may name flags.
void raise_as(const char* maker, const std::exception& error) {
  const py::object raised = py::module_::import("rmdp._errors").attr(maker)(text(error.what()));
  PyErr_SetObject(py::type::of(raised).ptr(), raised.ptr());
}

void translate(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    raise_as("input_error", error);
  } catch (const LimitError& error) {
    raise_as("limit_error", error);
  }
}

}  // namespace
}  // namespace rmdp::python

PYBIND11_MODULE(_core, module) {
  using namespace rmdp::python;
  let_numbers_use_the_reserve();
  py::register_local_exception_translator(translate);
  module.attr("version") = RMDP_VERSION;
  module.def("parse_number", [](const std::string& number) { return rmdp::parse_number(number); });
  bind_models(module);
  bind_solving(module);
  bind_details(module);
  bind_auditing(module);
  bind_learning(module);
}
