// The state of an EPS outlives its type. What densesi changes in it is therefore only borrowed: left in place, it
// would make the next solver return wrong answers, or refuse to run.
#pragma once

#include <optional>

#include "slepc/boundary.hpp"
#include "slepc/versions.hpp"

namespace densesi {

// A changed field, which gets its old value back unless the user has set it since.
template <class T>
class Loan {
 public:
  void set(T& field, T value) {
    if (!untouched()) original_ = field;
    field_ = &field;
    field = written_ = value;
  }

  bool untouched() const { return field_ != nullptr && *field_ == written_; }
  void forget() { field_ = nullptr; }
  void repay() {
    if (untouched()) *field_ = original_;
    forget();
  }

 private:
  T* field_ = nullptr;
  T original_{}, written_{};
};

class EpsLoans {
 public:
  // From set-up until the next one, or until the type changes.
  Loan<PetscInt> nev, ncv, max_it;
  Loan<EPSWhich> which;
  Loan<EPSSolverType> category;
  Loan<PetscBool> purify;
  void declare_hermitian(EPS eps);
  void repay(EPS eps);

  // EPSSetUp() goes on to factor for the ST and to load the deflation space into it. This hides both from it, until
  // the solve begins. The ST is left to set itself up if anyone uses it later.
  void hide(EPS eps);
  void reveal(EPS eps);

  // Whether the problem type is the one that declare_hermitian() set.
  bool declared_hermitian() const { return problem_type_.untouched(); }

 private:
  Loan<EPSProblemType> problem_type_;
  Owned<ST> st_;
  Loan<STMatMode> matrix_mode_;

  bool st_hidden_ = false;
  Loan<PetscErrorCode (*)(ST)> st_setup_;
  Loan<PetscErrorCode (*)(ST, PetscScalar)> st_set_shift_;
  std::string st_type_;
  PetscInt deflation_count_ = 0;
  Vec* deflation_ = nullptr;
};

}  // namespace densesi
