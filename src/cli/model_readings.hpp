// The model for each property of a file. A Model has one reward structure, so MODEL is read once
// for each that the properties count. A pipe is read only once.
#pragma once

#include <map>

#include "cli/command.hpp"
#include "rmdp/property.hpp"

namespace rmdp::cli {

class ModelReadings {
 public:
  /// Throws InputError if MODEL cannot be read even without its rewards.
  ModelReadings(const Arguments& arguments, const std::vector<Property>& properties);

  /// Throws InputError if the property's rewards cannot be read.
  const Model& model_for(const Property& property);

 private:
  const Arguments& arguments_;
  std::string path_;
  bool can_read_again_;
  /// By the reward structure that was asked for; without one where rewards were not.
  std::map<std::optional<std::string>, Model> models_;
};

}  // namespace rmdp::cli
