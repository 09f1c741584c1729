isph_add_part(linear DEPENDS isph_space)
target_link_libraries(isph_linear PRIVATE $<TARGET_NAME_IF_EXISTS:isph_petsc>)
isph_keep_dispatched_sources_apart(isph_linear)
