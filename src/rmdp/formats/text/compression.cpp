#include "rmdp/formats/text/compression.hpp"

#include <fmt/format.h>
#include <lzma.h>
#include <zlib.h>

#include <array>
#include <memory>
#include <new>

#include "rmdp/error.hpp"
#include "rmdp/support/limits.hpp"

namespace rmdp {
namespace compression {
namespace {

constexpr std::string_view kGzip = "\x1F\x8B";
constexpr std::string_view kXz =
    "\xFD"
    "7zXZ";

enum class Step { going, ended, damaged, too_large };

/// One call of zlib or liblzma, whose streams have the same fields. Both spans lose what was used.
template <class Stream, class Call>
auto advance(Stream& stream, std::span<char>& in, std::span<char>& out, Call call) {
  stream.next_in = reinterpret_cast<unsigned char*>(in.data());
  stream.avail_in = static_cast<unsigned>(in.size());
  stream.next_out = reinterpret_cast<unsigned char*>(out.data());
  stream.avail_out = static_cast<unsigned>(out.size());
  const auto status = call();
  in = in.last(stream.avail_in);
  out = out.last(stream.avail_out);
  return status;
}

class Gzip {
 public:
  static constexpr std::string_view kName = "gzip";

  Gzip() {
    if (inflateInit2(&stream_, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }
  Gzip(const Gzip&) = delete;
  Gzip& operator=(const Gzip&) = delete;
  ~Gzip() { inflateEnd(&stream_); }

  /// A file may hold several streams, one after another, and zeros after the last.
  Step step(std::span<char>& in, std::span<char>& out, bool input_ended) {
    while (between_ && !in.empty() && in.front() == 0) in = in.subspan(1);
    if (between_ && in.empty()) return input_ended ? Step::ended : Step::going;
    const int status = advance(stream_, in, out, [&] { return inflate(&stream_, Z_NO_FLUSH); });
    between_ = status == Z_STREAM_END;
    if (between_) inflateReset(&stream_);
    return status == Z_OK || between_ ? Step::going : Step::damaged;
  }

 private:
  z_stream stream_ = {};
  bool between_ = false;
};

class Xz {
 public:
  static constexpr std::string_view kName = "xz";

  Xz() {
    if (lzma_stream_decoder(&stream_, limits::kUnpackerBytes, LZMA_CONCATENATED) != LZMA_OK) {
      throw std::bad_alloc();
    }
  }
  Xz(const Xz&) = delete;
  Xz& operator=(const Xz&) = delete;
  ~Xz() { lzma_end(&stream_); }

  Step step(std::span<char>& in, std::span<char>& out, bool input_ended) {
    const lzma_ret status = advance(stream_, in, out, [&] {
      return lzma_code(&stream_, input_ended ? LZMA_FINISH : LZMA_RUN);
    });
    if (status == LZMA_OK) return Step::going;
    if (status == LZMA_MEMLIMIT_ERROR) return Step::too_large;
    return status == LZMA_STREAM_END ? Step::ended : Step::damaged;
  }

 private:
  lzma_stream stream_ = LZMA_STREAM_INIT;
};

template <class Decoder>
class Unpacker {
 public:
  Unpacker(ByteSource packed, std::string name)
      : packed_(std::move(packed)), name_(std::move(name)) {}

  std::size_t read(std::span<char> buffer) {
    std::span<char> out = buffer;
    while (!out.empty() && !ended_) {
      if (in_.empty()) in_ = std::span(chunk_).first(packed_(chunk_));
      const std::size_t in_before = in_.size();
      const std::size_t out_before = out.size();
      const Step step = decoder_.step(in_, out, in_.empty());
      taken_ += in_before - in_.size();
      given_ += out_before - out.size();
      ended_ = step == Step::ended;
      if (step == Step::damaged) fail("is damaged or cut short");
      if (step == Step::too_large ||
          given_ > limits::kUnpackedBytes + limits::kUnpackedRatio * taken_) {
        fail("unpacks past the limit for a file of its size; unpack it first");
      }
    }
    return buffer.size() - out.size();
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("{}: the {} data {}", name_, Decoder::kName, cause));
  }

  ByteSource packed_;
  std::string name_;
  Decoder decoder_;
  std::array<char, 1 << 14> chunk_ = {};
  std::span<char> in_;
  std::size_t taken_ = 0;
  std::size_t given_ = 0;
  bool ended_ = false;
};

template <class Decoder>
ByteSource source_of(ByteSource packed, std::string name) {
  auto unpacker = std::make_shared<Unpacker<Decoder>>(std::move(packed), std::move(name));
  return [unpacker](std::span<char> buffer) { return unpacker->read(buffer); };
}

}  // namespace
}  // namespace compression

bool is_packed(std::string_view start) {
  return start.starts_with(compression::kGzip) || start.starts_with(compression::kXz);
}

ByteSource unpacked(std::string_view start, ByteSource packed, std::string name) {
  using namespace compression;
  const auto open = start.starts_with(kGzip) ? source_of<Gzip> : source_of<Xz>;
  return open(std::move(packed), std::move(name));
}

}  // namespace rmdp
