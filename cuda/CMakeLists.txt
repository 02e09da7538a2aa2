file(GLOB sources CONFIGURE_DEPENDS *.cu)
set(THRONG_CUDA_SOURCES ${sources} PARENT_SCOPE)

if(NOT THRONG_CUDA)
  add_library(throng_cuda STATIC absent.c)
  target_link_libraries(throng_cuda PUBLIC throng_kernels)
  return()
endif()

# Code for each major architecture that the toolkit knows, and PTX for later ones.
if(NOT CMAKE_CUDA_ARCHITECTURES AND NOT DEFINED ENV{CUDAARCHS})
  set(CMAKE_CUDA_ARCHITECTURES all-major CACHE STRING "CUDA architectures")
endif()
if(NVCC AND NOT CMAKE_CUDA_COMPILER AND NOT DEFINED ENV{CUDACXX})
  set(CMAKE_CUDA_COMPILER ${NVCC})
endif()
enable_language(CUDA)
find_package(CUDAToolkit 11.8 REQUIRED)

add_library(throng_cuda STATIC ${sources})
set_target_properties(throng_cuda PROPERTIES CUDA_STANDARD 17 CUDA_RUNTIME_LIBRARY None)
target_include_directories(throng_cuda PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}
  $<TARGET_PROPERTY:throng_kernels,INTERFACE_INCLUDE_DIRECTORIES>)
# A fused multiply-add rounds once where the CPU rounds twice.
target_compile_options(throng_cuda PRIVATE --fmad=false --threads=0 -Xptxas=--warn-on-spills
  $<$<BOOL:${THRONG_WERROR}>:-Werror=all-warnings -Xptxas=--warning-as-error>)
# The static runtime loads the driver only when it is first called, so the binary starts without one.
target_link_libraries(throng_cuda INTERFACE throng_kernels CUDA::cudart_static stdc++)
