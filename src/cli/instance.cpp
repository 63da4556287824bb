// rmdp instance: a family's keys, their defaults, and the construction that they go to.
#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <limits>

#include "cli/command.hpp"
#include "instances/band.hpp"
#include "instances/experiments.hpp"
#include "instances/lower_bound.hpp"
#include "instances/random.hpp"
#include "instances/span_independence.hpp"
#include "instances/structured.hpp"
#include "rmdp/error.hpp"
#include "rmdp/io.hpp"

namespace rmdp::cli {
namespace {

Rational key_number(const Arguments& given, const std::string& key, std::string_view otherwise) {
  return given.number(key).value_or(parse_number(otherwise));
}

Index key_count(const Arguments& given, const std::string& key, Index otherwise) {
  const auto count = given.whole(key, 0, std::numeric_limits<Index>::max());
  return static_cast<Index>(count.value_or(otherwise));
}

Model build_span_independence(const Arguments& given) {
  return instances::span_independence({key_number(given, "--sigma", "0.1"),
                                       key_number(given, "--h0", "80"),
                                       key_number(given, "--h-sigma", "20")});
}

Model build_lower_bound(const Arguments& given) {
  using Case = instances::LowerBoundCase;
  const auto name = given.one_of("--case", {"min-span", "small-radius", "large-radius"});
  Case which = Case::min_span;
  if (name == "small-radius") which = Case::small_radius;
  if (name == "large-radius") which = Case::large_radius;
  instances::LowerBoundShape shape;
  shape.phi = given.one_of("--phi", {"2", "3"}) == "3" ? 3 : 2;
  shape.states = key_count(given, "--states", shape.states);
  shape.actions = key_count(given, "--actions", shape.actions);
  return instances::lower_bound(
      which,
      {key_number(given, "--h0", "80"), key_number(given, "--h-sigma", "20"),
       key_number(given, "--sigma", which == Case::large_radius ? "0.25" : "0.1"),
       key_number(given, "--epsilon", "0.001")},
      shape);
}

Model build_high_tolerance(const Arguments& given) {
  return instances::high_tolerance(key_number(given, "--h0", "20"));
}

Model build_minimum_span(const Arguments& given) {
  return instances::minimum_span(key_number(given, "--h-sigma", "20"));
}

Model build_robustness(const Arguments& given) {
  return instances::robustness(key_number(given, "--h-sigma", "50"),
                               key_number(given, "--sigma", "0.1"));
}

Model build_complementary(const Arguments& given) {
  return instances::complementary(key_number(given, "--h0", "32"));
}

Model build_adaptation(const Arguments& given) {
  return instances::adaptation(key_number(given, "--tau", "40"),
                               key_number(given, "--sigma", "6e-6"));
}

Model build_band(const Arguments& given) {
  return instances::band({key_number(given, "--h0", "10"), key_number(given, "--h-sigma", "1e6"),
                          key_number(given, "--sigma", "0.001"),
                          key_number(given, "--epsilon", "0.068")});
}

Model build_random(const Arguments& given) {
  instances::RandomShape shape;
  shape.states = key_count(given, "--states", shape.states);
  shape.actions = key_count(given, "--actions", shape.actions);
  shape.successors = key_count(given, "--successors", std::min(shape.successors, shape.states));
  shape.radius = given.number("--radius").value_or(shape.radius);
  shape.seed = given.whole("--seed").value_or(shape.seed);
  return instances::random_model(shape);
}

struct InstanceFamily {
  std::string name;
  std::vector<std::string> keys;
  std::function<Model(const Arguments&)> build;
};

std::vector<InstanceFamily> instance_families() {
  std::vector<InstanceFamily> families = {
      {"span-independence", {"--sigma", "--h0", "--h-sigma"}, build_span_independence},
      {"lower-bound",
       {"--case", "--phi", "--states", "--actions", "--h0", "--h-sigma", "--sigma", "--epsilon"},
       build_lower_bound},
      {"high-tolerance", {"--h0"}, build_high_tolerance},
      {"minimum-span", {"--h-sigma"}, build_minimum_span},
      {"robustness", {"--h-sigma", "--sigma"}, build_robustness},
      {"complementary", {"--h0"}, build_complementary},
      {"adaptation", {"--tau", "--sigma"}, build_adaptation},
      {"band", {"--h0", "--h-sigma", "--sigma", "--epsilon"}, build_band},
      {"random", {"--states", "--actions", "--successors", "--radius", "--seed"}, build_random}};
  for (const instances::StructuredFamily& family : instances::structured_families()) {
    families.push_back({std::string(family.name), {"--size"}, [family](const Arguments& given) {
                          return family.build(key_count(given, "--size", 10));
                        }});
  }
  return families;
}

std::vector<std::string> instance_family_names() {
  std::vector<std::string> names;
  for (InstanceFamily& family : instance_families()) names.push_back(std::move(family.name));
  return names;
}

std::vector<Option> instance_keys() {
  return {
      {"--h0", "H",
       "Nominal span: span-independence, lower-bound (default 80), high-tolerance (20), "
       "complementary (32), band (10)"},
      {"--h-sigma", "H",
       "Robust span: span-independence, lower-bound, minimum-span (default 20), robustness (50), "
       "band (1e6)"},
      {"--sigma", "S",
       "Largest radius: span-independence, lower-bound (default 0.1; 0.25 for large-radius), "
       "robustness (0.1), adaptation (6e-6), band (0.001)"},
      {"--case", "NAME", "lower-bound: min-span (default), small-radius or large-radius"},
      {"--phi", "2|3", "lower-bound: the better action, counted from 1 (default 2)"},
      {"--epsilon", "E", "The accuracy: lower-bound (default 0.001), band (0.068)"},
      {"--tau", "T", "adaptation: the time scale (default 40)"},
      {"--states", "N", "lower-bound (default 5), random (10)"},
      {"--actions", "N", "lower-bound, random (default 3)"},
      {"--successors", "N", "random: successors of each row (default 4, or all states if fewer)"},
      {"--radius", "R", "random: the radius of every row (default 0.1)"},
      {"--seed", "N", "random (default 0)"},
      {"--size", "N", "grid, lake, queue, tandem, forest, seasons, ruin (default 10)"}};
}

Exit run_instance(const Arguments& arguments) {
  const auto name = arguments.one_of("FAMILY", instance_family_names());
  for (const InstanceFamily& family : instance_families()) {
    if (family.name != name) continue;
    for (const Option& key : instance_keys()) {
      if (arguments.has(key.name) && std::ranges::count(family.keys, key.name) == 0) {
        throw InputError(fmt::format("{}: {} has no such key; it takes {}", key.name, family.name,
                                     fmt::join(family.keys, ", ")));
      }
    }
    write_model("-", family.build(arguments));
  }
  return Exit::done;
}

const bool kInstanceRegistered = register_command(
    {"instance", "Print one of the paper's instances, or a random or structured model, as JSON",
     "rmdp instance lower-bound --case small-radius --h0 10 --h-sigma 40 | rmdp check -",
     join({{{"FAMILY", "NAME", fmt::format("{}", fmt::join(instance_family_names(), ", ")),
             Option::Times::required}},
           instance_keys()}),
     run_instance});

}  // namespace
}  // namespace rmdp::cli
