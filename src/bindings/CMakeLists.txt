file(GLOB sources CONFIGURE_DEPENDS *.cpp)
# Without the extras, which would link with other flags than the program's.
pybind11_add_module(isph_bindings NO_EXTRAS ${sources})
target_include_directories(isph_bindings PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(isph_bindings PRIVATE isph_cli)
target_compile_definitions(isph_bindings PRIVATE ISPH_VERSION="${PROJECT_VERSION}")
set_target_properties(isph_bindings PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${ISPH_BUILT_PACKAGE})
install(TARGETS isph_bindings LIBRARY DESTINATION ${ISPH_PYTHON_DIR}/isph)
