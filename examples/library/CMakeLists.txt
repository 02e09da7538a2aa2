# Builds embed.c against an installed Throng: cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX
cmake_minimum_required(VERSION 3.16)
project(embed LANGUAGES C)

find_package(Throng 0.3 REQUIRED)
add_executable(embed embed.c)
target_link_libraries(embed PRIVATE Throng::throng)
