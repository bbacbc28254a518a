// A pencil in an EPS, as a user's program has it, and the checks on what comes out.
#pragma once

#include "program/support/mats.hpp"
#include "support/harness.hpp"
#include "support/pencils.hpp"

namespace densesi::test {

// MATSHELL gives a matrix that can only multiply.
Owned<Mat> mat_of(const Dense& m, MatType type = MATDENSE, MPI_Comm comm = PETSC_COMM_WORLD);
Dense dense_of(Vec vector);
Dense dense_of(Mat mat);
Owned<Vec> vec_of(Mat like, const Dense& m, Index column = 0);

// In the order of EPSGetEigenpair().
struct Result {
  Reals values, estimates;
  Dense vectors;
};

class Problem {
 public:
  // A standard problem if b is null. The type is densesi, and the problem type is left to the options.
  Problem(Owned<Mat> a, Owned<Mat> b);
  explicit Problem(const TestPencil& pencil, MatType type = MATDENSE, MPI_Comm comm = PETSC_COMM_WORLD)
      : Problem(mat_of(pencil.a, type, comm), mat_of(pencil.b, type, comm)) {}

  operator EPS() const { return eps_; }
  Mat a() const { return a_; }
  Mat b() const { return b_; }
  void set_matrices(Owned<Mat> a, Owned<Mat> b);
  Result solve(const std::string& options = "-eps_all");
  std::string view() const;

 private:
  Owned<Mat> a_, b_;
  Owned<EPS> eps_;
};

Reals backward_errors(const TestPencil& pencil, const Result& result);

// Backward errors and B-orthonormality to 1e-14, or to 1e-13 if A is indefinite or the shift lies inside the spectrum.
void expect_stable(const TestPencil& pencil, const Result& result, bool inner_shift = false);

// The same, and all that the pencil says of its whole spectrum. The values must increase.
void expect_solved(const TestPencil& pencil, const Result& result);

// Relative to each expected value, or absolute where that is zero.
void expect_values(const Reals& found, const Reals& expected, Real tolerance = 1e-9);

inline Reals first(Index count, const Reals& values) { return {values.begin(), values.begin() + count}; }

}  // namespace densesi::test
