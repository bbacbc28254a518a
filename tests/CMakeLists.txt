option(DENSESI_ALL_TESTS "Fail instead of leaving out the tests whose tools are missing" OFF)
option(DENSESI_CORE_TESTS_ON_RANKS "Build the tests of the kernels and the method into those of the plugin too" ON)
set(DENSESI_TEST_DATA "" CACHE PATH "A folder with bcsstk13.mtx and bcsstm13.mtx, for the tests on the paper's pair")
set(DENSESI_REAL_BUILD "" CACHE PATH "For a complex build: the folder of a real one, to share a prefix with in a test")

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

# The kernels and the method, on the core. A build with the plugin runs them inside PETSc.
file(GLOB core_tests CONFIGURE_DEPENDS kernels/*_test.cpp method/*_test.cpp)
foreach(scalar real complex)
  if(TARGET densesi_core_${scalar}_objects AND NOT DENSESI_PLUGIN)
    set(target densesi-core-tests-${scalar})
    add_executable(${target} ${core_tests} support/dense.cpp support/one_process.cpp)
    target_include_directories(${target} PRIVATE .)
    target_compile_options(${target} PRIVATE -O1)
    target_link_libraries(${target} PRIVATE densesi_core_${scalar}_objects GTest::gmock)
    add_test(NAME core-${scalar} COMMAND ${target} --gtest_brief=1)
    set_tests_properties(core-${scalar} PROPERTIES LABELS core)
  endif()
endforeach()

if(TARGET densesi_core)
  add_executable(densesi-c-tests core/c_interface_test.cpp core/drop_in_test.cpp)
  set_target_properties(densesi-c-tests PROPERTIES ENABLE_EXPORTS ON)  # for its XERBLA
  target_include_directories(densesi-c-tests PRIVATE .)
  target_compile_options(densesi-c-tests PRIVATE -O1)
  target_link_libraries(densesi-c-tests PRIVATE densesi::core densesi::lapack GTest::gmock_main)
  add_test(NAME c-interface COMMAND densesi-c-tests --gtest_brief=1)
  set_tests_properties(c-interface PROPERTIES LABELS core ENVIRONMENT DENSESI_LAPACK_SHORTCUT=0)
endif()
if(TARGET densesi_core AND NOT DENSESI_SANITIZE)
  find_program(DENSESI_GFORTRAN gfortran)
  if(DENSESI_GFORTRAN)
    add_test(NAME core-consumer COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/program/core_consumer.sh ${PROJECT_BINARY_DIR})
    set_tests_properties(core-consumer PROPERTIES LABELS consumer)
  else()
    densesi_leave_out("the core in C and Fortran: they need gfortran")
  endif()
  find_path(DENSESI_LAPACK_TESTS dsg.in PATHS /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/lapack)
  if(DENSESI_LAPACK_TESTS)
    add_test(NAME drop-in COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/program/drop_in.sh ${PROJECT_BINARY_DIR} ${DENSESI_LAPACK_TESTS})
    set_tests_properties(drop-in PROPERTIES LABELS core ENVIRONMENT OPENBLAS_NUM_THREADS=1)
  else()
    densesi_leave_out("the drop-in library: they need liblapack-test")
  endif()
endif()
if(NOT DENSESI_PLUGIN)
  return()
endif()

# Inside PETSc they run again on ranks, unless this variant of the build can teach them nothing.
file(GLOB sources CONFIGURE_DEPENDS support/*.cpp files/*_test.cpp program/*_test.cpp slepc/*_test.cpp)
list(FILTER sources EXCLUDE REGEX "/one_process.cpp$")
if(DENSESI_CORE_TESTS_ON_RANKS)
  list(APPEND sources ${core_tests})
endif()
add_executable(densesi-tests ${sources})
densesi_precompile(densesi-tests <gmock/gmock.h> <random>)
target_include_directories(densesi-tests PRIVATE .)
target_compile_options(densesi-tests PRIVATE -O1)
target_link_libraries(densesi-tests PRIVATE densesi_support GTest::gmock)

set(environment PETSC_DIR=${DENSESI_PETSC_DIR} SLEPC_DIR=${DENSESI_SLEPC_DIR} PETSC_ARCH=
    # Open MPI needs leave to run as root, or on more ranks than cores.
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
    PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
    # A waiting rank gives up its core. It must not be bound to that core: if another job took it, each message would
    # wait for a whole time slice.
    OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_hwloc_base_binding_policy=none PRTE_MCA_hwloc_default_binding_policy=none
    # It starts sooner if it looks for no network, and runs no daemon beside a single process.
    OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_ess_singleton_isolated=1)
if(PETSC_DIR)
  list(APPEND environment PETSC_DIR=${PETSC_DIR} SLEPC_DIR=${SLEPC_DIR} PETSC_ARCH=${PETSC_ARCH})
endif()
if(DENSESI_SANITIZE)
  list(APPEND environment
       LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/support/mpi-leaks.txt:print_suppressions=0)
  get_property(programs DIRECTORY ../plugin/program PROPERTY BUILDSYSTEM_TARGETS)
  get_property(examples DIRECTORY ../examples PROPERTY BUILDSYSTEM_TARGETS)
  list(APPEND programs ${examples})
  list(FILTER programs INCLUDE REGEX "^(densesi|example)-")
  foreach(program densesi-tests ${programs})
    target_sources(${program} PRIVATE support/mpi_start.c)
  endforeach()
endif()

# densesi_test(NAME [THREADED] [RANKS count] [LABELS label...] COMMAND ...)
# A test has one thread for each rank unless it is THREADED, and tells ctest -j how many cores that takes. The labels:
#   library, programs, bindings, consumer   what it tests
#   once                                    it learns nothing from a second variant of the build
#   more-ranks                              a further count of ranks, which the real and the complex variant cover
function(densesi_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test THREADED RANKS "LABELS;COMMAND")
  set(cores 1)
  # Single processes that start at once would make and remove the same folder.
  list(APPEND environment OMPI_MCA_orte_tmpdir_base=${CMAKE_CURRENT_BINARY_DIR}/mpi/${name})
  if(test_THREADED)
    cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)
  else()
    list(APPEND environment OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1)
  endif()
  if(test_RANKS)
    set(cores ${test_RANKS})
    list(PREPEND test_COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${test_RANKS} ${MPIEXEC_PREFLAGS})
    # Under mpiexec MPI's own threads leak too, so only -malloc_dump looks for leaks.
    list(APPEND environment ASAN_OPTIONS=detect_leaks=0)
  endif()
  add_test(NAME ${name} COMMAND ${test_COMMAND})
  # -malloc_dump prints a line that begins with the rank for each block that PETSc still holds at the end.
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" PROCESSORS ${cores} LABELS "${test_LABELS}"
                       TIMEOUT 1500 FAIL_REGULAR_EXPRESSION "\\[ *[0-9]+\\] *[0-9]+ bytes")
endfunction()

# With -malloc_dump PETSc checks the bounds of each block as it is freed. -malloc_debug also fills new blocks with NaN
# and checks all blocks at every call, which doubles the time, so one run on one rank and one on several have it.
set(suite $<TARGET_FILE:densesi-tests> --gtest_brief=1 -malloc_dump)
densesi_test(library THREADED LABELS library COMMAND ${suite} -malloc_debug --gtest_filter=-Paper.*)
if(DENSESI_TEST_DATA)
  list(APPEND suite -test_data ${DENSESI_TEST_DATA})
  densesi_test(paper THREADED LABELS library COMMAND ${suite} -malloc_debug --gtest_filter=Paper.*)
else()
  set(without_data :Paper.*)
endif()

if(DENSESI_STOCK_KERNELS)
  densesi_test(stock-kernels LABELS library
               COMMAND ${CMAKE_COMMAND} -E env DENSESI_STOCK=all ${suite} --gtest_filter=PropertyAccuracy.*)
endif()

function(densesi_parallel_test backend ranks)
  densesi_test(library-${backend}-${ranks} RANKS ${ranks} LABELS library
               COMMAND ${suite} --gtest_filter=-FileFormats.*${without_data} -test_backend ${backend} ${ARGN})
endfunction()
if(MPIEXEC_EXECUTABLE AND DENSESI_SCALAPACK)
  densesi_parallel_test(lapack 2)
  densesi_parallel_test(scalapack 1)
  densesi_parallel_test(scalapack 2 -malloc_debug)
  densesi_parallel_test(scalapack 3)
  densesi_parallel_test(scalapack 4)
  set_property(TEST library-scalapack-1 library-scalapack-2 library-scalapack-3 APPEND PROPERTY LABELS more-ranks)
  densesi_test(ranks-9 RANKS 9 LABELS programs once COMMAND $<TARGET_FILE:densesi-ranks> -n 200 -pencil singular)
  set_tests_properties(ranks-9 PROPERTIES PASS_REGULAR_EXPRESSION "150 pairs, largest backward error [0-9.]+e-1[4-6]")
elseif(MPIEXEC_EXECUTABLE)
  densesi_parallel_test(lapack 2 -malloc_debug)
else()
  densesi_leave_out("several ranks")
endif()

# Runs program/SCRIPT.sh on the build folder and the other arguments, with the labels in the variable of that name.
function(densesi_script_test name script)
  densesi_test(${name} LABELS ${labels}
               COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/program/${script}.sh ${PROJECT_BINARY_DIR} ${ARGN})
endfunction()

set(labels programs)
densesi_script_test(solve solve)
densesi_script_test(benchmark benchmark)
densesi_script_test(example-c plugin ${PROJECT_BINARY_DIR}/example-c)
densesi_script_test(examples-linked linked)
densesi_script_test(example-buckling buckling)

find_program(DENSESI_GNUPLOT gnuplot)
if(DENSESI_GNUPLOT)
  densesi_script_test(pictures pictures)
else()
  densesi_leave_out(pictures)
endif()
if(DENSESI_SANITIZE)
  return()  # the rest would load the library into programs without the sanitizers' runtime
endif()

# Reports a SLEPc of another version to the plugin.
add_library(other-version MODULE support/other_version.c)
target_link_libraries(other-version PRIVATE densesi::slepc)
densesi_script_test(wrong-host wrong_host)

set(labels bindings)
if(DENSESI_HAVE_FORTRAN)
  densesi_script_test(example-fortran plugin ${PROJECT_BINARY_DIR}/example-fortran)
  densesi_script_test(fortran fortran)
else()
  densesi_leave_out(Fortran)
endif()

# A Python with SciPy whose slepc4py belongs to this SLEPc.
file(REAL_PATH ${DENSESI_SLEPC_DIR} slepc_dir)
foreach(candidate python3 /usr/bin/python3)
  execute_process(COMMAND ${CMAKE_COMMAND} -E env ${environment} ${candidate} -c
                          "import os, scipy, slepc4py; print(os.path.realpath(slepc4py.__file__))"
                  OUTPUT_VARIABLE module ERROR_QUIET)
  string(FIND "${module}" ${slepc_dir} position)
  if(position EQUAL 0)
    set(python ${candidate})
    break()
  endif()
endforeach()
if(python)
  densesi_script_test(example-python plugin ${python} ${PROJECT_SOURCE_DIR}/examples/small/modes.py)
  densesi_script_test(python python ${python} ${MPIEXEC_EXECUTABLE})
else()
  densesi_leave_out("Python and the README: they need slepc4py and SciPy")
endif()

set(labels consumer)
foreach(route find_package pkg-config)
  densesi_script_test(consumer-${route} consumer ${route})
endforeach()
find_program(DENSESI_SHLIBDEPS dpkg-shlibdeps)
if(DENSESI_SHLIBDEPS)
  densesi_script_test(consumer-deb consumer deb ${python})
else()
  densesi_leave_out("the Debian package")
endif()
if(DENSESI_REAL_BUILD)
  densesi_script_test(shared-prefix shared_prefix ${DENSESI_REAL_BUILD} ${python})
endif()

set(labels consumer once)
densesi_script_test(manual manual)
if(DENSESI_GNUPLOT)
  densesi_script_test(study study)
endif()
if(EXISTS ${PROJECT_SOURCE_DIR}/.ci/layers)
  densesi_script_test(layers layers)
endif()
if(python)
  densesi_script_test(readme readme ${python})
  execute_process(COMMAND ${python} -c "import pip, venv" RESULT_VARIABLE lacks_pip ERROR_QUIET)
endif()
if(python AND NOT lacks_pip)
  densesi_script_test(wheel wheel ${python})
  set_tests_properties(wheel PROPERTIES COST 90)
else()
  densesi_leave_out("the wheel: they need pip")
endif()
find_package(Git)
if(GIT_FOUND)
  densesi_script_test(consumer-FetchContent consumer FetchContent)
  set_tests_properties(consumer-FetchContent PROPERTIES COST 100)  # the longest, so it starts first
else()
  densesi_leave_out(FetchContent)
endif()
