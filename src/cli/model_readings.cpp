#include "cli/model_readings.hpp"

#include <algorithm>

#include "cli/model_options.hpp"

namespace rmdp::cli {

ModelReadings::ModelReadings(const Arguments& arguments, const std::vector<Property>& properties)
    : arguments_(arguments), path_(arguments.text("MODEL").value()) {
  std::error_code unknown;
  can_read_again_ = path_ != "-" && std::filesystem::is_regular_file(path_, unknown);
  // A model with rewards serves the properties without them too.
  const auto with_rewards = std::ranges::find_if(properties, [](const Property& property) {
    const std::optional<property::Query>& query = PropertyData::of(property).query;
    return query && query->counts_rewards();
  });
  try {
    if (with_rewards != properties.end()) model_for(*with_rewards);
  } catch (const InputError&) {
    if (!can_read_again_) throw;
  }
  if (models_.empty())
    models_.emplace(std::nullopt, load_model(arguments, {.rewards_unused = true}));
}

const Model& ModelReadings::model_for(const Property& property) {
  const ReadOptions options = property.read_options(path_, read_options(arguments_));
  if (options.rewards_unused) return models_.begin()->second;
  if (!models_.contains(options.reward)) {
    if (!can_read_again_ && !models_.empty())
      throw InputError("the model comes from a pipe, so it cannot be read again for other rewards");
    models_.emplace(options.reward, load_model(arguments_, options));
  }
  return models_.at(options.reward);
}

}  // namespace rmdp::cli
