// Finds a model's arrays in a .npz archive by their names. An array that could change the answer is
// read or refused, and the others are passed over with a notice.
#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "rmdp/error.hpp"
#include "rmdp/formats/arrays/array_model.hpp"
#include "rmdp/formats/arrays/npz_archive.hpp"
#include "rmdp/formats/model_formats.hpp"
#include "rmdp/formats/table/table_reader.hpp"
#include "rmdp/formats/telling_names.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace npz_model {
namespace {

using Names = std::vector<std::string_view>;

class Reader {
 public:
  explicit Reader(InputFile& file) : file_(file), archive_(file), used_(archive_.names().size()) {}

  Model run(const ReadOptions& options, std::vector<std::string>& notices) && {
    if (archive_.find({"format"}) && archive_.find({"shape"}) && archive_.find({"data"})) {
      archive_.fail(
          "the file is one sparse matrix of SciPy's, which is not read; save dense arrays with "
          "numpy.savez(file, P=P, R=R), or write a CSV with a line for each transition");
    }
    const std::size_t p = require({"P", "p", "transitions", "transition", "T", "arr_0", "Q"},
                                  "save the model with numpy.savez(file, P=P, R=R)");
    const std::size_t r =
        require(options.reward.empty() ? Names{"R", "r", "rewards", "reward", "arr_1"}
                                       : Names{options.reward},
                "--reward names the array of rewards");
    NpyReader transitions = archive_.open(p);
    NpyReader rewards = archive_.open(r);
    // Without names, QuantEcon's order is known by the shapes: the rewards come first.
    const bool rewards_first = archive_.names()[p] == "arr_0" && transitions.shape().size() == 2 &&
                               rewards.shape().size() == 3;
    if (rewards_first) std::swap(transitions, rewards);
    ModelArrays arrays{file_.name(), transitions, rewards, file_.stored_bytes()};
    if (archive_.names()[p] == "Q" || rewards_first) arrays.usual_layout = Layout::sas;
    // QuantEcon's product form needs no indices, and saves None in their place.
    if (transitions.shape().size() == 2 && archive_.find({"s_indices", "a_indices"})) {
      const char* const advice = "pairs need both 's_indices' and 'a_indices'";
      arrays.pair_states = &opened_.emplace_back(archive_.open(require({"s_indices"}, advice)));
      arrays.pair_actions = &opened_.emplace_back(archive_.open(require({"a_indices"}, advice)));
    }
    arrays.endings = take(telling::ending());
    arrays.radii = take({telling::kRadius});
    note_discounts(arrays, notices);
    pass_over_the_rest(notices);
    return read_array_model(std::move(arrays), options, notices);
  }

 private:
  std::size_t require(const Names& names, std::string_view advice) {
    const std::optional<std::size_t> found = archive_.find(names);
    if (!found) {
      const std::vector<std::string>& all = archive_.names();
      archive_.fail(fmt::format(
          "there is no array {}{}{}; {}", cited(names.front()), all.empty() ? "" : ", only ",
          listed(all.size(), [&](std::size_t i) { return cited(all[i]); }), advice));
    }
    used_[*found] = true;
    return *found;
  }

  /// The array with one of these names, in any case; null if there is none.
  NpyReader* take(const Column& names) {
    std::vector<std::size_t> found = names.find_in(archive_.names());
    std::erase_if(found, [&](std::size_t i) { return used_[i]; });
    if (found.empty()) return nullptr;
    if (found.size() > 1) {
      archive_.fail(fmt::format("the arrays {} and {} both mean '{}'; leave one out",
                                cited(archive_.names()[found[0]]),
                                cited(archive_.names()[found[1]]), names.names.front()));
    }
    used_[found[0]] = true;
    return &opened_.emplace_back(archive_.open(found[0]));
  }

  /// One that is no number, or a list of them to try, is passed over like any other array.
  void note_discounts(const ModelArrays& arrays, std::vector<std::string>& notices) {
    for (std::size_t i = 0; i < used_.size(); ++i) {
      const std::string& name = archive_.names()[i];
      if (used_[i] || (name != "beta" && !Column{telling::kDiscount}.is_named(name))) continue;
      std::optional<NpyReader> discount;
      try {
        discount = archive_.open(i);
      } catch (const InputError&) {
        continue;
      }
      used_[i] = discount->size() == 1;
      if (used_[i]) {
        notices.push_back(
            telling::unused_discount(file_.name(), whole_array(*discount).entries[0]));
      } else if (discount->shape() == arrays.transitions.shape() ||
                 discount->shape() == arrays.rewards.shape()) {
        discount->fail("a discount that differs between states is not read");
      }
    }
  }

  void pass_over_the_rest(std::vector<std::string>& notices) const {
    std::vector<std::string> others;
    for (std::size_t i = 0; i < used_.size(); ++i) {
      if (used_[i]) continue;
      const std::string& name = archive_.names()[i];
      if (Column{telling::kLower}.is_named(name) || Column{telling::kUpper}.is_named(name)) {
        archive_.fail(
            fmt::format("array {}: intervals are not read from arrays; write a table with the "
                        "columns 'lower' and 'upper', or give the nominal model and --widen",
                        cited(name)));
      }
      if (Column{telling::kActionMask}.is_named(name)) {
        archive_.fail(fmt::format(
            "array {} may mark the actions that a state has, or those that it lacks; leave it "
            "out, and give each action that is lacking the reward -inf",
            cited(name)));
      }
      others.push_back(cited(name));
    }
    if (others.empty()) return;
    notices.push_back(
        fmt::format("{}: ignored the arrays other than the transitions and rewards: {}",
                    file_.name(), listed(others.size(), [&](std::size_t i) { return others[i]; })));
  }

  InputFile& file_;
  NpzArchive archive_;
  std::vector<bool> used_;
  std::deque<NpyReader> opened_;
};

}  // namespace
}  // namespace npz_model

Model read_npz_model(InputFile& file, const ReadOptions& options,
                     std::vector<std::string>& notices) {
  return npz_model::Reader(file).run(options, notices);
}

}  // namespace rmdp
