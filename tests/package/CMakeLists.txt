# A project of its own, which uses the installed library. scripts/check-package builds and runs it.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

# A project that was written for an earlier release finds this one too.
find_package(isph 0.2 REQUIRED)
add_executable(consumer consumer.cpp)
target_link_libraries(consumer PRIVATE isph::isph)
