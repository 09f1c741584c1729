isph_add_part(measure DEPENDS isph_space isph_physics)
target_link_libraries(isph_measure PRIVATE nanoflann::nanoflann)
isph_precompile(isph_measure)
