// Catch2 version 2 only: version 3 comes with a compiled main.
#define CATCH_CONFIG_MAIN
#include <catch2/catch.hpp>
