// What lies behind a result, as flat lists that go by row.
#include "rmdp/details.hpp"

#include <cmath>

#include "python/binding/module.hpp"
#include "python/binding/unlocked.hpp"
#include "python/binding/values.hpp"

namespace rmdp::python {
namespace detailing {
namespace {

/// What is no fraction is a float.
py::list exact_q(const Details& found) {
  py::list all;
  for (const std::vector<ActionValue>& own : found.q) {
    for (const ActionValue& q : own) {
      all.append(!q.known          ? py::cast(NAN)
                 : q.infinite != 0 ? py::cast(q.infinite * HUGE_VAL)
                                   : py::cast(q.value));
    }
  }
  return all;
}

py::bytearray nearest_q(const Details& found) {
  std::vector<double> all;
  for (const std::vector<ActionValue>& own : found.q) {
    for (const ActionValue& q : own)
      all.push_back(!q.known          ? NAN
                    : q.infinite != 0 ? q.infinite * HUGE_VAL
                                      : nearest_double(q.value));
  }
  return bytes_of(all);
}

py::list rows(const Details& found, bool exact) {
  py::list all;
  for (const auto& own : found.worst_rows) {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    for (const std::vector<Successor>& row : own) {
      py::dict moves;
      for (const auto& [next, mass] : row)
        moves[py::int_(next)] = exact ? py::cast(mass) : py::cast(nearest_double(mass));
      all.append(moves);
    }
  }
  return all;
}

}  // namespace
}  // namespace detailing

void bind_details(py::module_& module) {
  immutable_class<Details>(module, "Details")
      .def("q", detailing::nearest_q)
      .def("exact_q", detailing::exact_q)
      .def("q_error_bound", [](const Details& found) { return found.q_error_bound; })
      .def("optimal_actions", [](const Details& found) { return found.optimal_actions; })
      .def("worst_rows", detailing::rows);
  module.def("details", [](const Model& model, const Result& result, bool with_rows,
                           std::optional<double> time_limit) {
    return unlocked([&] { return details(model, result, {with_rows, time_limit}); });
  });
}

}  // namespace rmdp::python
