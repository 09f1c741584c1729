isph_add_part(run DEPENDS isph_advice)
isph_precompile(isph_run)
