cmake_minimum_required(VERSION 3.21)
# C is enabled because FindHDF5 needs it.
project(isph VERSION 0.3.0 LANGUAGES C CXX
        DESCRIPTION "Simulates drops, wetting and capillary flow with incompressible SPH")

option(ISPH_TESTS "Build the tests" ON)
option(ISPH_WERROR "Treat compiler warnings as errors" OFF)
option(ISPH_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(ISPH_BINDINGS "Build the solver for Python too, if pybind11 and Python's headers are there" ON)
option(ISPH_FUZZ "Build the fuzzers, with clang; see scripts/fuzz" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
# The program and the Python module share their objects, and so their bits. With hidden symbols that costs no speed.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
include(GNUInstallDirs)

find_program(CCACHE ccache)
if(CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  # Without these settings ccache passes over every file that uses a precompiled header.
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_SLOPPINESS=pch_defines,time_macros ${CCACHE})
endif()

find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
include(src/core/mpi.cmake)
find_package(hwy 1.0.3 CONFIG REQUIRED)
find_package(nanoflann REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)

add_compile_options(-Wall -Wextra -Wshadow -Wpedantic $<$<BOOL:${ISPH_WERROR}>:-Werror>)
if(ISPH_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

# Parsing Eigen and fmt is most of the time that a small file takes. A unity build parses them once anyway.
function(isph_precompile target)
  if(NOT CMAKE_UNITY_BUILD)
    target_precompile_headers(${target} PRIVATE <Eigen/Core> <Eigen/Geometry> <fmt/format.h> ${ARGN})
  endif()
endfunction()

# One static library for each folder of src. DEPENDS lists the parts and packages that it may use.
function(isph_add_part name)
  cmake_parse_arguments(PART "" "" "DEPENDS" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/${name}/*.cpp)
  # A scheme's vector_stages.cpp includes its .lanes.cpp files.
  list(FILTER sources EXCLUDE REGEX "(/main|\\.lanes)\\.cpp$")
  add_library(isph_${name} STATIC ${sources})
  target_include_directories(isph_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                             PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(isph_${name} PUBLIC ${PART_DEPENDS})
endfunction()

# A part uses only those before it.
set(ISPH_PARTS core geometry physics case space linear schemes measure storage simulation advice run sweep verify cli benchmark)
foreach(part IN LISTS ISPH_PARTS)
  add_subdirectory(src/${part})
endforeach()

include(cmake/python.cmake)
if(NOT SKBUILD)
  include(cmake/install.cmake)
  include(cmake/package.cmake)
endif()

if(ISPH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(ISPH_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
