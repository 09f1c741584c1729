# The measuring half of scripts/benchmark. It is not installed.
find_package(nlohmann_json REQUIRED)

isph_add_part(benchmark DEPENDS isph_run nlohmann_json::nlohmann_json)
isph_keep_dispatched_sources_apart(isph_benchmark)

add_executable(isph_probe main.cpp)
target_link_libraries(isph_probe PRIVATE isph_benchmark)
target_include_directories(isph_probe PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_options(isph_probe PRIVATE LINKER:--wrap=GOMP_parallel)
set_target_properties(isph_probe PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
