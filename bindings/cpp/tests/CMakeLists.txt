cmake_minimum_required(VERSION 3.16)
project(subcad_tests CXX)
set(CMAKE_CXX_STANDARD 17)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Werror)

find_package(subcad 0.1 REQUIRED)

add_executable(interface interface.cpp)
target_link_libraries(interface subcad::static)
