find_package(CLI11 CONFIG REQUIRED)

isph_add_part(cli DEPENDS isph_verify isph_sweep)
target_link_libraries(isph_cli PRIVATE CLI11::CLI11)
target_compile_definitions(isph_cli PRIVATE ISPH_VERSION="${PROJECT_VERSION}")
# It runs once, and optimising CLI11 would be the longest job of the build.
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_executable(isph main.cpp)
target_link_libraries(isph PRIVATE isph_cli)
set_target_properties(isph PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
install(TARGETS isph)
