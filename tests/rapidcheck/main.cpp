// RapidCheck would pick a seed at random. Here it is 1, unless RC_PARAMS names another.
#include <gtest/gtest.h>

#include <cstdlib>
#include <string>

int main(int argc, char** argv) {
  const char* const given = std::getenv("RC_PARAMS");
  // Of two settings of one key, the later counts.
  const std::string settings = std::string("seed=1 ") + (given != nullptr ? given : "");
  setenv("RC_PARAMS", settings.c_str(), 1);
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
