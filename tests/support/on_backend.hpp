// A fixture for tests below the SLEPc layer. They run in one process without PETSc, and on ranks inside it.
#pragma once

#include <gmock/gmock.h>

#include "backend/team.hpp"
#include "matrix/entrywise.hpp"
#include "support/dense.hpp"

namespace densesi::test {

// The program that runs the tests supplies it: harness.cpp or one_process.cpp.
std::shared_ptr<const Team> team_under_test();

class OnBackend : public testing::Test {
 protected:
  Matrix matrix_of(const Dense& m) const {
    Matrix result = backend_.matrix(m.rows(), m.cols());
    set_entries(result, m.entries());
    return result;
  }

  Random random_{5};
  const std::shared_ptr<const Team> shared_team_ = team_under_test();
  const Team& team_ = *shared_team_;
  const Backend& backend_ = team_.backend();
};

}  // namespace densesi::test
