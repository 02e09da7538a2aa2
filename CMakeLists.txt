cmake_minimum_required(VERSION 3.25)
project(throng VERSION 0.3.0 DESCRIPTION "A distributed simulator for very large crowds" LANGUAGES C)

option(THRONG_WERROR "Treat warnings as errors" OFF)
option(THRONG_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
# The CUDA backend takes minutes to compile, so it is the default only where it could run.
find_program(NVIDIA_SMI nvidia-smi)
find_program(NVCC nvcc PATHS /usr/local/cuda/bin)
if(NVIDIA_SMI AND NVCC)
  set(has_gpu ON)
endif()
option(THRONG_CUDA "Build the CUDA backend" ${has_gpu})
option(THRONG_TESTS "Build the tests" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
# All of it goes into the shared library, where a call to a function of its own must stay direct.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options($<$<COMPILE_LANGUAGE:C>:-fno-semantic-interposition>)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

find_package(PkgConfig REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS C)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
include(tools/packaging/dependencies.cmake)
include(GNUInstallDirs)

# What every C target is built with. Contraction would let the bits depend on the instruction set.
add_library(throng_options INTERFACE)
target_include_directories(throng_options INTERFACE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR})
target_compile_definitions(throng_options INTERFACE _GNU_SOURCE THRONG_VERSION="${PROJECT_VERSION}")
target_compile_options(throng_options INTERFACE
  -ffp-contract=off -fno-math-errno -Wall -Wextra -Wshadow -Wvla $<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes>
  # Nothing that changes under MEMORY_GUARD is read after its jump.
  $<$<COMPILE_LANG_AND_ID:C,GNU>:-Wno-clobbered>
  $<$<BOOL:${THRONG_WERROR}>:-Werror>)
target_link_libraries(throng_options INTERFACE m)
if(THRONG_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  target_compile_options(throng_options INTERFACE ${sanitizers})
  target_link_options(throng_options INTERFACE ${sanitizers})
endif()

# The scenario keys of the models and facilities. They need neither MPI nor kernels, so they are a
# library of their own, for whatever only reads scenarios.
file(GLOB_RECURSE catalogue_sources CONFIGURE_DEPENDS
  src/models/*keys.c src/facilities/*keys.c src/sim/catalogue.c)
add_library(throng_catalogue STATIC ${catalogue_sources})
target_link_libraries(throng_catalogue PUBLIC throng_scenario)

# throng_library(NAME [LIBRARY...]): the C files in and below the current folder, and what they use.
function(throng_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
  list(FILTER sources EXCLUDE REGEX "kernels\\.c$")
  list(REMOVE_ITEM sources ${catalogue_sources})
  add_library(${name} STATIC ${sources})
  target_link_libraries(${name} PUBLIC throng_options ${ARGN})
endfunction()

# throng_embed_page(TARGET FOLDER): the folder's files as PAGE_FILES in page_files.h, so that the program
# needs none beside it.
function(throng_embed_page target folder)
  set(type_.html text/html)
  set(type_.css text/css)
  set(type_.js text/javascript)
  file(GLOB files CONFIGURE_DEPENDS ${folder}/*)
  foreach(file ${files})
    cmake_path(GET file FILENAME name)
    cmake_path(GET file EXTENSION ending)
    file(READ ${file} bytes HEX)
    string(REGEX REPLACE ".." "\\\\x\\0" bytes ${bytes})
    string(APPEND entries "{\"${name}\", \"${type_${ending}}; charset=utf-8\", \"${bytes}\"},\n")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  file(CONFIGURE OUTPUT page_files.h @ONLY CONTENT
    "static const struct { const char *name, *type, *text; } PAGE_FILES[] = {\n@entries@};\n")
  target_include_directories(${target} SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
endfunction()

# The layers of the library, from the bottom.
foreach(folder src/core cuda partition src/scenario src/site src/routing src/models src/facilities
    src/sim src/io src/api)
  add_subdirectory(${folder})
endforeach()
include(tools/packaging/library.cmake)
if(SKBUILD) # The Python package needs no more.
  return()
endif()

foreach(command client bench study sketch cli)
  add_subdirectory(src/app/${command})
endforeach()
if(THRONG_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
include(tools/packaging/install.cmake)
