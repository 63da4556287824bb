// Making models, and looking into them.
#include <map>

#include "python/binding/module.hpp"
#include "python/binding/pickling.hpp"
#include "python/binding/unlocked.hpp"
#include "python/binding/values.hpp"
#include "rmdp/error.hpp"
#include "rmdp/formats/arrays/axes.hpp"
#include "rmdp/interrupt.hpp"
#include "rmdp/io.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/model/set_names.hpp"

namespace rmdp::python {
namespace models {
namespace {

using namespace py::literals;

std::optional<Layout> to_layout(const py::dict& fields) {
  std::string name;
  read_field(fields, "layout", name);
  if (name.empty()) return std::nullopt;
  return name == "ass" ? Layout::ass : name == "sas" ? Layout::sas : Layout::ssa;
}

std::optional<SetKind> to_set(const py::dict& fields) {
  std::string name;
  read_field(fields, "set", name);
  return set_named(name);
}

py::tuple from_arrays(const py::dict& fields) {
  ArrayViews views;
  Arrays arrays{.transitions = views.view(fields["transitions"]),
                .rewards = views.view(fields["rewards"]).value(),
                .layout = to_layout(fields),
                .radius = views.view(fields["radius"]),
                .lower = views.view(fields["lower"]),
                .upper = views.view(fields["upper"]),
                .terminated = views.view(fields["terminated"]),
                .s_indices = views.view(fields["s_indices"]),
                .a_indices = views.view(fields["a_indices"]),
                .set = to_set(fields)};
  read_field(fields, "labels", arrays.labels);
  read_field(fields, "lists_outcomes", arrays.lists_outcomes);
  read_field(fields, "strict", arrays.strict);
  std::vector<std::string> notices;
  const Model model = unlocked([&] { return model_from_arrays(arrays, &notices); });
  return py::make_tuple(model, texts(notices));
}

py::tuple read(const std::string& path, const py::dict& fields) {
  ReadOptions options{.reward = fields["reward"].cast<std::string>(),
                      .state_rewards = fields["state_rewards"].cast<std::string>(),
                      .transition_rewards = fields["transition_rewards"].cast<std::string>(),
                      .layout = to_layout(fields),
                      .transitions = fields["transitions"].cast<std::string>(),
                      .set = to_set(fields)};
  read_field(fields, "strict", options.strict);
  read_field(fields, "observations", options.observations);
  read_field(fields, "rewards_unused", options.rewards_unused);
  std::vector<std::string> notices;
  const Model model = unlocked([&] { return read_model(path, options, &notices); });
  return py::make_tuple(model, texts(notices));
}

Model with_radii(const Model& model, const py::object& by_row) {
  ArrayViews views;
  const ExactEntries radii(views.view(by_row).value());
  if (std::ranges::any_of(radii.others, [](double x) { return x != 0; }))
    throw InputError("an entry is not a finite number");
  return unlocked([&] { return model.with_radii(radii.exact); });
}

py::list write(const Model& model, const std::string& path) {
  std::vector<std::string> notices;
  run_unlocked([&] { write_model(path, model, &notices); }, {});
  return texts(notices);
}

/// Such a state has one row, which stands in for the actions that it lacks.
bool has_no_actions(const Model& model, Index state) {
  if (model.actions(state) != 1 || model.action_label(state, 0) != Label(-1)) return false;
  const Row row = model.row(state, 0);
  const Transition& move = row.transitions.front();
  return move.next == state && move.probability == 1 && row.reward + move.reward == 0;
}

py::tuple actions(const Model& model) {
  std::vector<Label> labels;
  std::vector<std::int64_t> first_row = {0};
  std::vector<std::int64_t> label_of_row;
  const auto list = [&] {
    std::map<Label, std::size_t> known;
    const auto number_of = [&](const Label& label) {
      const auto [found, is_new] = known.try_emplace(label, labels.size());
      if (is_new) labels.push_back(label);
      return static_cast<std::int64_t>(found->second);
    };
    for (Index s = 0; s < model.states(); ++s) {
      Interruptible::check();
      const bool none = has_no_actions(model, s);
      for (Index a = 0; a < model.actions(s); ++a)
        label_of_row.push_back(none ? -1 : number_of(model.action_label(s, a)));
      first_row.push_back(std::ssize(label_of_row));
    }
  };
  run_unlocked(list, {});
  return py::make_tuple(labels, bytes_of(first_row), bytes_of(label_of_row));
}

/// Exact numbers, or else the doubles nearest to them.
class Column {
 public:
  explicit Column(bool exact) : exact_(exact) {}

  void add(const Rational& x) {
    exact_ ? fractions_.push_back(x) : doubles_.push_back(nearest_double(x));
  }
  [[nodiscard]] py::object to_python() const {
    return exact_ ? py::cast(fractions_) : bytes_of(doubles_);
  }

 private:
  bool exact_;
  std::vector<Rational> fractions_;
  std::vector<double> doubles_;
};

py::dict table(const Model& model, bool exact) {
  std::vector<std::int64_t> lengths;
  std::vector<std::int64_t> next;
  std::map<std::string, Column> columns;
  const auto column = [&](const char* name) -> Column& {
    return columns.emplace(name, exact).first->second;
  };
  Column &expected = column("expected_reward"), &radius = column("radius");
  Column &probability = column("probability"), &reward = column("reward");
  Column &lower = column("lower"), &upper = column("upper");
  bool nature_sees_rewards = false;
  const auto add_row = [&](const Row& row) {
    const bool moves =
        row.transitions.front().interval || (row.radius > 0 && model.support() == Support::nominal);
    Rational mean = row.reward;
    for (const Transition& move : row.transitions) {
      next.push_back(move.next);
      probability.add(move.probability);
      reward.add(row.reward + move.reward);
      lower.add(move.interval ? move.interval->lower : move.probability);
      upper.add(move.interval ? move.interval->upper : move.probability);
      mean += move.probability * move.reward;
      nature_sees_rewards |= moves && move.reward != row.transitions.front().reward;
    }
    lengths.push_back(std::ssize(row.transitions));
    expected.add(mean);
    radius.add(row.radius);
  };
  const auto add_rows = [&] {
    for (Index s = 0; s < model.states(); ++s) {
      Interruptible::check();
      for (Index a = 0; a < model.actions(s); ++a) add_row(model.row(s, a));
    }
  };
  run_unlocked(add_rows, {});
  py::dict numbers;
  for (const auto& [name, filled] : columns) numbers[name.c_str()] = filled.to_python();
  return py::dict("lengths"_a = bytes_of(lengths), "next"_a = bytes_of(next), "numbers"_a = numbers,
                  "nature_sees_rewards"_a = nature_sees_rewards);
}

std::vector<Label> state_labels(const Model& model) {
  std::vector<Label> labels;
  labels.reserve(model.states());
  for (Index s = 0; s < model.states(); ++s) labels.push_back(model.state_label(s));
  return labels;
}

}  // namespace
}  // namespace models

void bind_models(py::module_& module) {
  immutable_class(module, "Model", model_state, model_from_state)
      .def("states", &Model::states)
      .def("pairs", &Model::pairs)
      .def("transitions", &Model::transitions)
      .def("has_intervals", &Model::has_intervals)
      .def("largest_radius", &Model::largest_radius)
      .def("labels", &Model::labels)
      .def("twinned_states", &Model::twinned_states)
      .def("state_labels", models::state_labels)
      .def("actions", models::actions)
      .def("table", models::table)
      .def("parse_states",
           [](const Model& model, const std::string& set) { return parse_states(model, set); })
      .def("is_nominal", [](const Model& model) { return model.support() == Support::nominal; })
      .def("with_support",
           [](const Model& model, bool nominal) {
             return model.with_support(nominal ? Support::nominal : Support::full);
           })
      .def("set", [](const Model& model) { return to_string(model.set()); })
      .def("with_set",
           [](const Model& model, const std::string& name) {
             return model.with_set(set_named(name).value());
           })
      .def("states_support", &ModelData::states_support)
      .def("rescaling",
           [](const Model& model) { return text(ModelData::of(model).notes.rescaling); })
      .def("discount", &Model::discount)
      .def("with_discount", &Model::with_discount)
      .def("with_radius", &Model::with_radius)
      .def("with_radii", models::with_radii)
      .def("variables", variables_state)
      .def("widened",
           [](const Model& model, const Rational& width) {
             return unlocked([&] { return model.widened(width); });
           })
      .def("require_rewards", [](const Model& model) { ModelData::of(model).require_rewards(); })
      .def("to_json", [](const Model& model) { return unlocked([&] { return to_json(model); }); })
      .def("write", models::write);
  module.def("from_arrays", models::from_arrays);
  module.def("only_layout", [](const Shape& shape) -> std::optional<std::string_view> {
    const std::optional<Layout> layout = only_layout(shape);
    return layout ? std::optional(name_of(*layout)) : std::nullopt;
  });
  module.def("read", models::read);
}

}  // namespace rmdp::python
