// A fixture for tests below the SLEPc layer.
#pragma once

#include "matrix/entrywise.hpp"
#include "support/problem.hpp"

namespace densesi::test {

class OnBackend : public testing::Test {
 protected:
  Matrix matrix_of(const Dense& m) const {
    Matrix result = backend_.matrix(m.rows(), m.cols());
    set_entries(result, m.entries());
    return result;
  }

  Random random_{5};
  const Owned<Mat> owner_ = mat_of(Dense());  // of a communicator with PETSc's tags
  const Team team_{comm_of(Mat(owner_)), kind_under_test(), 200};
  const Backend& backend_ = team_.backend();
};

}  // namespace densesi::test
