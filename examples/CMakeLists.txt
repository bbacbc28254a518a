find_package(ZLIB REQUIRED)

add_library(densesi_support STATIC
  files/contents.cpp
  files/entry_list.cpp
  files/fields.cpp
  files/formats.cpp
  files/harwell_boeing.cpp
  files/load.cpp
  files/matrix_market.cpp
  files/petsc_binary.cpp
  files/triplets.cpp
  support/lapack_peers.cpp
  support/mats.cpp
  support/measure.cpp
  support/models.cpp
  support/plot.cpp
  support/program.cpp
  support/solvers.cpp)
target_include_directories(densesi_support PUBLIC .)
target_link_libraries(densesi_support PUBLIC densesi densesi_internals ZLIB::ZLIB)

add_executable(densesi-solve solve/compare.cpp solve/main.cpp solve/outputs.cpp)
add_executable(densesi-benchmark benchmark/main.cpp benchmark/race.cpp)
add_executable(densesi-figures figures/main.cpp)
foreach(program solve benchmark figures)
  target_link_libraries(densesi-${program} PRIVATE densesi_support)
endforeach()

add_executable(example-steklov small/steklov.cpp)
target_link_libraries(example-steklov PRIVATE densesi_support)
add_executable(example-cpp small/linked.cpp)
target_link_libraries(example-cpp PRIVATE densesi::densesi)
add_executable(example-c small/modes.c)
target_link_libraries(example-c PRIVATE densesi::slepc)

# Only where PETSc has Fortran modules that this compiler can read.
include(CheckLanguage)
include(CheckSourceCompiles)
check_language(Fortran)
if(CMAKE_Fortran_COMPILER AND NOT DENSESI_SANITIZE)
  enable_language(Fortran)
  set(CMAKE_REQUIRED_LIBRARIES densesi::slepc)
  check_source_compiles(Fortran "program probe\nuse slepceps\nend program" DENSESI_HAVE_FORTRAN SRC_EXT F90)
endif()
if(DENSESI_HAVE_FORTRAN)
  add_executable(example-fortran small/modes.F90)
  target_compile_options(example-fortran PRIVATE $<$<Fortran_COMPILER_ID:GNU>:-ffree-line-length-none>)
  target_link_libraries(example-fortran PRIVATE densesi::slepc)
endif()
