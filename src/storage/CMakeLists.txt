find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)
isph_add_part(storage DEPENDS isph_physics hdf5::hdf5)
target_link_libraries(isph_storage PRIVATE nlohmann_json::nlohmann_json ZLIB::ZLIB
                                           $<TARGET_NAME_IF_EXISTS:isph_mpi>)
target_compile_definitions(isph_storage PRIVATE ISPH_VERSION="${PROJECT_VERSION}")
isph_precompile(isph_storage)
