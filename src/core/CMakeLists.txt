find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)
throng_library(throng_core OpenMP::OpenMP_C)
target_include_directories(throng_core SYSTEM PUBLIC ${RANDOM123_INCLUDE_DIR})

# throng_width(NAME LANES [FLAG...]): the kernels at one vector width. Only these objects use
# instructions that a CPU may lack.
function(throng_width name lanes)
  add_library(kernels_${name} OBJECT backend/cpu_kernels.c)
  target_link_libraries(kernels_${name} PRIVATE throng_options)
  target_compile_definitions(kernels_${name} PRIVATE LANES=${lanes} KERNEL_TABLE=kernels_${name})
  target_compile_options(kernels_${name} PRIVATE ${ARGN})
  if(THRONG_SANITIZE AND CMAKE_C_COMPILER_ID STREQUAL GNU) # a third quicker to compile
    target_compile_options(kernels_${name} PRIVATE -fno-inline-functions-called-once)
  endif()
  target_sources(throng_core PRIVATE $<TARGET_OBJECTS:kernels_${name}>)
endfunction()

throng_width(scalar 1)
throng_width(vec4 4)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  throng_width(avx2 8 -mavx2)
  throng_width(avx512 16 -mavx512f -mavx512dq)
endif()
