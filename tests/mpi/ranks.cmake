# Unit tests that run on several ranks at once. test_units.py starts them, and its presence tells the other
# tests here that the build has MPI.
if(ISPH_HAS_MPI)
  file(GLOB sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.cpp)
  add_executable(test_mpi ${sources})
  target_include_directories(test_mpi PRIVATE ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(test_mpi PRIVATE isph_measure isph_linear isph_geometry catch_main)
  isph_precompile(test_mpi ${CMAKE_CURRENT_SOURCE_DIR}/support/catch.hpp)
else()
  file(REMOVE ${CMAKE_CURRENT_BINARY_DIR}/test_mpi)
endif()
