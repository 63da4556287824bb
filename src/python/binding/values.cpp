#include "python/binding/values.hpp"

#include <mpfr.h>

#include <array>
#include <cfloat>
#include <charconv>
#include <cmath>

#include "rmdp/interrupt.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp::python {
namespace values {
namespace {

// Integers cross in base 16, which takes linear time, and in which Python limits no length.
constexpr int kBase = 16;

py::object owned(PyObject* made) {
  if (made == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(made);
}

void set_integer(mpz_ptr target, const py::object& integer) {
  mpz_set_str(target, owned(PyNumber_ToBase(integer.ptr(), kBase)).cast<std::string>().c_str(), 0);
}

py::object python_integer(mpz_srcptr x) {
  if (mpz_fits_slong_p(x) != 0) return py::int_(mpz_get_si(x));
  std::string digits(mpz_sizeinbase(x, kBase) + 2, '\0');
  return owned(PyLong_FromString(mpz_get_str(digits.data(), kBase, x), nullptr, kBase));
}

template <class T>
std::span<const T> span_of(const py::buffer_info& buffer) {
  if (buffer.ndim != 1 || buffer.itemsize != sizeof(T) ||
      (buffer.size > 1 && buffer.strides[0] != sizeof(T))) {
    throw py::type_error("expected a flat and contiguous array");
  }
  return {static_cast<const T*>(buffer.ptr), static_cast<std::size_t>(buffer.size)};
}

template <class Float>
Rational shortest_decimal(Float x) {
  std::array<char, 32> digits = {};
  char* const first = digits.data();
  return parse_number(
      {first, std::to_chars(first, first + digits.size(), x, std::chars_format::scientific).ptr});
}

template <class T>
void add_entry(ExactEntries& entries, const T& x) {
  if constexpr (std::is_same_v<T, std::string>) {
    const bool finite = x != "nan" && x != "inf" && x != "-inf";
    finite ? add_entry(entries, parse_number(x)) : add_entry(entries, std::stod(x));
  } else if constexpr (std::is_floating_point_v<T>) {
    entries.exact.push_back(std::isfinite(x) ? shortest_decimal(x) : 0);
    entries.others.push_back(std::isfinite(x) ? 0 : x);
  } else {
    entries.exact.emplace_back(x);
    entries.others.push_back(0);
  }
}

std::vector<Policy::Choice> to_mix(py::handle mix) {
  std::vector<Policy::Choice> choices;
  for (const auto& [action, probability] : mix.cast<py::dict>())
    choices.push_back({action.cast<Index>(), to_rational(probability)});
  return choices;
}

py::dict from_mix(const std::vector<Policy::Choice>& choices) {
  py::dict mix;
  for (const auto& [action, probability] : choices) mix[py::int_(action)] = probability;
  return mix;
}

std::vector<Policy::Change> to_changes(py::handle list) {
  std::vector<Policy::Change> changes;
  for (const py::handle item : list) {
    const auto [step, state, choice] = item.cast<std::tuple<Index, Index, py::object>>();
    changes.push_back(py::isinstance<py::dict>(choice)
                          ? Policy::Change{step, state, 0, to_mix(choice)}
                          : Policy::Change{step, state, choice.cast<Index>()});
  }
  return changes;
}

}  // namespace
}  // namespace values

Rational to_rational(py::handle number) {
  Rational x;
  values::set_integer(mpq_numref(x.backend().data()), number.attr("numerator"));
  values::set_integer(mpq_denref(x.backend().data()), number.attr("denominator"));
  return x;
}

py::object to_python_fraction(const Rational& x) {
  // Python refuses to print an integer past a limit, which can be set as low as this.
  constexpr std::size_t kPrintableDigits = 640;
  const mpq_srcptr q = x.backend().data();
  const bool is_long = std::max(mpz_sizeinbase(mpq_numref(q), 10),
                                mpz_sizeinbase(mpq_denref(q), 10)) > kPrintableDigits;
  // Never released, since that would come after the interpreter's end.
  static std::array<PyObject*, 2> classes = {};
  PyObject*& fraction = classes[is_long ? 1 : 0];
  if (fraction == nullptr) {
    const py::module_ both = py::module_::import("rmdp._fraction");
    fraction = py::object(both.attr(is_long ? "LongFraction" : "Fraction")).release().ptr();
  }
  return py::handle(fraction)(values::python_integer(mpq_numref(q)),
                              values::python_integer(mpq_denref(q)));
}

py::str text(const std::string& bytes) {
  return values::owned(PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "replace"));
}

py::list texts(const std::vector<std::string>& all) {
  py::list list;
  for (const std::string& bytes : all) list.append(text(bytes));
  return list;
}

double nearest_double(const Rational& x) {
  const mpq_srcptr q = x.backend().data();
  if (mpz_sizeinbase(mpq_numref(q), 2) <= DBL_MANT_DIG &&
      mpz_sizeinbase(mpq_denref(q), 2) <= DBL_MANT_DIG) {
    return mpz_get_d(mpq_numref(q)) / mpz_get_d(mpq_denref(q));
  }
  // Rounding first to an odd last bit keeps the second rounding right, subnormal or not.
  MPFR_DECL_INIT(wide, DBL_MANT_DIG + 2);
  if (mpfr_set_q(wide, q, MPFR_RNDZ) != 0 && mpfr_min_prec(wide) < mpfr_get_prec(wide)) {
    x > 0 ? mpfr_nextabove(wide) : mpfr_nextbelow(wide);
  }
  return mpfr_get_d(wide, MPFR_RNDN);
}

std::vector<double> nearest_doubles(const std::vector<Rational>& all,
                                    const std::vector<int>& infinite) {
  std::vector<double> doubles(all.size());
  for (std::size_t i = 0; i < all.size(); ++i) {
    Interruptible::check();
    const int sign = infinite.empty() ? 0 : infinite[i];
    doubles[i] = sign != 0 ? sign * HUGE_VAL : nearest_double(all[i]);
  }
  return doubles;
}

Array::Entries ArrayViews::entries(py::handle source) {
  if (py::isinstance<py::list>(source)) {
    std::vector<std::string>& spelt = texts_.emplace_back();
    for (const py::handle item : source) {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      spelt.push_back(py::isinstance<py::str>(item) ? item.cast<std::string>()
                                                    : to_fraction(to_rational(item)));
    }
    return std::span<const std::string>(spelt);
  }
  const py::buffer_info& buffer = buffers_.emplace_back(source.cast<py::buffer>().request());
  switch (buffer.format.back()) {
    case 'd':
      return values::span_of<double>(buffer);
    case 'f':
      return values::span_of<float>(buffer);
    case '?':
      return values::span_of<bool>(buffer);
    default:
      return values::span_of<std::int64_t>(buffer);
  }
}

std::optional<Array> ArrayViews::view(py::handle array) {
  if (array.is_none()) return std::nullopt;
  Array seen{array.attr("shape").cast<std::vector<std::size_t>>(), entries(array.attr("entries"))};
  if (const py::object positions = array.attr("positions"); !positions.is_none())
    seen.positions = std::get<std::span<const std::int64_t>>(entries(positions));
  seen.name = array.attr("name").cast<std::string>();
  return seen;
}

ExactEntries::ExactEntries(const Array& array) {
  std::visit(
      [&](auto entries) {
        for (const auto& entry : entries) {
          if (PyErr_CheckSignals() != 0) throw py::error_already_set();
          values::add_entry(*this, entry);
        }
      },
      array.entries);
}

std::optional<Policy> to_policy(py::handle policy) {
  if (policy.is_none()) return std::nullopt;
  if (py::isinstance<py::tuple>(policy)) {
    const auto [first, changes] = policy.cast<std::pair<py::object, py::list>>();
    return to_policy(first).value().with_changes(values::to_changes(changes));
  }
  if (!py::isinstance<py::list>(policy)) {
    const py::buffer_info buffer = policy.cast<py::buffer>().request();
    const auto actions = values::span_of<Index>(buffer);
    return Policy::deterministic({actions.begin(), actions.end()});
  }
  std::vector<std::vector<Policy::Choice>> choices;
  for (const py::handle mix : policy) choices.push_back(values::to_mix(mix));
  return Policy::randomised(std::move(choices));
}

py::object from_policy(const Policy& policy) {
  if (policy.is_deterministic()) return bytes_of(policy.actions());
  py::list choices;
  for (Index s = 0; s < policy.states(); ++s) choices.append(values::from_mix(policy.choices(s)));
  return choices;
}

py::list from_changes(const Policy& policy) {
  py::list changes;
  for (const auto& [step, state, action, mix] : policy.changes()) {
    const py::object choice = mix.empty() ? py::cast(action) : py::object(values::from_mix(mix));
    changes.append(py::make_tuple(step, state, choice));
  }
  return changes;
}

Problem to_problem(const py::dict& fields) {
  Problem problem{.policy = to_policy(fields["policy"])};
  if (fields.contains("discount"))
    problem.discount = fields["discount"].cast<std::optional<Rational>>();
  read_field(fields, "minimize", problem.minimize);
  read_field(fields, "reach", problem.reach);
  read_field(fields, "avoid", problem.avoid);
  read_field(fields, "until", problem.until);
  read_field(fields, "nature_helps", problem.nature_helps);
  read_field(fields, "relative", problem.relative);
  read_field(fields, "horizon", problem.horizon);
  read_field(fields, "arrive", problem.arrive);
  read_field(fields, "stay", problem.stay);
  read_field(fields, "occupy", problem.occupy);
  read_field(fields, "property", problem.property);
  if (fields.contains("threshold")) {
    const auto [relation, bound] = fields["threshold"].cast<std::pair<int, Rational>>();
    problem.threshold = {static_cast<Threshold::Relation>(relation), bound};
  }
  return problem;
}

py::dict from_property(const Problem& problem) {
  using namespace py::literals;
  py::dict fields("discount"_a = Objective(problem).stated_discount(),
                  "minimize"_a = problem.minimize, "nature_helps"_a = problem.nature_helps,
                  "horizon"_a = problem.horizon, "reach"_a = problem.reach,
                  "avoid"_a = problem.avoid, "arrive"_a = problem.arrive, "stay"_a = problem.stay,
                  "occupy"_a = problem.occupy, "property"_a = problem.property);
  if (const std::optional<Threshold>& threshold = problem.threshold)
    fields["threshold"] = py::make_tuple(static_cast<int>(threshold->relation), threshold->bound);
  return fields;
}

std::optional<Arithmetic> to_arithmetic(const py::dict& fields) {
  std::string name;
  read_field(fields, "arith", name);
  for (const Arithmetic arithmetic : {Arithmetic::exact, Arithmetic::mpfr, Arithmetic::binary64}) {
    if (name == to_string(arithmetic)) return arithmetic;
  }
  return std::nullopt;
}

}  // namespace rmdp::python
