find_package(nlohmann_json REQUIRED)

isph_add_part(sweep DEPENDS isph_run)
target_link_libraries(isph_sweep PRIVATE nlohmann_json::nlohmann_json)
