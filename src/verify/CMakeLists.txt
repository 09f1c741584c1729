find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)

isph_add_part(verify DEPENDS isph_advice)
target_link_libraries(isph_verify PRIVATE nlohmann_json::nlohmann_json Threads::Threads)
target_compile_definitions(isph_verify PRIVATE ISPH_VERSION="${PROJECT_VERSION}")

# The catalog lists every file of checks/ and holds the text of every case that they may run.
file(GLOB check_files CONFIGURE_DEPENDS checks/*.cpp)
foreach(file IN LISTS check_files)
  get_filename_component(name ${file} NAME_WE)
  string(APPEND declarations "Check ${name}();\n")
  string(APPEND entries "      {\"${name}\", checks::${name}()},\n")
endforeach()
set(cases ${PROJECT_SOURCE_DIR}/cases)
file(GLOB case_files CONFIGURE_DEPENDS RELATIVE ${cases} ${cases}/published/*.yaml ${cases}/validation/*.yaml)
foreach(file IN LISTS case_files)
  file(READ ${cases}/${file} text)
  string(REGEX REPLACE "\\.yaml$" "" name ${file})
  string(APPEND texts "      {\"${name}\", R\"yaml(${text})yaml\"},\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${cases}/${file})
endforeach()
configure_file(catalog.cpp.in catalog.cpp @ONLY)
target_sources(isph_verify PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/catalog.cpp)

# The files are many and small, and the solver does the work, so they are compiled together and lightly optimised.
target_compile_options(isph_verify PRIVATE $<$<CONFIG:Release>:-O1>)
if(NOT CMAKE_UNITY_BUILD)
  set_target_properties(isph_verify PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  set_source_files_properties(${check_files} surface_points.cpp survival.cpp PROPERTIES UNITY_GROUP checks)
  set_source_files_properties(exact.cpp exact_bridge.cpp exact_flows.cpp findings.cpp fits.cpp job.cpp meshes.cpp
                              record.cpp table.cpp temporary_folder.cpp verify.cpp PROPERTIES UNITY_GROUP harness)
endif()
