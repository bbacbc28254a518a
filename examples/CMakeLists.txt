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
