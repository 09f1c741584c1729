isph_add_part(measure DEPENDS isph_neighbors)
target_link_libraries(isph_measure PRIVATE nanoflann::nanoflann)
isph_precompile(isph_measure)
