# Enables Fortran in this folder, and sets DENSESI_HAVE_FORTRAN, if PETSc has modules that the compiler can read.
include(CheckLanguage)
include(CheckSourceCompiles)

check_language(Fortran)
if(CMAKE_Fortran_COMPILER AND NOT DENSESI_SANITIZE)
  enable_language(Fortran)
  add_compile_options($<$<COMPILE_LANG_AND_ID:Fortran,GNU>:-ffree-line-length-none>)  # PETSc's macros make long lines
  set(CMAKE_REQUIRED_LIBRARIES densesi::slepc)
  check_source_compiles(Fortran "program probe\nuse slepceps\nend program" DENSESI_HAVE_FORTRAN SRC_EXT F90)
  unset(CMAKE_REQUIRED_LIBRARIES)
endif()
