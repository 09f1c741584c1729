isph_add_part(physics DEPENDS isph_geometry)
