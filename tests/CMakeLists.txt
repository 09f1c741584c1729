find_package(Catch2 REQUIRED)

if(Catch2_VERSION VERSION_LESS 3)
  add_library(catch_main STATIC support/catch_main.cpp)
  target_link_libraries(catch_main PUBLIC Catch2::Catch2)
  target_compile_options(catch_main PRIVATE -O0)
  # Version 2 passes when a filter matches nothing, unless told otherwise.
  set(catch_arguments --warn NoTests)
else()
  add_library(catch_main INTERFACE)
  target_link_libraries(catch_main INTERFACE Catch2::Catch2WithMain)
endif()
if(ISPH_SANITIZE)
  list(APPEND catch_arguments "~[slow]")
endif()

# One program for each part. It may use that part and those before it, with their private headers.
set(usable_parts "")
foreach(part IN LISTS ISPH_PARTS)
  list(PREPEND usable_parts isph_${part})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/${part}/*.cpp)
  if(sources)
    add_executable(test_${part} ${sources})
    target_include_directories(test_${part} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/src)
    target_compile_definitions(test_${part} PRIVATE ISPH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    target_link_libraries(test_${part} PRIVATE ${usable_parts} catch_main)
    isph_precompile(test_${part} ${CMAKE_CURRENT_SOURCE_DIR}/support/catch.hpp)
    add_test(NAME ${part} COMMAND test_${part} ${catch_arguments})
  endif()
endforeach()

include(mpi/ranks.cmake)

# These are built elsewhere. The target gives them compile commands, for scripts/lint and editors.
file(GLOB sources CONFIGURE_DEPENDS fuzz/*.cpp package/*.cpp)
add_library(lint_only OBJECT EXCLUDE_FROM_ALL ${sources})
target_include_directories(lint_only PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(lint_only PRIVATE isph_run)
set_target_properties(lint_only PROPERTIES UNITY_BUILD OFF)
