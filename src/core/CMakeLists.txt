throng_library(throng_core OpenMP::OpenMP_C)
# See base/memory_owner.h.
target_link_options(throng_core INTERFACE LINKER:--wrap=free LINKER:--undefined=__wrap_free)

# Every file named kernels.c, in any layer. cuda/kernels.cu includes them through kernel_files.h.
file(GLOB_RECURSE kernel_files CONFIGURE_DEPENDS
  ${PROJECT_SOURCE_DIR}/partition/kernels.c ${PROJECT_SOURCE_DIR}/src/kernels.c)
list(TRANSFORM kernel_files REPLACE "(.+)" "#include \"\\1\" // NOLINT" OUTPUT_VARIABLE includes)
list(JOIN includes "\n" includes)
file(CONFIGURE OUTPUT generated/kernel_files.h CONTENT "@includes@\n" @ONLY)
add_library(throng_kernels STATIC)
target_link_libraries(throng_kernels PUBLIC throng_core)
target_include_directories(throng_kernels INTERFACE ${CMAKE_CURRENT_BINARY_DIR}/generated)

# throng_width(NAME LANES [FLAG...]): the kernels at one vector width. Only these objects use
# instructions that a CPU may lack.
function(throng_width name lanes)
  add_library(kernels_${name} OBJECT ${kernel_files})
  target_link_libraries(kernels_${name} PRIVATE throng_options)
  target_compile_definitions(kernels_${name} PRIVATE LANES=${lanes})
  target_compile_options(kernels_${name} PRIVATE ${ARGN})
  if(THRONG_SANITIZE AND CMAKE_C_COMPILER_ID STREQUAL GNU) # a third quicker to compile
    target_compile_options(kernels_${name} PRIVATE -fno-inline-functions-called-once)
  endif()
  target_sources(throng_kernels PRIVATE $<TARGET_OBJECTS:kernels_${name}>)
endfunction()

throng_width(scalar 1)
throng_width(vec4 4)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  throng_width(avx2 8 -mavx2)
  throng_width(avx512 16 -mavx512f -mavx512dq)
endif()
