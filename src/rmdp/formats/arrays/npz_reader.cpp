// Finds a model's arrays in a .npz archive by their names. An array that could change the answer is
// read or refused, and the others are passed over with a notice.
#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "rmdp/error.hpp"
#include "rmdp/formats/arrays/array_model.hpp"
#include "rmdp/formats/arrays/axes.hpp"
#include "rmdp/formats/arrays/npz_archive.hpp"
#include "rmdp/formats/model_formats.hpp"
#include "rmdp/formats/table/table_reader.hpp"
#include "rmdp/formats/telling_names.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace npz_model {
namespace {

using Names = std::vector<std::string_view>;

/// The one number 0.
struct Zero final : ArrayReader {
  Zero() : ArrayReader("the rewards") {}
  [[nodiscard]] bool is_boolean() const override { return false; }
  [[nodiscard]] bool ascends() const override { return true; }
  [[nodiscard]] std::size_t position() const override { return 0; }
  [[nodiscard]] std::string_view entry() const override { return "0"; }
  bool advance(std::size_t /*most_zeros*/) override { return false; }
};

class Reader {
 public:
  Reader(const InputFile& file, NpzArchive& archive)
      : file_(file), archive_(archive), used_(archive_.names().size()) {}

  Model run(const ReadOptions& options, std::vector<std::string>& notices) && {
    if (archive_.find({"format"}) && archive_.find({"shape"}) && archive_.find({"data"})) {
      archive_.fail(
          "the file is one sparse matrix of SciPy's, which is not read; save dense arrays with "
          "numpy.savez(file, P=P, R=R), or write a CSV with a line for each transition");
    }
    const Names usual = {"P", "p", "transitions", "transition", "T", "arr_0", "Q"};
    NpyReader* const lower = take({telling::kLower});
    NpyReader* const upper = take({telling::kUpper});
    if ((lower == nullptr) != (upper == nullptr))
      archive_.fail("intervals need both the arrays 'lower' and 'upper'");
    const std::optional<std::size_t> p =
        options.transitions.empty() && upper != nullptr
            ? find(usual, 2, false)
            : require(options.transitions.empty() ? usual : Names{options.transitions},
                      "--transitions names the array of transitions", 2);
    const std::string p_name = p ? archive_.names()[*p] : "";
    NpyReader* const nominal = p ? &opened_.emplace_back(archive_.open(*p)) : nullptr;
    NpyReader& transitions = upper != nullptr ? *upper : *nominal;
    NpyReader* const given = open_rewards(options);
    Zero zero;
    ArrayReader& rewards = given != nullptr ? static_cast<ArrayReader&>(*given) : zero;
    // Without names, QuantEcon's order is known by the shapes: the rewards come first.
    const bool rewards_first =
        p_name == "arr_0" && transitions.shape().size() == 2 && rewards.shape().size() == 3;
    if (rewards_first) std::swap(transitions, *given);
    ModelArrays arrays{file_.name(), transitions, rewards, file_.stored_bytes()};
    if (p_name == "Q" || rewards_first) arrays.usual_layout = Layout::sas;
    arrays.lower_ends = lower;
    if (upper != nullptr) arrays.within = nominal;
    // QuantEcon's product form needs no indices, and saves None in their place.
    if (transitions.shape().size() == 2 && archive_.find({"s_indices", "a_indices"})) {
      const char* const advice = "pairs need both 's_indices' and 'a_indices'";
      arrays.pair_states = &opened_.emplace_back(archive_.open(require({"s_indices"}, advice)));
      arrays.pair_actions = &opened_.emplace_back(archive_.open(require({"a_indices"}, advice)));
    }
    arrays.endings = take(telling::ending());
    arrays.radii = take({telling::kRadius});
    if (const std::optional<std::size_t> set = archive_.find({"set"})) {
      if (!options.set) archive_.fail("the array 'set' is not read; name its kind with --set");
      used_[*set] = true;
    }
    const std::optional<Rational> discount = own_discount(arrays, notices);
    pass_over_the_rest(notices);
    Model model = read_array_model(std::move(arrays), options, notices);
    if (archive_.find({"support"})) {
      ModelData data = ModelData::of(model);
      data.notes.support_doubt = fmt::format(
          "{}: the array 'support' is not read; give --support nominal or --support full",
          file_.name());
      model = ModelData::to_model(std::move(data));
      if (options.set) model = model.with_set(*options.set);
    }
    return model.with_discount(discount);
  }

 private:
  [[nodiscard]] bool has_axes(std::size_t array, std::size_t axes) const try {
    return archive_.open(array).shape().size() >= axes;
  } catch (const InputError&) {
    return true;  // Its fault is then the one to tell.
  }

  /// The first array with one of these names and so many axes. A horizon `T` has too few, and so
  /// has a rate `r`; with `any_serves`, such a one is taken if there is no other.
  std::optional<std::size_t> find(const Names& names, std::size_t axes, bool any_serves) {
    std::optional<std::size_t> found = any_serves ? archive_.find(names) : std::nullopt;
    for (const std::string_view name : names) {
      const std::optional<std::size_t> named = archive_.find({name});
      if (!named || !has_axes(*named, axes)) continue;
      found = named;
      break;
    }
    if (found) used_[*found] = true;
    return found;
  }

  /// Null if there are none, and none are needed.
  NpyReader* open_rewards(const ReadOptions& options) {
    const Names names = options.reward.empty() ? Names{"R", "r", "rewards", "reward", "arr_1"}
                                               : Names{options.reward};
    if (options.rewards_unused && options.reward.empty() && !archive_.find(names)) return nullptr;
    return &opened_.emplace_back(
        archive_.open(require(names, "--reward names the array of rewards", 1)));
  }

  std::size_t require(const Names& names, std::string_view advice, std::size_t axes = 0) {
    const std::optional<std::size_t> found = find(names, axes, true);
    if (!found) {
      const std::vector<std::string>& all = archive_.names();
      archive_.fail(fmt::format(
          "there is no array {}{}{}; {}", cited(names.front()), all.empty() ? "" : ", only ",
          listed(all.size(), [&](std::size_t i) { return cited(all[i]); }), advice));
    }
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
  std::optional<Rational> own_discount(const ModelArrays& arrays,
                                       std::vector<std::string>& notices) {
    std::optional<Rational> found;
    for (std::size_t i = 0; i < used_.size(); ++i) {
      const std::string& name = archive_.names()[i];
      if (used_[i] || !Column{telling::kDiscount}.is_named(name)) continue;
      std::optional<NpyReader> discount;
      try {
        discount = archive_.open(i);
      } catch (const ArchiveError&) {
        throw;
      } catch (const InputError&) {
        continue;
      }
      used_[i] = discount->size() == 1;
      if (used_[i]) {
        if (!found)
          found = telling::own_discount(file_.name(), whole_array(*discount).entries[0], notices);
      } else if (discount->shape() == arrays.transitions.shape() ||
                 discount->shape() == arrays.rewards.shape()) {
        discount->fail("a discount that differs between states is not read");
      }
    }
    return found;
  }

  void pass_over_the_rest(std::vector<std::string>& notices) const {
    std::vector<std::string> others;
    for (std::size_t i = 0; i < used_.size(); ++i) {
      if (used_[i]) continue;
      const std::string& name = archive_.names()[i];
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

  const InputFile& file_;
  NpzArchive& archive_;
  std::vector<bool> used_;
  std::deque<NpyReader> opened_;
};

}  // namespace
}  // namespace npz_model

Model read_npz_model(InputFile& file, const ReadOptions& options,
                     std::vector<std::string>& notices) {
  NpzArchive archive(file);
  ReadOptions laid_out = options;
  const auto read = [&](std::optional<Layout> layout, std::vector<std::string>& told) {
    laid_out.layout = layout;
    return npz_model::Reader(file, archive).run(laid_out, told);
  };
  return in_the_one_layout(options.layout, notices, read);
}

}  // namespace rmdp
