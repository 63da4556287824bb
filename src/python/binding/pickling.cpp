// `members` names every member of a struct in a structured binding. So a member that is added
// elsewhere stops the build here, and cannot be left out of a pickle.
#include "python/binding/pickling.hpp"

#include <bit>
#include <cstring>

#include "rmdp/error.hpp"
#include "rmdp/model/data.hpp"

namespace rmdp::python {
namespace pickling {
namespace {

#define RMDP_MEMBERS(Type, ...)   \
  auto members(Type& whole) {     \
    auto& [__VA_ARGS__] = whole;  \
    return std::tie(__VA_ARGS__); \
  }

RMDP_MEMBERS(ModelData, numbers, support, set, support_is_stated, state_labels, first_row,
             action_labels, action, reward, radius, first_entry, target, weight, upper,
             transition_reward, labels, widening, radii_are_replaced, terminal_rows, ending_rows,
             ended_in, notes)
RMDP_MEMBERS(ReaderNotes, choice_names, choice_texts, rescaling, crossed_rows, support_doubt,
             reward_doubt, rows_with_zero_lines, file_has_more, variables, reward_name,
             reward_number, rows_without_next, state_with_lost_reward, observed, unleft_states)
RMDP_MEMBERS(ReaderNotes::Observed, rewards, has_random_rewards)
RMDP_MEMBERS(Bounds, lower, upper)
RMDP_MEMBERS(ReaderNotes::CrossedRow, row, sum, ends)
RMDP_MEMBERS(StateVariable, name, is_boolean, values)
RMDP_MEMBERS(Result, problem, arithmetic, value, bias, span, policy, error_bound, policy_loss_bound,
             places, witness, complete, notices, infinite, bias_bounds, verdict)
RMDP_MEMBERS(Problem, discount, minimize, policy, reach, avoid, until, nature_helps, relative,
             horizon, arrive, stay, occupy, threshold, property)
RMDP_MEMBERS(Threshold, relation, bound)
RMDP_MEMBERS(Witness, lower, upper, bits)
RMDP_MEMBERS(Witness::Triple, gain, bias, slope, rank)
RMDP_MEMBERS(BiasBounds, anchor, lower, upper)
RMDP_MEMBERS(Policy::Choice, action, probability)
RMDP_MEMBERS(Policy::Change, step, state, action, mix)

#undef RMDP_MEMBERS

auto members(NumberPool& pool) { return pool.members(); }

/// Its variables are saved apart, since they are read on demand.
auto members(VariableSource& source) { return std::tie(source.file); }

template <class First, class Second>
auto members(std::pair<First, Second>& pair) {
  return std::tie(pair.first, pair.second);
}

template <class T, template <class...> class Template>
constexpr bool kIs = false;
template <template <class...> class Template, class... Parts>
constexpr bool kIs<Template<Parts...>, Template> = true;

template <class Map>
using Entries = std::vector<std::pair<typename Map::key_type, typename Map::mapped_type>>;

/// A list of these is saved as its bytes. They have no padding, so equal lists pickle alike.
template <class T>
concept Plain = std::has_unique_object_representations_v<T>;

/// Nothing is changed. The reference is not const, so that `members` serves both ways.
template <class T>
py::object saved(T& x);

template <class T>
T loaded(py::handle state);

template <class T>
py::object saved_copy(T x) {
  return saved(x);
}

template <Plain T>
py::bytes saved_bytes(const std::vector<T>& items) {
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(T)};
}

template <Plain T>
std::vector<T> loaded_bytes(py::handle state) {
  const auto bytes = state.cast<std::string_view>();
  std::vector<T> items(bytes.size() / sizeof(T));
  if (!items.empty())
    std::memcpy(static_cast<void*>(items.data()), bytes.data(), items.size() * sizeof(T));
  return items;
}

/// In base 16, which takes linear time.
py::bytes saved_number(const Rational& x) {
  const mpq_srcptr q = x.backend().data();
  std::string text(mpz_sizeinbase(mpq_numref(q), 16) + mpz_sizeinbase(mpq_denref(q), 16) + 3, '\0');
  return mpq_get_str(text.data(), 16, q);
}

Rational loaded_number(py::handle state) {
  Rational x;
  mpq_set_str(x.backend().data(), state.cast<std::string>().c_str(), 16);
  return x;
}

using Mixes = std::vector<std::vector<Policy::Choice>>;

py::tuple saved_policy(const Policy& policy) {
  Mixes mixes(policy.is_deterministic() ? 0 : policy.states());
  for (Index s = 0; s < mixes.size(); ++s) mixes[s] = policy.choices(s);
  return py::make_tuple(saved_copy(policy.actions()), saved(mixes), saved_copy(policy.changes()));
}

Policy loaded_policy(const py::tuple& state) {
  auto mixes = loaded<Mixes>(state[1]);
  const Policy first = mixes.empty() ? Policy::deterministic(loaded<std::vector<Index>>(state[0]))
                                     : Policy::randomised(std::move(mixes));
  return first.with_changes(loaded<std::vector<Policy::Change>>(state[2]));
}

template <class T>
py::object saved(T& x) {
  if constexpr (std::is_same_v<T, Rational>) {
    return saved_number(x);
  } else if constexpr (std::is_same_v<T, Policy>) {
    return saved_policy(x);
  } else if constexpr (std::is_same_v<T, std::string>) {
    return py::bytes(x);
  } else if constexpr (std::is_same_v<T, Label>) {
    const auto* const name = std::get_if<std::string>(&x);
    return name != nullptr ? py::bytes(*name) : py::cast(x);
  } else if constexpr (kIs<T, std::map>) {
    return saved_copy(Entries<T>(x.begin(), x.end()));
  } else if constexpr (kIs<T, std::optional>) {
    return x ? saved(*x) : py::none();
  } else if constexpr (kIs<T, std::vector>) {
    if constexpr (Plain<typename T::value_type>) {
      return saved_bytes(x);
    } else {
      py::list items;
      for (auto& item : x) items.append(saved(item));
      return items;
    }
  } else if constexpr (std::is_enum_v<T>) {
    return py::int_(static_cast<int>(x));
  } else if constexpr (std::is_same_v<T, Packed>) {
    return py::int_(std::bit_cast<std::int64_t>(x));
  } else if constexpr (std::is_integral_v<T>) {
    return py::cast(x);
  } else {
    return std::apply([](auto&... member) { return py::make_tuple(saved(member)...); }, members(x));
  }
}

template <class T>
T loaded(py::handle state) {
  if constexpr (std::is_same_v<T, Rational>) {
    return loaded_number(state);
  } else if constexpr (std::is_same_v<T, Policy>) {
    return loaded_policy(state.cast<py::tuple>());
  } else if constexpr (std::is_integral_v<T> || std::is_same_v<T, std::string> ||
                       std::is_same_v<T, Label>) {
    return state.cast<T>();
  } else if constexpr (kIs<T, std::map>) {
    const auto entries = loaded<Entries<T>>(state);
    return {entries.begin(), entries.end()};
  } else if constexpr (kIs<T, std::optional>) {
    return state.is_none() ? T() : T(loaded<typename T::value_type>(state));
  } else if constexpr (kIs<T, std::vector>) {
    if constexpr (Plain<typename T::value_type>) {
      return loaded_bytes<typename T::value_type>(state);
    } else {
      T items;
      for (const py::handle item : state) items.push_back(loaded<typename T::value_type>(item));
      return items;
    }
  } else if constexpr (std::is_enum_v<T>) {
    return static_cast<T>(state.cast<int>());
  } else if constexpr (std::is_same_v<T, Packed>) {
    return std::bit_cast<Packed>(state.cast<std::int64_t>());
  } else {
    T whole;
    const auto parts = state.cast<py::tuple>();
    std::size_t at = 0;
    const auto fill = [&]<class... Members>(Members&... member) {
      ((member = loaded<Members>(parts[at++])), ...);
    };
    std::apply(fill, members(whole));
    return whole;
  }
}

void require_this_version(const py::tuple& state) {
  const auto version = state[0].cast<std::string>();
  if (version == RMDP_VERSION) return;
  throw InputError("the pickle was made by version " + version +
                   " of rmdp, and this is " RMDP_VERSION
                   "; between versions, use model.write and result.to_json");
}

decltype(VariableSource::read) loaded_variables(py::handle state) {
  using Variables = std::vector<StateVariable>;
  if (state.is_none()) return {};
  if (py::isinstance<py::bytes>(state))
    return [cause = state.cast<std::string>()](Index) -> Variables { throw InputError(cause); };
  return
      [all = std::make_shared<const Variables>(loaded<Variables>(state))](Index) { return *all; };
}

}  // namespace
}  // namespace pickling

py::object variables_state(const Model& model) try {
  const VariableSource& source = ModelData::of(model).notes.variables;
  return source.read ? pickling::saved_copy(source.read(model.states())) : py::none();
} catch (const InputError& error) {
  return py::bytes(error.what());
}

py::tuple model_state(const Model& model) {
  using namespace pickling;
  return py::make_tuple(RMDP_VERSION, saved(const_cast<ModelData&>(ModelData::of(model))),
                        variables_state(model), saved_copy(model.set_override()),
                        saved_copy(model.radius_override()), saved_copy(model.support_override()),
                        saved_copy(model.discount()));
}

Model model_from_state(const py::tuple& state) {
  using namespace pickling;
  require_this_version(state);
  auto data = loaded<ModelData>(state[1]);
  data.notes.variables.read = loaded_variables(state[2]);
  Model model = ModelData::to_model(std::move(data));
  const auto radius = loaded<std::optional<Rational>>(state[4]);
  // The radii that an override hides need not suit the set.
  if (radius) model = model.with_radius(0);
  if (!state[3].is_none()) model = model.with_set(loaded<SetKind>(state[3]));
  if (radius) model = model.with_radius(*radius);
  if (!state[5].is_none()) model = model.with_support(loaded<Support>(state[5]));
  return model.with_discount(loaded<std::optional<Rational>>(state[6]));
}

py::tuple result_state(const Result& result) {
  return py::make_tuple(RMDP_VERSION, pickling::saved(const_cast<Result&>(result)));
}

Result result_from_state(const py::tuple& state) {
  pickling::require_this_version(state);
  return pickling::loaded<Result>(state[1]);
}

}  // namespace rmdp::python
