find_package(Iconv REQUIRED)
find_package(muparser CONFIG REQUIRED)

isph_add_part(core DEPENDS Eigen3::Eigen fmt::fmt OpenMP::OpenMP_CXX)
target_link_libraries(isph_core PRIVATE Iconv::Iconv muparser::muparser $<TARGET_NAME_IF_EXISTS:isph_mpi>)
