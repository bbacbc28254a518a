# A user's Fortran project. The tests copy it out of the checkout.
cmake_minimum_required(VERSION 3.21)
project(module_test LANGUAGES Fortran)
find_package(densesi 1.0 REQUIRED)

add_executable(module_test module_test.F90)
target_compile_options(module_test PRIVATE $<$<Fortran_COMPILER_ID:GNU>:-ffree-line-length-none>)
target_link_libraries(module_test PRIVATE densesi::densesi)
