#include "slepc/eps_loans.hpp"

#include <densesi.h>

namespace densesi {

void EpsLoans::declare_hermitian(EPS eps) {
  const EPSProblemType type = eps->isgeneralized ? EPS_GHEP : EPS_HEP;
  check(EPSSetProblemType(eps, type));
  eps->problem_type = {};  // the value to give back
  problem_type_.set(eps->problem_type, type);
}

void EpsLoans::repay(EPS eps) {
  reveal(eps);
  if (!ncv.untouched()) nev.forget();  // EPSSetDimensions() sets both, perhaps nev to the value that it has
  for (Loan<PetscInt>* count : {&nev, &ncv, &max_it}) count->repay();
  which.repay();
  category.repay();
  purify.repay();
  if (declared_hermitian()) eps->ishermitian = eps->ispositive = PETSC_FALSE;
  problem_type_.repay();
  matrix_mode_.repay();
  st_ = {};
}

void EpsLoans::hide(EPS eps) {
  st_ = Owned<ST>(eps->st);
  matrix_mode_.set(st_->matmode, ST_MATMODE_COPY);  // or STPostSolve() would take a shift out of the user's A
  st_hidden_ = st_->state != ST_STATE_SETUP;
  if (st_hidden_) {
    check(STSetTransform(st_, PETSC_FALSE));
    st_setup_.set(st_->ops->setup, nullptr);
    st_set_shift_.set(st_->ops->setshift, nullptr);
    st_type_ = object(eps->st)->type_name;
  }
  if (eps->nds < 0) {
    deflation_count_ = std::exchange(eps->nds, 0);
    deflation_ = std::exchange(eps->defl, nullptr);
  }
}

void EpsLoans::reveal(EPS eps) {
  if (std::exchange(st_hidden_, false)) {
    if (has_type(ST(st_), st_type_.c_str())) {
      st_setup_.repay();
      st_set_shift_.repay();
    }
    st_setup_.forget();
    st_set_shift_.forget();
    check(STSetTransform(st_, PETSC_TRUE));
  }
  if (deflation_ == nullptr) return;
  const bool replaced = eps->nds < 0;
  std::swap(eps->nds, deflation_count_);
  std::swap(eps->defl, deflation_);
  if (replaced) {
    check(EPSSetDeflationSpace(eps, 0, nullptr));
    eps->nds = deflation_count_;
    eps->defl = deflation_;
  }
  deflation_ = nullptr;
}

}  // namespace densesi
