isph_add_part(space DEPENDS isph_core hwy::hwy)
target_link_libraries(isph_space PRIVATE $<TARGET_NAME_IF_EXISTS:isph_zoltan>)
# Highway's other targets, of which each release has more, add build time and no speed, or have vectors of
# unknown size, which the lanes cannot wrap.
target_compile_definitions(isph_space PUBLIC
  "HWY_DISABLED_TARGETS=(~(HWY_AVX3|HWY_AVX2|HWY_SSE4|HWY_NEON|HWY_EMU128|HWY_SCALAR))")
target_compile_options(isph_space PUBLIC -ffp-contract=fast -fno-math-errno)

# A file that includes itself once for each instruction set must be a unit of its own.
function(isph_keep_dispatched_sources_apart target)
  if(CMAKE_CXX_FLAGS MATCHES HWY_COMPILE_ONLY_STATIC)
    return()
  endif()
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    file(STRINGS ${source} dispatched REGEX "^#define HWY_TARGET_INCLUDE")
    if(dispatched)
      set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    endif()
  endforeach()
endfunction()
isph_keep_dispatched_sources_apart(isph_space)
