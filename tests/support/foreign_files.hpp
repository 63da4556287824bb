// A fixture for tests that give the program other tools' files, as a user would.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "tests/support/program.hpp"

namespace rmdp::test {

class ForeignFiles : public testing::Test {
 protected:
  /// A word is a file's path if the test has written that file, or tests/data/faults has it.
  [[nodiscard]] test::Run run(const std::string& command) const {
    std::vector<std::string> arguments;
    std::istringstream words(command);
    for (std::string word; words >> word; arguments.push_back(word)) {
      const std::filesystem::path kept = source_dir() / "tests/data/faults" / word;
      if (std::filesystem::exists(scratch_.path(word))) {
        word = scratch_.path(word);
      } else if (exists(kept)) {
        word = kept;
      }
    }
    return run_rmdp(arguments);
  }

  /// The values or gains of `rmdp solve`, with blanks between; or else what went wrong.
  [[nodiscard]] std::string solved(const std::string& arguments) const {
    const test::Run done = run("solve --json " + arguments);
    if (done.status != 0) return done.err;
    const auto result = nlohmann::json::parse(done.out);
    std::string text;
    for (const auto& x : result.at(result.contains("value") ? "value" : "gain")) {
      text += (text.empty() ? "" : " ") + x.get<std::string>();
    }
    return text;
  }

  void expect_refusal(const std::string& command, const std::string& cause) const {
    const test::Run done = run(command);
    EXPECT_EQ(done.status, 2) << command;
    EXPECT_THAT(done.err, testing::HasSubstr(cause)) << command;
  }

  void write(const std::string& name, const std::string& content) const {
    scratch_.write(name, content);
  }

  /// Runs Python in the test's folder, with NumPy as np.
  [[nodiscard]] bool python(const std::string& code) const {
    const test::Run done = run_program(
        {"/usr/bin/python3", "-c", "import os, sys, numpy as np\nos.chdir(sys.argv[1])\n" + code,
         scratch_.path("")});
    EXPECT_EQ(done.err, "");
    return done.status == 0;
  }

  Scratch scratch_;
};

}  // namespace rmdp::test
