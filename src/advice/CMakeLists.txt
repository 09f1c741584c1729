isph_add_part(advice DEPENDS isph_simulation)
isph_precompile(isph_advice)
