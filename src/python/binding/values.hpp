// Values between Python and the library. Arrays cross by the buffer protocol alone, which is the
// same in every version of NumPy.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <deque>

#include "rmdp/arrays.hpp"
#include "rmdp/solve.hpp"

namespace rmdp::python {

namespace py = pybind11;

/// Of an int or a Fraction.
Rational to_rational(py::handle number);
py::object to_python_fraction(const Rational& x);

/// Bytes that are no UTF-8, as in some names of files, are replaced.
py::str text(const std::string& bytes);
py::list texts(const std::vector<std::string>& all);

double nearest_double(const Rational& x);
/// An entry of `infinite` other than 0 makes an infinity.
std::vector<double> nearest_doubles(const std::vector<Rational>& all,
                                    const std::vector<int>& infinite = {});

/// For numpy.frombuffer.
template <class T>
py::bytearray bytes_of(const std::vector<T>& all) {
  return {reinterpret_cast<const char*>(all.data()), all.size() * sizeof(T)};
}

/// A key that is absent or None leaves the target as it is.
template <class T>
void read_field(const py::dict& fields, const char* key, T& target) {
  if (fields.contains(key) && !fields[key].is_none()) target = fields[key].cast<T>();
}

/// A class whose objects never change, so that each is its own copy.
template <class T>
py::class_<T> immutable_class(py::module_& module, const char* name) {
  py::class_<T> bound(module, name, py::module_local());
  bound.def("__deepcopy__",
            [](const py::object& self, const py::object& /*memo*/) { return self; });
  return bound;
}

/// The same for one that pickles. The oldest protocols need to be told how to make its objects.
template <class T>
py::class_<T> immutable_class(py::module_& module, const char* name, py::tuple (*state)(const T&),
                              T (*from_state)(const py::tuple&)) {
  return immutable_class<T>(module, name)
      .def(py::pickle([state](const T& x) { return state(x); },
                      [from_state](const py::tuple& saved) { return from_state(saved); }))
      .def("__reduce__", [state](const py::object& self) {
        return py::make_tuple(py::module_::import("copyreg").attr("__newobj__"),
                              py::make_tuple(py::type::of(self)), state(self.cast<const T&>()));
      });
}

/// Keeps alive what its arrays look at. It needs the interpreter's lock.
class ArrayViews {
 public:
  /// Of a _core.Array, or None.
  std::optional<Array> view(py::handle array);

 private:
  Array::Entries entries(py::handle source);

  std::deque<py::buffer_info> buffers_;
  std::deque<std::vector<std::string>> texts_;
};

/// An array's numbers, exactly. Those that are not finite are 0 there, and kept as doubles.
struct ExactEntries {
  explicit ExactEntries(const Array& array);

  std::vector<Rational> exact;
  std::vector<double> others;
};

/// From a _core.Policy, or None.
std::optional<Policy> to_policy(py::handle policy);
/// Of its first step.
py::object from_policy(const Policy& policy);
py::list from_changes(const Policy& policy);

Problem to_problem(const py::dict& fields);
/// The fields that a property sets.
py::dict from_property(const Problem& problem);

std::optional<Arithmetic> to_arithmetic(const py::dict& fields);

}  // namespace rmdp::python

template <>
struct pybind11::detail::type_caster<rmdp::Rational> {
  PYBIND11_TYPE_CASTER(rmdp::Rational, const_name("Fraction"));

  bool load(handle source, bool /*convert*/) {
    value = rmdp::python::to_rational(source);
    return true;
  }
  static handle cast(const rmdp::Rational& x, return_value_policy /*policy*/, handle /*parent*/) {
    return rmdp::python::to_python_fraction(x).release();
  }
};
