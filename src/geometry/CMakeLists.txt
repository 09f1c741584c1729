isph_add_part(geometry DEPENDS isph_core nanoflann::nanoflann)
isph_precompile(isph_geometry)
