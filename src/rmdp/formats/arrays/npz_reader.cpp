// Finds P and R in a NumPy .npz archive, and unpacks them a piece at a time. No size that the
// archive declares is trusted, and each array's checksum is tested as its end is read.
#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <memory>

#include "rmdp/error.hpp"
#include "rmdp/formats/arrays/npy.hpp"
#include "rmdp/formats/model_formats.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

class NpzArchive {
 public:
  explicit NpzArchive(const std::filesystem::path& path) : name_(path.string()) {
    int code = 0;
    zip_.reset(zip_open(path.c_str(), ZIP_RDONLY, &code));
    if (!zip_) {
      zip_error_t error;
      zip_error_init_with_code(&error, code);
      const std::string cause = zip_error_strerror(&error);
      zip_error_fini(&error);
      fail("cannot read as a .npz archive: " + cause);
    }
    for (zip_int64_t i = 0; i < zip_get_num_entries(zip_.get(), 0); ++i) {
      const char* const stored = zip_get_name(zip_.get(), static_cast<zip_uint64_t>(i), 0);
      std::string& name = arrays_.emplace_back(stored != nullptr ? stored : "");
      if (name.ends_with(".npy")) name.resize(name.size() - 4);
    }
  }

  /// The array with the first of these names that any has.
  [[nodiscard]] std::size_t find(const std::vector<std::string_view>& names,
                                 std::string_view advice) const {
    for (const std::string_view name : names) {
      const auto found = std::find(arrays_.begin(), arrays_.end(), name);
      if (found == arrays_.end()) continue;
      if (std::count(found, arrays_.end(), name) > 1) fail("two arrays are called " + cited(name));
      return static_cast<std::size_t>(found - arrays_.begin());
    }
    fail(fmt::format("there is no array {}{}{}; {}", cited(names.front()),
                     arrays_.empty() ? "" : ", only ", listed({}), advice));
  }

  /// The names of the arrays, but for these.
  [[nodiscard]] std::string listed(const std::vector<std::size_t>& but) const {
    std::vector<std::string> shown;
    for (std::size_t i = 0; i < arrays_.size() && shown.size() < 20; ++i) {
      if (std::find(but.begin(), but.end(), i) == but.end()) shown.push_back(cited(arrays_[i]));
    }
    return fmt::format("{}", fmt::join(shown, ", "));
  }

  /// The reader must not outlive the archive.
  NpyReader open(std::size_t array) {
    const std::string place = "array " + cited(arrays_[array]);
    zip_file_t* const opened = zip_fopen_index(zip_.get(), array, 0);
    if (opened == nullptr) fail(fmt::format("{}: {}", place, zip_strerror(zip_.get())));
    const std::shared_ptr<zip_file_t> file(opened, zip_fclose);
    return {fmt::format("{}: {}", name_, place), [this, file, place](std::span<char> buffer) {
              std::size_t given = 0;
              while (given < buffer.size()) {
                const zip_int64_t read =
                    zip_fread(file.get(), &buffer[given], buffer.size() - given);
                if (read < 0) fail(fmt::format("{}: {}", place, zip_file_strerror(file.get())));
                if (read == 0) break;
                given += static_cast<std::size_t>(read);
              }
              return given;
            }};
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", name_, cause));
  }

  std::string name_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> zip_{nullptr, zip_discard};
  std::vector<std::string> arrays_;
};

}  // namespace

Model read_npz_model(const std::filesystem::path& path, const ReadOptions& options,
                     std::vector<std::string>& notices) {
  NpzArchive archive(path);
  const std::size_t p = archive.find({"P", "p", "transitions", "transition", "T", "arr_0"},
                                     "save the model with numpy.savez(file, P=P, R=R)");
  using Names = std::vector<std::string_view>;
  const std::size_t r =
      archive.find(options.reward.empty() ? Names{"R", "r", "rewards", "reward", "arr_1"}
                                          : Names{options.reward},
                   "--reward names the array of rewards");
  if (const std::string others = archive.listed({p, r}); !others.empty()) {
    notices.push_back(
        fmt::format("{}: ignored the arrays other than the transitions and rewards: {}",
                    path.string(), others));
  }
  NpyReader transitions = archive.open(p);
  NpyReader rewards = archive.open(r);
  std::error_code unknown;
  const std::uintmax_t bytes = std::filesystem::file_size(path, unknown);
  return read_array_model({path.string(), transitions, rewards, unknown ? 0 : bytes}, options,
                          notices);
}

}  // namespace rmdp
