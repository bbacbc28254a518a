// What main() sets up for the tests.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "backend/team.hpp"
#include "densesi.h"
#include "program/support/program.hpp"

namespace densesi::test {

// Replaces the options. The back end that the command line chose with -test_backend comes first among them.
void set_options(const std::string& options);

// LAPACK, unless -test_backend names ScaLAPACK.
DenseKind kind_under_test();

// The folder given with -test_data, or nothing.
const std::string& data_folder();

// How often a -log_view event has run.
int count_of(const char* event);

int ranks();

}  // namespace densesi::test

#define EXPECT_ERROR(statement, pattern) \
  EXPECT_THAT(::densesi::failure_of([&] { statement; }), ::testing::ContainsRegex(pattern))
