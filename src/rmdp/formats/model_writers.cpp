// Writes models exactly, a row at a time: what is read back has the same numbers. Probabilities
// are divided by their row's sum, unless that would hide a crossing of the radius. A state without
// actions is again written without rows.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <span>

#include "rmdp/ambiguity/crossing.hpp"
#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/formats/model_formats.hpp"
#include "rmdp/formats/row_sum.hpp"
#include "rmdp/formats/table/table_cells.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {
namespace {

/// A decimal if it ends, and else a fraction.
std::string as_cell(const Rational& x) {
  const std::optional<unsigned> places = decimal_places(x);
  return places ? to_decimal(x, *places) : to_fraction(x);
}

/// Gathers text for a sink. Numbers are fractions in lowest terms, or with `decimals`, decimals
/// wherever those end.
class ModelText {
 public:
  ModelText(const Model& model, const TextSink& sink, bool decimals)
      : data_(ModelData::of(model)),
        sink_(sink),
        decimals_(decimals),
        divides_(!has_crossing(model)) {}

  ModelText& operator<<(std::string_view piece) {
    tick();
    text_ += piece;
    if (text_.size() >= 1 << 16) flush();
    return *this;
  }

  ModelText& operator<<(std::int64_t x) {
    const fmt::format_int digits(x);
    return *this << std::string_view(digits.data(), digits.size());
  }

  ModelText& exact(const Rational& x) { return *this << (decimals_ ? as_cell(x) : to_fraction(x)); }

  ModelText& operator<<(Packed x) {
    if (x.is_fraction() && !decimals_) return *this << x.top() << "/" << x.bottom();
    if (!x.is_decimal() || x.places() > 18) return exact(data_.numbers.exact(x));
    std::int64_t top = x.mantissa();
    unsigned places = x.places();
    for (; places > 0 && top % 10 == 0; --places) top /= 10;
    if (places == 0) return *this << top;
    std::int64_t unit = 1;
    for (unsigned i = 0; i < places; ++i) unit *= 10;
    if (!decimals_) {
      const std::int64_t common = std::gcd(top, unit);
      return *this << top / common << "/" << unit / common;
    }
    const fmt::format_int padded(unit + std::abs(top) % unit);
    return *this << (top < 0 ? "-" : "") << std::abs(top) / unit << "."
                 << std::string_view(padded.data() + 1, places);
  }

  /// Call it before probability() for the row's entries.
  void begin_row(Index row) {
    const std::span<const Packed> weights = data_.of_row(data_.weight, row);
    sum_.reset();
    if (divides_ && !data_.has_intervals(row) &&
        classify_sum(weights, data_.numbers) != RowSum::one)
      sum_ = exact_sum(weights, data_.numbers);
  }

  ModelText& probability(Index entry) {
    const Packed weight = data_.weight[entry];
    return sum_ ? exact(data_.numbers.exact(weight) / *sum_) : *this << weight;
  }

  void flush() {
    sink_(text_);
    text_.clear();
  }

 private:
  const ModelData& data_;
  const TextSink& sink_;
  bool decimals_;
  bool divides_;
  std::optional<Rational> sum_;
  std::string text_;
};

template <class Spell>
std::vector<std::string> spelt_labels(const std::vector<Label>& labels, Spell spell) {
  std::vector<std::string> texts(labels.size());
  std::transform(labels.begin(), labels.end(), texts.begin(), spell);
  return texts;
}

/// The labels as CSV cells; none if any of them cannot be one.
std::vector<std::string> label_cells(const std::vector<Label>& labels) {
  std::vector<std::string> cells = spelt_labels(
      labels, [](const Label& label) { return text_cell(to_string(label)).value_or(""); });
  if (std::find(cells.begin(), cells.end(), "") != cells.end()) cells.clear();
  return cells;
}

/// Whether reading these cells back, with rows in order, gives the states in the same order.
bool keeps_state_order(const ModelData& data, const std::vector<std::string>& cells) {
  std::vector<std::optional<std::int64_t>> ids(cells.size());
  std::transform(cells.begin(), cells.end(), ids.begin(), numeric_id);
  if (std::find(ids.begin(), ids.end(), std::nullopt) == ids.end()) {
    return std::is_sorted(ids.begin(), ids.end());
  }
  // Of the states without actions, only the last of the file's own and the twins keep their places.
  const std::size_t twins = data.ended_in.size();
  return data.terminal_rows.size() == twins ||
         data.terminal_rows.front() + 1 + twins == data.reward.size();
}

/// The states without actions that no row leads to.
std::vector<bool> isolated_states(const ModelData& data) {
  std::vector<bool> isolated(data.first_row.size() - 1, true);
  for (Index row = 0; row < data.reward.size() && !data.terminal_rows.empty(); ++row) {
    if (data.is_terminal(row)) continue;
    for (Index e = data.first_entry[row]; e < data.first_entry[row + 1]; ++e) {
      isolated[data.target[e]] = false;
    }
  }
  return isolated;
}

/// The support that holds again if a KL or χ² model is read with another kind of set.
Support own_support(const Model& model) {
  return model.support_override().value_or(ModelData::of(model).support);
}

/// A support that was never stated is not made a statement, where one day it could matter.
bool writes_support(const Model& model) {
  if (is_curved(model.set())) return own_support(model) == Support::nominal;
  return ModelData::states_support(model) || !rewards_depend_on_successors(model);
}

/// The states with actions in which episodes end.
std::vector<Index> terminal_states(const ModelData& data) {
  std::vector<Index> states;
  for (Index s = 0; s + 1 < data.first_row.size() && !data.ending_rows.empty(); ++s) {
    if (data.has_actions(s) && data.is_fixed(data.first_row[s])) states.push_back(s);
  }
  return states;
}

void write_radius(ModelText& out, const ModelData& data, Index row, const std::string& forced) {
  forced.empty() || data.is_fixed(row) ? out << data.radius[row] : out << forced;
}

/// The columns after CRAAM's five. Each stands only where the model needs it.
class FurtherColumns {
 public:
  explicit FurtherColumns(const Model& model)
      : data_(ModelData::of(model)),
        has_radii_(model.largest_radius() > 0),
        has_endings_(!data_.ending_rows.empty() || !data_.ended_in.empty()) {
    const auto add_constant = [&](std::string_view name, const std::string& text) {
      (header_ += ',') += name;
      (constants_ += ',') += text;
    };
    if (model.radius_override()) forced_radius_ = as_cell(*model.radius_override());
    if (has_radii_) header_ += ",radius";
    if (has_endings_) header_ += ",terminated";
    if (model.set() != SetKind::tv) add_constant("set", to_string(model.set()));
    if (own_support(model) == Support::nominal ||
        (has_radii_ && rewards_depend_on_successors(model) && writes_support(model))) {
      add_constant("support", std::string(name_of(model.support())));
    }
    if (model.discount()) add_constant("discount", as_cell(*model.discount()));
  }

  [[nodiscard]] const std::string& header() const { return header_; }

  void end_line(ModelText& out, Index row, Index next) const {
    if (has_radii_) write_radius(out << ",", data_, row, forced_radius_);
    if (has_endings_) {
      const bool ends = data_.has_actions(next) ? data_.is_fixed(data_.first_row[next])
                                                : next >= data_.own_states();
      out << (ends ? ",1" : ",0");
    }
    out << constants_ << "\n";
  }

 private:
  const ModelData& data_;
  bool has_radii_;
  bool has_endings_;
  std::string forced_radius_;
  std::string header_;
  std::string constants_;
};

}  // namespace

void write_json_model(const Model& model, const TextSink& sink) {
  const ModelData& data = ModelData::of(model);
  const std::vector<std::string> states = spelt_labels(data.state_labels, json_label);
  const std::vector<std::string> actions = spelt_labels(data.action_labels, json_label);
  const std::string radius = model.radius_override() ? to_fraction(*model.radius_override()) : "";
  ModelText out(model, sink, false);
  const auto key = [&](Index state) -> ModelText& {
    if (states.empty()) return out << "\"" << state << "\": ";
    const std::string_view quote = states[state].starts_with('"') ? "" : "\"";
    return out << quote << states[state] << quote << ": ";
  };

  out << R"({"format": "rmdp-model/1", "states": )";
  if (states.empty()) out << model.states();
  for (Index s = 0; s < states.size(); ++s) out << (s == 0 ? "[" : ", ") << states[s];
  out << (states.empty() ? "" : "]");
  if (model.set() != SetKind::tv) out << R"(, "set": )" << json_string(to_string(model.set()));
  if (writes_support(model)) out << R"(, "support": )" << json_string(name_of(model.support()));
  if (model.discount()) out << R"(, "discount": )" << json_string(to_fraction(*model.discount()));
  if (!data.ending_rows.empty())
    out << R"(, "terminal": )" << states_json(model, terminal_states(data)).text();
  if (!data.ended_in.empty()) out << R"(, "twinned": )" << states_json(model, data.ended_in).text();
  if (!data.labels.empty()) {
    JsonObject labels;
    for (const auto& [name, members] : data.labels) labels.add(name, states_json(model, members));
    out << R"(, "labels": )" << labels.text();
  }
  out << R"(, "rows": [)";
  std::string_view separator = "\n";
  for (Index s = 0; s < model.states(); ++s) {
    for (Index row = data.first_row[s]; row < data.first_row[s + 1]; ++row) {
      if (data.is_terminal(row)) continue;
      out << separator << R"(  {"state": )";
      separator = ",\n";
      states.empty() ? out << s : out << states[s];
      out << R"(, "action": )" << actions[data.action[row]] << R"(, "reward": ")"
          << data.reward[row] << R"(", "radius": ")";
      write_radius(out, data, row, radius);
      out.begin_row(row);
      const Index first = data.first_entry[row];
      const Index last = data.first_entry[row + 1];
      for (Index e = first; e < last; ++e) {
        out << (e == first ? R"(", "next": {)" : ", ");
        if (data.has_intervals(row)) {
          key(data.target[e]) << R"([")" << data.weight[e] << R"(", ")" << data.upper[e] << R"("])";
        } else {
          (key(data.target[e]) << "\"").probability(e) << "\"";
        }
      }
      bool opened = false;
      for (Index e = first; e < last && !data.transition_reward.empty(); ++e) {
        if (data.transition_reward[e].is_zero()) continue;
        out << (opened ? ", " : R"(}, "transition_rewards": {)");
        opened = true;
        key(data.target[e]) << "\"" << data.transition_reward[e] << "\"";
      }
      out << "}}";
    }
  }
  (out << "]}\n").flush();
}

std::vector<std::string> write_csv_model(const Model& model, const TextSink& sink) {
  const ModelData& data = ModelData::of(model);
  const std::vector<std::string> states = label_cells(data.state_labels);
  const std::vector<std::string> actions = label_cells(data.action_labels);
  const std::vector<bool> isolated = isolated_states(data);
  ModelText out(model, sink, true);
  const auto state = [&](Index s) -> ModelText& {
    if (s >= data.own_states()) s = data.ended_in[s - data.own_states()];
    return (states.empty() ? out << s : out << states[s]) << ",";
  };
  const FurtherColumns further(model);

  const bool intervals = model.has_intervals();
  out << "idstatefrom,idaction,idstateto," << (intervals ? "lower,upper" : "probability")
      << ",reward" << further.header() << "\n";
  for (Index s = 0; s < model.states(); ++s) {
    for (Index row = data.first_row[s]; row < data.first_row[s + 1]; ++row) {
      if (data.is_terminal(row)) {
        // A line of probability 0 gives no action, but makes the state appear.
        if (!isolated[s]) continue;
        state(s) << "0,";
        state(s) << (intervals ? "0,0,0" : "0,0");
        further.end_line(out, row, s);
        continue;
      }
      out.begin_row(row);
      for (Index e = data.first_entry[row]; e < data.first_entry[row + 1]; ++e) {
        state(s);
        (actions.empty() ? out << row - data.first_row[s] : out << actions[data.action[row]])
            << ",";
        state(data.target[e]).probability(e) << ",";
        if (intervals) (data.has_intervals(row) ? out << data.upper[e] : out.probability(e)) << ",";
        const Packed reward = data.reward[row];
        const Packed bonus = data.transition_reward.empty() ? Packed() : data.transition_reward[e];
        if (bonus.is_zero() || reward.is_zero()) {
          out << (bonus.is_zero() ? reward : bonus);
        } else {
          out.exact(data.numbers.exact(reward) + data.numbers.exact(bonus));
        }
        further.end_line(out, row, data.target[e]);
      }
    }
  }
  out.flush();

  std::vector<std::string> notices;
  const auto lost_names = [&](std::string_view of) {
    notices.push_back(fmt::format(
        "CSV cannot hold a name that is empty, has blanks at an end or has dozens of lines, "
        "so the {} are numbered from 0",
        of));
  };
  if (states.size() != data.state_labels.size()) lost_names("states");
  if (actions.empty()) lost_names("actions");
  if (!data.labels.empty()) notices.emplace_back("CSV cannot hold the labels, which are lost");
  if (!keeps_state_order(data, states)) {
    notices.emplace_back("CSV cannot hold the order of the states, which may differ when read");
  }
  return notices;
}

}  // namespace rmdp
