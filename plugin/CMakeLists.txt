include(CMakeDependentOption)

foreach(package SCALAPACK MUMPS)
  set(in_petsc OFF)
  if(DENSESI_PETSC_CONFIGURATION MATCHES "PETSC_HAVE_${package} ")
    set(in_petsc ON)
  endif()
  cmake_dependent_option(DENSESI_${package} "Build the ${package} back end" ON in_petsc OFF)
endforeach()


add_library(densesi_objects OBJECT
  base/blas.cpp
  base/collective.cpp
  base/local.cpp
  base/stage.cpp
  base/threads.cpp
  matrix/entrywise.cpp
  matrix/matrix.cpp
  matrix/remap.cpp
  backend/capacity.cpp
  backend/elimination.cpp
  backend/team.cpp
  backend/trapezoid.cpp
  backend/lapack/hermitian_product.cpp
  backend/lapack/householder.cpp
  backend/lapack/lapack_backend.cpp
  backend/lapack/two_stage.cpp
  backend/tridiagonal/divide_and_conquer.cpp
  backend/tridiagonal/secular.cpp
  backend/tridiagonal/secular_product.cpp
  method/algorithm.cpp
  method/dense_solution.cpp
  method/shifted_inverse.cpp
  method/wanted.cpp
  method/checks/error_estimate.cpp
  method/condensation/condensed_solution.cpp
  method/condensation/sparse_pencil.cpp
  method/factors/mass_factor.cpp
  method/factors/pivoted_cholesky.cpp
  method/factors/shift_choice.cpp
  method/factors/shifted_factor.cpp
  method/input/input_check.cpp
  method/input/lanczos.cpp
  method/input/pencil.cpp
  method/modes/deflation.cpp
  method/modes/infinite.cpp
  method/modes/levels.cpp
  method/modes/low_modes.cpp
  method/modes/modes.cpp
  slepc/backend_choice.cpp
  slepc/boundary.cpp
  slepc/eps_loans.cpp
  slepc/eps_options.cpp
  slepc/eps_results.cpp
  slepc/eps_selection.cpp
  slepc/eps_setup.cpp
  slepc/eps_solve.cpp
  slepc/eps_view.cpp
  slepc/mat_reader.cpp
  slepc/mat_solver.cpp
  slepc/register.cpp
  slepc/st_type.cpp)
set_target_properties(densesi_objects PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_include_directories(densesi_objects PUBLIC . ../include)
target_compile_options(densesi_objects PRIVATE -fopenmp-simd -fno-math-errno -fno-trapping-math)
target_link_libraries(densesi_objects PUBLIC densesi::slepc ${CMAKE_DL_LIBS})

if(DENSESI_MUMPS)
  densesi_petsc_variable(mumps_flags MUMPS_INCLUDE)
  densesi_petsc_variable(mumps_libraries MUMPS_LIB)
  target_sources(densesi_objects PRIVATE backend/mumps/mumps.cpp)
  target_compile_options(densesi_objects PRIVATE ${mumps_flags})
  target_compile_definitions(densesi_objects PUBLIC DENSESI_HAVE_MUMPS)
else()
  target_sources(densesi_objects PRIVATE backend/mumps/without_mumps.cpp)
endif()
if(DENSESI_SCALAPACK)
  densesi_petsc_variable(scalapack_libraries SCALAPACK_LIB)
  target_sources(densesi_objects PRIVATE
    backend/scalapack/grid.cpp
    backend/scalapack/rook.cpp
    backend/scalapack/scalapack_backend.cpp
    backend/scalapack/scalapack_spectrum.cpp)
  target_compile_definitions(densesi_objects PUBLIC DENSESI_HAVE_SCALAPACK)
endif()
densesi_petsc_variable(blas_libraries BLASLAPACK_LIB)
target_link_libraries(densesi_objects PUBLIC ${mumps_libraries} ${scalapack_libraries} ${blas_libraries})

add_library(densesi SHARED)
add_library(densesi::densesi ALIAS densesi)
target_link_libraries(densesi PUBLIC densesi::slepc PRIVATE $<BUILD_INTERFACE:densesi_objects>)
target_include_directories(densesi PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(densesi PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

# The programs and the tests link this after the shared library, to reach the helpers that it hides.
add_library(densesi_internals STATIC EXCLUDE_FROM_ALL)
target_link_libraries(densesi_internals PUBLIC densesi_objects)
