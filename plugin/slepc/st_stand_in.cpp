#include "slepc/st_stand_in.hpp"

namespace densesi {

void StStandIn::take_place(EPS eps) {
  if (absent_ == nullptr) {
    Owned<Mat> empty;  // a debugging build sets up no ST without a matrix
    check(MatCreateConstantDiagonal(comm_of(eps), 0, 0, 0, 0, 1, empty.receive()));
    check(STCreate(comm_of(eps), absent_.receive()));
    check(PetscObjectChangeTypeName(object(ST(absent_)), "stand-in"));
    check(STSetMatrices(absent_, 1, empty.receive()));
    absent_->ops->setup = absent_->ops->postsolve = give_way;
    absent_->data = this;
  }
  absent_->state = ST_STATE_INITIAL;
  eps_ = eps;
  balance_ = std::exchange(eps->balance, EPS_BALANCE_NONE);
  std::swap(eps->st, *absent_.receive());
}

PetscErrorCode StStandIn::give_way(ST stand_in) {
  StStandIn& self = *static_cast<StStandIn*>(stand_in->data);
  std::swap(self.eps_->st, *self.absent_.receive());
  self.eps_->balance = self.balance_;
  return PetscErrorCode{};
}

}  // namespace densesi
