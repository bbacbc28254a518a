find_package(GTest REQUIRED)
add_executable(densesi-tests
  support/dense.cpp support/harness.cpp support/pencils.cpp support/problem.cpp
  accuracy_test.cpp bad_input_test.cpp condensation_test.cpp factors_test.cpp kernels_test.cpp matrix_types_test.cpp property_test.cpp results_test.cpp selection_test.cpp switching_test.cpp)
target_include_directories(densesi-tests PRIVATE .)
target_compile_options(densesi-tests PRIVATE -O1)
target_link_libraries(densesi-tests PRIVATE densesi_support GTest::gmock)
