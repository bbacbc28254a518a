cmake_minimum_required(VERSION 3.21)
project(densesi VERSION 1.0.0 DESCRIPTION "Dense spectral-transformation eigensolver for SLEPc" LANGUAGES C CXX)

option(DENSESI_TESTS "Build the tests, if GoogleTest is there and DENSESI_EXAMPLES is on" ${PROJECT_IS_TOP_LEVEL})
option(DENSESI_EXAMPLES "Build densesi-solve, the benchmark and the small examples" ${PROJECT_IS_TOP_LEVEL})
option(DENSESI_WERROR "Treat warnings as errors" OFF)
option(DENSESI_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(DENSESI_UNITY "Compile many sources as one: a fast first build, and slow rebuilds" ON)

include(plugin/cmake/Arithmetic.cmake)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_UNITY_BUILD ${DENSESI_UNITY})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_compile_options("$<$<COMPILE_LANGUAGE:C,CXX>:-Wall;-Wextra>" $<$<BOOL:${DENSESI_WERROR}>:-Werror>)
# With strict arithmetic Clang does not vectorise a maximum, and warns of each "omp simd" that asks for one.
add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,Clang,AppleClang,IntelLLVM>:-Wno-pass-failed>)
if(DENSESI_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer -O1)
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)  # false alarms in <regex>
  add_link_options(-fsanitize=address,undefined)
endif()

include(GNUInstallDirs)
include(plugin/cmake/FindSlepc.cmake)
if(NOT DENSESI_PETSC_CONFIGURATION MATCHES "PETSC_USE_REAL_DOUBLE ")
  message(FATAL_ERROR "densesi needs double precision; the PETSc in ${DENSESI_PETSC_DIR} has another")
endif()

# Most of the time for one small source goes into reading the headers of PETSc and the standard library.
function(densesi_precompile target)
  if(NOT DENSESI_UNITY)
    target_precompile_headers(${target} PRIVATE <slepceps.h> <algorithm> <complex> <functional> <memory> <numeric>
                              <optional> <sstream> <vector> ${ARGN})
  endif()
endfunction()

add_subdirectory(plugin)
if(DENSESI_EXAMPLES)
  add_subdirectory(examples)
endif()
if(DENSESI_EXAMPLES AND DENSESI_SCALAPACK)
  add_subdirectory(examples/ranks)
endif()
if(DENSESI_EXAMPLES AND DENSESI_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
include(plugin/cmake/Install.cmake)
