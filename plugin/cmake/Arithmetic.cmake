# Optimised code with IEEE arithmetic, whatever flags come from the user or a parent project. Only this project's
# targets are affected.
#
# The secular equation needs its order of operations, the input checks need NaN and infinity, and complex division
# needs its full range. Loops that may be reordered say so with "omp simd".

get_property(densesi_multi_config GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
if(NOT CMAKE_BUILD_TYPE AND NOT densesi_multi_config)
  if(PROJECT_IS_TOP_LEVEL)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  else()
    # The build type is the parent's to choose. In front, these yield to an -O of its own.
    string(PREPEND CMAKE_CXX_FLAGS "${CMAKE_CXX_FLAGS_RELEASE} ")
  endif()
endif()

# Linked with fast math, a library flushes tiny numbers to zero in every process that loads it. After -Ofast, only
# another -O prevents that.
set(densesi_strict_link "-O2 -fno-fast-math -fno-unsafe-math-optimizations")
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  set(densesi_strict "-fno-fast-math -fno-cx-limited-range")
elseif(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  set(densesi_strict "-ffp-contract=on -fno-fast-math -fdenormal-fp-math=ieee")
elseif(CMAKE_CXX_COMPILER_ID MATCHES "Intel")
  set(densesi_strict "-fp-model=precise -no-ftz")
  set(densesi_strict_link ${densesi_strict})
elseif(CMAKE_CXX_COMPILER_ID MATCHES "NVHPC|PGI")
  set(densesi_strict "-Kieee -Mnoflushz -Mnodaz")
  set(densesi_strict_link ${densesi_strict})
else()
  message(WARNING "densesi needs IEEE arithmetic, and does not know how to ask ${CMAKE_CXX_COMPILER_ID} for it")
  return()
endif()
add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:SHELL:${densesi_strict}>")
add_link_options("$<$<LINK_LANGUAGE:CXX>:SHELL:${densesi_strict_link}>")
