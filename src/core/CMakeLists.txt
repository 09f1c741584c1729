isph_add_part(core DEPENDS Eigen3::Eigen fmt::fmt OpenMP::OpenMP_CXX)
