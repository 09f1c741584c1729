find_package(nlohmann_json REQUIRED)
find_package(yaml-cpp CONFIG REQUIRED)

isph_add_part(case DEPENDS isph_physics)
# The target has a namespace from yaml-cpp 0.8 on.
target_link_libraries(isph_case PRIVATE $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)
target_link_libraries(isph_case PRIVATE nlohmann_json::nlohmann_json)
isph_precompile(isph_case)

# For `isph new`. Every byte is escaped, since a mesh may be binary.
set(cases ${PROJECT_SOURCE_DIR}/cases)
file(GLOB examples CONFIGURE_DEPENDS RELATIVE ${cases} ${cases}/*.yaml)
file(GLOB_RECURSE companions CONFIGURE_DEPENDS RELATIVE ${cases} ${cases}/*.stl ${cases}/*.obj ${cases}/*.ply
     ${cases}/*.csv)
set(entries "")
foreach(file IN LISTS examples companions)
  file(READ ${cases}/${file} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND entries "      {\"${file}\", \"${bytes}\"sv},\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${cases}/${file})
endforeach()
configure_file(embedded.cpp.in embedded.cpp @ONLY)
target_sources(isph_case PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                                                                                SKIP_PRECOMPILE_HEADERS ON)
