#define CATCH_CONFIG_RUNNER
#include <catch2/catch.hpp>

#include <cstdlib>

int main(int argc, char** argv) {
  // Property tests are repeatable unless the caller asks for another seed.
  setenv("RC_PARAMS", "seed=1", 0);
  return Catch::Session().run(argc, argv);
}
