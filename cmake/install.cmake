# Installs the examples, the manual, and the library with its CMake package. src/cli installs the program.
set(shared ${CMAKE_INSTALL_DATADIR}/isph)
install(DIRECTORY cases DESTINATION ${shared} PATTERN results EXCLUDE)
install(DIRECTORY scripts/slurm DESTINATION ${shared} USE_SOURCE_PERMISSIONS)
install(FILES docs/case.schema.json DESTINATION ${shared})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md LICENSE CITATION.cff DESTINATION ${CMAKE_INSTALL_DOCDIR})

# `run` and all that it uses.
list(FIND ISPH_PARTS run last)
math(EXPR count "${last} + 1")
list(SUBLIST ISPH_PARTS 0 ${count} libraries)
list(TRANSFORM libraries PREPEND ${PROJECT_SOURCE_DIR}/include/isph/ OUTPUT_VARIABLE headers)
list(TRANSFORM libraries PREPEND isph_)
if(ISPH_HAS_MPI)
  list(APPEND libraries isph_mpi isph_petsc isph_zoltan)
endif()
install(DIRECTORY ${headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/isph)
install(TARGETS ${libraries} EXPORT isph ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/isph
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})

include(CMakePackageConfigHelpers)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/isph)
install(EXPORT isph FILE isph-targets.cmake DESTINATION ${package})
configure_file(cmake/isph-config.cmake.in for_install/isph-config.cmake @ONLY)
write_basic_package_version_file(for_install/isph-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/for_install/isph-config.cmake
              ${PROJECT_BINARY_DIR}/for_install/isph-config-version.cmake DESTINATION ${package})
