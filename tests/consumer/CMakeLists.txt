# A user's project. The tests copy it out of the checkout, with examples/small/linked.cpp.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(DENSESI_URL)
  include(FetchContent)
  FetchContent_Declare(densesi GIT_REPOSITORY ${DENSESI_URL} GIT_TAG main)
  FetchContent_MakeAvailable(densesi)
else()
  find_package(densesi 1.0 REQUIRED)
endif()

add_executable(consumer linked.cpp)
target_link_libraries(consumer PRIVATE densesi::densesi)
