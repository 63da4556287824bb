// NumPy's arrays, and models made of them. NumPy 1.24 wrote the two archives in data/, with
//   P = [[[.5, .5, 0], [0, 1, 0], [.1, 0, .9]], [[0, 0, 1], [.25, .75, 0], [1, 0, 0]]].
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <cstring>

#include "rmdp/formats/arrays/array_model.hpp"
#include "rmdp/formats/arrays/npy.hpp"
#include "rmdp/formats/model_formats.hpp"
#include "rmdp/rmdp.hpp"
#include "tests/support/program.hpp"
#include "tests/support/rows.hpp"

namespace rmdp::numpy_formats_test {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::string npy(const std::string& type, const std::string& shape, const std::string& data,
                bool fortran = false) {
  const std::string header = fmt::format("{{'descr': {}, 'fortran_order': {}, 'shape': {}, }}\n",
                                         type, fortran ? "True" : "False", shape);
  return "\x93NUMPY\1\0"s + static_cast<char>(header.size()) + '\0' + header + data;
}

std::string doubles(const std::string& shape, const std::vector<double>& entries) {
  const auto* const bytes = reinterpret_cast<const char*>(entries.data());
  return npy("'=f8'", shape, {bytes, bytes + entries.size() * sizeof(double)});
}

std::vector<std::string> entries(const std::string& bytes) { return parse_npy(bytes, "a").entries; }

TEST(Npy, GivesTheShortestDecimalOfEachWidth) {
  EXPECT_THAT(entries(doubles("(5,)", {0.1, -0.0, 1e23, NAN, -INFINITY})),
              ElementsAre("0.1", "0", "1e+23", "nan", "-inf"));
  EXPECT_THAT(entries(npy("'>f4'", "()", "\x3D\xCC\xCC\xCD")), ElementsAre("0.1"));
  EXPECT_THAT(entries(npy("'>f2'", "(3,)", "\x2E\x66\x7B\xFF\0\1"s)),
              ElementsAre("0.1", "65500", "6e-08"));
  EXPECT_THAT(entries(npy("'<i2'", "(2L,)", "\xFE\xFF\0\1"s)), ElementsAre("-2", "256"));
  EXPECT_THAT(entries(npy("'|u1'", "(1,)", "\xFE")), ElementsAre("254"));
}

TEST(Npy, PutsFortranOrderIntoCOrder) {
  EXPECT_THAT(entries(npy("'|i1'", "(2, 3)", "\1\4\2\5\3\6", true)),
              ElementsAre("1", "2", "3", "4", "5", "6"));
}

TEST(Npy, RefusesWithTheCause) {
  for (const auto& [bytes, message] : std::vector<std::pair<std::string, std::string>>{
           {"1 2 3 4 5", "not a .npy array"},
           {"\x93NUMPY\2\0\xFF\xFF\xFF\xFF"s, "header is past the limit"},
           {npy("'|O'", "(1,)", ""), "pickled"},
           {npy("'<c16'", "(1,)", ""), "complex"},
           {npy("[('a', '<i4')]", "(1,)", ""), "structured"},
           {npy("'<f8'", "(-1,)", ""), "no dictionary"},
           {npy("'<f8'", "(4294967296, 4294967296)", ""), "past the limit"},
           {npy("'|u1'", "(3000000000,)", "\1"), "ends within an array"},
           {npy("'|u1'", "(1,)", "\1\2"), "more bytes follow"}}) {
    EXPECT_THAT([&bytes = bytes] { entries(bytes); },
                ThrowsMessage<InputError>(HasSubstr(message)));
  }
}

std::filesystem::path archive(const char* name) { return test::source_dir() / "tests/data" / name; }

TEST(NpzModel, TakesEachShapeOfRewards) {
  std::vector<std::string> notices;
  // R = [[5, 10], [-1, 2], [0, 3]], and cost = [.1, 0, -2.5] in big-endian float16.
  EXPECT_EQ(test::rows(read_model(archive("c-order.npz"), {}, &notices)),
            "0 0 5 0 0:1/2 1:1/2;0 1 10 0 2:1;1 0 -1 0 1:1;1 1 2 0 0:1/4 1:3/4;"
            "2 0 0 0 0:1/10 2:9/10;2 1 3 0 0:1;");
  EXPECT_THAT(notices, ElementsAre(HasSubstr("'cost'")));
  EXPECT_EQ(test::rows(read_model(archive("c-order.npz"), {.reward = "cost"})),
            "0 0 1/10 0 0:1/2 1:1/2;0 1 1/10 0 2:1;1 0 0 0 1:1;1 1 0 0 0:1/4 1:3/4;"
            "2 0 -5/2 0 0:1/10 2:9/10;2 1 -5/2 0 0:1;");
  // Unnamed, with P in float32 and R[a, s, t] = 9a + 3s + t.
  EXPECT_EQ(test::rows(read_model(archive("fortran-compressed.npz"), {.strict = true})),
            "0 0 0 0 0:1/2 1:1/2+1;0 1 11 0 2:1;1 0 4 0 1:1;1 1 0 0 0:1/4+12 1:3/4+13;"
            "2 0 0 0 0:1/10+6 2:9/10+8;2 1 15 0 0:1;");
}

TEST(NpzModel, RefusesADamagedArchive) {
  const test::Scratch scratch;
  const auto expect_refusal = [&](const std::string& bytes, const char* reward, const char* cause) {
    EXPECT_THAT([&] { read_model(scratch.write("m.npz", bytes), {.reward = reward}); },
                ThrowsMessage<InputError>(HasSubstr(cause)));
  };
  std::string bytes = test::read_file(archive("c-order.npz"));
  expect_refusal(bytes, "Q", "there is no array 'Q', only 'P', 'R', 'cost'");
  expect_refusal(bytes.substr(0, 500), "", "cannot read as a .npz archive");
  bytes[bytes.find("\5\0\0\0\0\0\0\0\n"s)] = 6;
  expect_refusal(bytes, "", "array 'R': ZIP bad CRC");
}

/// Gives the bytes, and then `filler` without end, if there is one.
NpyReader stream(const char* name, std::string bytes, std::optional<char> filler = {}) {
  return {name, [bytes = std::move(bytes), filler](std::span<char> buffer) mutable {
            if (filler && bytes.size() < buffer.size()) bytes.resize(buffer.size(), *filler);
            const std::size_t given = bytes.copy(buffer.data(), buffer.size());
            bytes.erase(0, given);
            return given;
          }};
}

void expect_refusal(NpyReader p, const std::string& r_bytes, const char* message) {
  NpyReader r = stream("R", r_bytes);
  std::vector<std::string> notices;
  const auto read = [&] { read_array_model({"m", p, r}, {}, notices); };
  EXPECT_THAT(read, ThrowsMessage<InputError>(HasSubstr(message)));
}

TEST(ArrayModel, RefusesWithThePlaceAndTheCause) {
  const auto p = [](const std::vector<double>& x) { return stream("P", doubles("(1, 2, 2)", x)); };
  const std::string r = doubles("(2,)", {1, 2});
  expect_refusal(p({1, 0, 1.5, -0.5}), r, "P: the entry [0, 1, 1] is -0.5, a negative");
  expect_refusal(p({1, NAN, 1, 0}), r, "the entry [0, 0, 1] is nan");
  expect_refusal(p({1, 0, 0, 0}), r, "state 1, action 0: the probabilities sum to 0");
  expect_refusal(p({1, 0, 1, 1}), r, "m: state 1, action 0: the probabilities sum to 2");
  expect_refusal(p({1, 0, 0, 1}), doubles("(1, 2)", {1, 2}), "transpose it");
  expect_refusal(p({1, 0, 0, 1}), doubles("(1, 2, 2)", {1, INFINITY, 0, 0}),
                 "R: the entry [0, 0, 1]");
  expect_refusal(stream("P", doubles("(1, 2, 3)", {1, 0, 0, 1, 0, 0})), r, "in any order");
}

TEST(ArrayModel, DoesNotUnpackWhatAHugeShapeDeclares) {
  expect_refusal(stream("P", npy("'|u1'", "(1, 60000, 60000)", ""), '\0'),
                 npy("'|u1'", "(60000,)", std::string(60000, 0)), "sum to 0");
  expect_refusal(stream("P", npy("'|u1'", "(2000000000, 1, 1)", ""), '\1'),
                 npy("'|u1'", "(1,)", ""), "unpack past the limit");
  expect_refusal(stream("P", npy("'|u1'", "(999, 1000, 1000)", ""), '\1'),
                 npy("'|u1'", "(1000,)", std::string(1000, 0)), "unpack past the limit");
}

}  // namespace
}  // namespace rmdp::numpy_formats_test
