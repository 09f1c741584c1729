find_package(yaml-cpp CONFIG REQUIRED)

isph_add_part(case DEPENDS isph_geometry)
# The target has a namespace from yaml-cpp 0.8 on.
target_link_libraries(isph_case PRIVATE $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)
isph_precompile(isph_case)
