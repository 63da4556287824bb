// A model is read by the checker's reader and then copied, so the two judges see the same model.
#include "model.hpp"

#include "../checker/read_model.hpp"

namespace verify {
namespace {

Row owning_copy(const FlatRow& flat) {
  Row row{std::string(flat.action), *flat.reward, *flat.radius, {}, flat.idle};
  for (const auto& [state, probability, reward, upper] : flat.next) {
    row.next.push_back({state, *probability, *reward});
    if (upper) row.next.back().upper = *upper;
  }
  return row;
}

}  // namespace

Model parse_model(const std::string& text) {
  Store store;
  ModelRemarks remarks;
  const FlatModel flat =
      read_model(Json(text, "model", Json::Origin::file, Json::Lists::streamed), store, remarks);
  Model model{flat.labels, std::vector<std::vector<Row>>(flat.rows.size()), flat.support, flat.set};
  for (std::size_t s = 0; s < flat.rows.size(); ++s) {
    for (const FlatRow& row : flat.rows[s]) model.rows[s].push_back(owning_copy(row));
  }
  return model;
}

}  // namespace verify
