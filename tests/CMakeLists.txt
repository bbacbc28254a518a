option(DENSESI_ALL_TESTS "Fail instead of leaving out the tests whose tools are missing" OFF)
set(DENSESI_TEST_DATA "" CACHE PATH "A folder with bcsstk13.mtx and bcsstm13.mtx, for the tests on the paper's pair")

function(densesi_leave_out tests)
  if(DENSESI_ALL_TESTS)
    message(FATAL_ERROR "A tool is missing for the tests of ${tests}")
  endif()
  message(STATUS "Leaving out the tests of ${tests}")
endfunction()

find_package(GTest CONFIG)
if(NOT TARGET GTest::gmock)
  densesi_leave_out("densesi: they need GoogleTest and GoogleMock")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp *_test.cpp)
add_executable(densesi-tests ${sources})
densesi_precompile(densesi-tests <gmock/gmock.h> <random>)
target_include_directories(densesi-tests PRIVATE .)
target_compile_options(densesi-tests PRIVATE -O1)
target_link_libraries(densesi-tests PRIVATE densesi_support GTest::gmock)

# Open MPI needs leave to run as root, or on more ranks than cores.
set(environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
    PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe OMPI_MCA_mpi_yield_when_idle=1
    PETSC_DIR=${DENSESI_PETSC_DIR} SLEPC_DIR=${DENSESI_SLEPC_DIR} PETSC_ARCH=)
if(PETSC_DIR)
  list(APPEND environment PETSC_DIR=${PETSC_DIR} SLEPC_DIR=${SLEPC_DIR} PETSC_ARCH=${PETSC_ARCH})
endif()
if(DENSESI_SANITIZE)
  list(APPEND environment ASAN_OPTIONS=fast_unwind_on_malloc=0:malloc_context_size=60
       LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/support/mpi-leaks.txt:print_suppressions=0)
endif()

# -malloc_dump prints a line that begins with the rank for each block that PETSc still holds at the end.
function(densesi_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 1500
                       FAIL_REGULAR_EXPRESSION "\\[ *[0-9]+\\] *[0-9]+ bytes")
endfunction()

set(suite $<TARGET_FILE:densesi-tests> --gtest_brief=1 -malloc_debug -malloc_dump)
densesi_test(library ${suite} --gtest_filter=-Paper.*)
if(DENSESI_TEST_DATA)
  list(APPEND suite -test_data ${DENSESI_TEST_DATA})
  densesi_test(paper ${suite} --gtest_filter=Paper.*)
else()
  set(without_data :Paper.*)
endif()

function(densesi_parallel_test backend ranks)
  # Telling MPI's leaks from ours takes a slow unwinder, so on several ranks only -malloc_dump looks for leaks.
  list(APPEND environment OPENBLAS_NUM_THREADS=1 ASAN_OPTIONS=detect_leaks=0)
  densesi_test(library-${backend}-${ranks} ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} ${MPIEXEC_PREFLAGS}
               ${suite} --gtest_filter=-FileFormats.*${without_data} -test_backend ${backend})
endfunction()
if(MPIEXEC_EXECUTABLE)
  densesi_parallel_test(lapack 2)
  if(DENSESI_SCALAPACK)
    foreach(ranks 1 2 3 4)
      densesi_parallel_test(scalapack ${ranks})
    endforeach()
  endif()
else()
  densesi_leave_out("several ranks")
endif()

function(densesi_script_test name script)
  densesi_test(${name} bash ${CMAKE_CURRENT_SOURCE_DIR}/programs/${script}.sh ${PROJECT_BINARY_DIR} ${ARGN})
endfunction()
densesi_script_test(solve solve)
densesi_script_test(benchmark benchmark)
densesi_script_test(example-c plugin ${PROJECT_BINARY_DIR}/example-c)
densesi_script_test(examples-linked linked)

find_program(DENSESI_GNUPLOT gnuplot)
if(DENSESI_GNUPLOT)
  densesi_script_test(pictures pictures)
else()
  densesi_leave_out(pictures)
endif()
if(DENSESI_SANITIZE)
  return()  # the rest would load the library into programs without the sanitizers' runtime
endif()

if(TARGET example-fortran)
  densesi_script_test(example-fortran plugin ${PROJECT_BINARY_DIR}/example-fortran)
else()
  densesi_leave_out(Fortran)
endif()

# A Python whose slepc4py belongs to this SLEPc.
file(REAL_PATH ${DENSESI_SLEPC_DIR} slepc_dir)
foreach(python python3 /usr/bin/python3)
  execute_process(COMMAND ${CMAKE_COMMAND} -E env ${environment} ${python} -c
                          "import os, slepc4py; print(os.path.realpath(slepc4py.__file__))"
                  OUTPUT_VARIABLE module ERROR_QUIET)
  string(FIND "${module}" ${slepc_dir} position)
  if(position EQUAL 0)
    densesi_script_test(example-python plugin ${python} ${PROJECT_SOURCE_DIR}/examples/small/modes.py)
    break()
  endif()
endforeach()
if(NOT TEST example-python)
  densesi_leave_out(slepc4py)
endif()

# Reports a SLEPc of another version to the plugin.
add_library(other-version MODULE support/other_version.c)
target_link_libraries(other-version PRIVATE densesi::slepc)
densesi_script_test(wrong-host wrong_host)

foreach(route find_package pkg-config)
  densesi_script_test(consumer-${route} consumer ${route})
endforeach()
find_package(Git)
if(GIT_FOUND)
  densesi_script_test(consumer-FetchContent consumer FetchContent)
else()
  densesi_leave_out(FetchContent)
endif()
find_program(DENSESI_SHLIBDEPS dpkg-shlibdeps)
if(DENSESI_SHLIBDEPS)
  densesi_script_test(consumer-deb consumer deb)
else()
  densesi_leave_out("the Debian package")
endif()
