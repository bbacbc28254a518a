# Finds SLEPc, PETSc and their MPI, in PETSC_DIR, PETSC_ARCH and SLEPC_DIR or else through pkg-config.
#
#   densesi::slepc            the target to link
#   DENSESI_PETSC_DIR, DENSESI_SLEPC_DIR                where they were found
#   DENSESI_HOST_INCLUDES, _DEFINITIONS and _LIBRARIES  what the target consists of
#   densesi_petsc_variable()  reads a variable of PETSc's own build

find_package(PkgConfig REQUIRED)

foreach(name PETSC_DIR PETSC_ARCH SLEPC_DIR)
  if(NOT DEFINED ${name})
    set(${name} "$ENV{${name}}" CACHE STRING "As for PETSc's and SLEPc's own makefiles")
  endif()
endforeach()
if((PETSC_DIR AND NOT SLEPC_DIR) OR (SLEPC_DIR AND NOT PETSC_DIR))
  # One of them alone would pair a chosen library with the system's default for the other.
  if(PETSC_DIR AND (EXISTS "${PETSC_DIR}/include/slepceps.h" OR EXISTS "${PETSC_DIR}/${PETSC_ARCH}/include/slepceps.h"))
    set(SLEPC_DIR "${PETSC_DIR}")
  else()
    message(FATAL_ERROR "Set both PETSC_DIR and SLEPC_DIR, or neither")
  endif()
endif()

# Sets result to the pkg-config file of a package under root, and adds its folder to the search path.
function(densesi_locate_package result package root)
  set(${result} ${package} PARENT_SCOPE)
  if(NOT root)
    return()
  endif()
  string(REGEX REPLACE "^(....)c$" "\\1" stem ${package})
  string(TOUPPER ${stem} stem)
  foreach(folder "${root}/${PETSC_ARCH}/lib/pkgconfig" "${root}/lib/pkgconfig")
    foreach(module ${package} ${package}64 ${stem}c)
      if(EXISTS "${folder}/${module}.pc")
        set(${result} ${module} PARENT_SCOPE)
        set(DENSESI_PKG_CONFIG_PATH "${folder}:${DENSESI_PKG_CONFIG_PATH}" PARENT_SCOPE)
        return()
      endif()
    endforeach()
  endforeach()
  message(FATAL_ERROR "No ${package}.pc under ${root}: check PETSC_DIR, PETSC_ARCH and SLEPC_DIR")
endfunction()

set(DENSESI_PKG_CONFIG_PATH "")
densesi_locate_package(DENSESI_PETSC_MODULE petsc "${PETSC_DIR}")
densesi_locate_package(DENSESI_SLEPC_MODULE slepc "${SLEPC_DIR}")

set(densesi_saved_path "$ENV{PKG_CONFIG_PATH}")
set(ENV{PKG_CONFIG_PATH} "${DENSESI_PKG_CONFIG_PATH}$ENV{PKG_CONFIG_PATH}")
pkg_check_modules(DENSESI_SLEPC REQUIRED ${DENSESI_SLEPC_MODULE}>=3.18 ${DENSESI_PETSC_MODULE}>=3.18)
pkg_get_variable(DENSESI_PETSC_DIR ${DENSESI_PETSC_MODULE} prefix)
pkg_get_variable(DENSESI_SLEPC_DIR ${DENSESI_SLEPC_MODULE} prefix)
pkg_get_variable(densesi_petsc_compiler ${DENSESI_PETSC_MODULE} ccompiler)
set(ENV{PKG_CONFIG_PATH} "${densesi_saved_path}")

# The MPI must be the one that PETSc was built with.
if(NOT MPI_C_COMPILER AND densesi_petsc_compiler MATCHES "mpi[^/]*$")
  find_program(MPI_C_COMPILER "${densesi_petsc_compiler}")
endif()
file(STRINGS "${DENSESI_PETSC_DIR}/include/petscconf.h" DENSESI_PETSC_CONFIGURATION REGEX "#define PETSC_")

set(DENSESI_HOST_INCLUDES ${DENSESI_SLEPC_INCLUDE_DIRS})
set(DENSESI_HOST_LIBRARIES ${DENSESI_SLEPC_LINK_LIBRARIES})
set(DENSESI_HOST_DEFINITIONS OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
if(NOT DENSESI_PETSC_CONFIGURATION MATCHES "PETSC_FUNCTION_NAME_CXX ")
  # A PETSc configured --with-cxx=0 leaves these out, though its headers use them in C++.
  list(APPEND DENSESI_HOST_DEFINITIONS PETSC_FUNCTION_NAME_CXX=__func__ PETSC_CXX_RESTRICT=__restrict)
endif()
if(NOT DENSESI_PETSC_CONFIGURATION MATCHES "PETSC_HAVE_MPIUNI ")
  find_package(MPI REQUIRED COMPONENTS C)
  list(APPEND DENSESI_HOST_INCLUDES ${MPI_C_INCLUDE_DIRS})
  list(APPEND DENSESI_HOST_LIBRARIES ${MPI_C_LIBRARIES})
endif()
list(REMOVE_DUPLICATES DENSESI_HOST_INCLUDES)
include(${CMAKE_CURRENT_LIST_DIR}/HostTarget.cmake)

function(densesi_petsc_variable result name)
  file(STRINGS "${DENSESI_PETSC_DIR}/lib/petsc/conf/petscvariables" line REGEX "^${name} =")
  string(REGEX REPLACE "^${name} = *" "" line "${line}")
  separate_arguments(line UNIX_COMMAND "${line}")
  set(${result} ${line} PARENT_SCOPE)
endfunction()
