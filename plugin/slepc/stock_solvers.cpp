#include "slepc/stock_solvers.hpp"

#include "slepc/boundary.hpp"
#include "slepc/st_type.hpp"
#include "slepc/versions.hpp"

namespace densesi {
namespace {

constexpr EPSType kStockSolvers[] = {EPSKRYLOVSCHUR, EPSARNOLDI, EPSLANCZOS, EPSSUBSPACE,
                                     EPSPOWER,       EPSLAPACK,  EPSARPACK};

bool orders_by_an_end(EPS eps) {
  // ARPACK applies the order to the transformed eigenvalues, where any other would pick the farthest from the shift.
  if (has_type(eps, EPSARPACK)) return eps->which == EPS_LARGEST_MAGNITUDE;
  return eps->which != EPS_TARGET_MAGNITUDE && eps->which != EPS_TARGET_REAL && eps->which != EPS_TARGET_IMAGINARY &&
         eps->which != EPS_ALL && eps->which != EPS_WHICH_USER;
}

// SLEPc stops if v^H B v has an imaginary part beyond the rounding of a sum in which nothing cancels. In a nearly
// dependent basis much does. A tolerance that the user has set stays.
void allow_for_cancellation(EPS eps) {
  constexpr Real kSlepcsTolerance = 10 * kEpsilon, kHalfOfTheDigits = 1e-8;
  if (!kComplex || eps->V == nullptr || !is_densesi_st(eps->st)) return;
  Real tolerance = 0;
  check(BVGetDefiniteTolerance(eps->V, &tolerance));
  if (tolerance == kSlepcsTolerance) check(BVSetDefiniteTolerance(eps->V, kHalfOfTheDigits));
}

template <std::size_t Number>
class StockSolver {
 public:
  static void introduce() {
    check(PetscFunctionListFind(EPSList, kStockSolvers[Number], &stock_create_));
    if (stock_create_ != nullptr) check(EPSRegister(kStockSolvers[Number], create));
  }

 private:
  static PetscErrorCode create(EPS eps) {
    PetscCall(stock_create_(eps));
    stock_set_up_ = std::exchange(eps->ops->setup, set_up);
    stock_sort_ = std::exchange(eps->ops->setupsort, finish_set_up);
    return PetscErrorCode{};
  }

  // Spectrum slicing sets up an EPS of its own from within.
  static PetscErrorCode set_up(EPS eps) {
    static thread_local EPS slicing = nullptr;
    if (eps->which != EPS_ALL || !has_type(eps, EPSKRYLOVSCHUR)) return stock_set_up_(eps);
    EPS outer = slicing;
    const Override<EPS> current(slicing, eps);
    if (outer == nullptr) return stock_set_up_(eps);
    return guarded([&] {
      constexpr int kMostMoves = 3;  // rounding hides the true gaps from the first
      const bool is_whole = size_of(comm_of(eps)) == size_of(comm_of(outer));  // partitions would all have to move
      for (int moves = 0; true; ++moves) {
        hand_to_slice(outer->st, eps->st);
        check(stock_set_up_(eps));
        const Real from = clear_of_eigenvalues(eps->st, eps->inta, -1),
                   to = clear_of_eigenvalues(eps->st, eps->intb, 1);
        if (!is_whole || moves == kMostMoves || !(from < to) || (from == eps->inta && to == eps->intb)) return;
        eps->inta = from, eps->intb = to;
      }
    });
  }

  static PetscErrorCode finish_set_up(EPS eps) {
    if (stock_sort_ != nullptr) PetscCall(stock_sort_(eps));
    return guarded([&] {
      tell_st(eps->st, eps->ishermitian, orders_by_an_end(eps));
      allow_for_cancellation(eps);
    });
  }

  static inline PetscErrorCode (*stock_create_)(EPS) = nullptr;
  static inline PetscErrorCode (*stock_set_up_)(EPS) = nullptr;
  static inline PetscErrorCode (*stock_sort_)(EPS) = nullptr;
};

template <std::size_t... Numbers>
void introduce_each(std::index_sequence<Numbers...> /*all*/) {
  (StockSolver<Numbers>::introduce(), ...);
}

}  // namespace

void introduce_stock_solvers() {
  check(EPSInitializePackage());
  introduce_each(std::make_index_sequence<std::size(kStockSolvers)>());
}

}  // namespace densesi
