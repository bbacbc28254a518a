#include "program/ranks/elpa_peer.hpp"

#include <complex>
// After <complex>, which it uses without including it.
#include <elpa/elpa.h>

#include "backend/scalapack/grid.hpp"
#include "matrix/remap.hpp"
#include "slepc/mat_reader.hpp"

namespace densesi {
namespace {

void check_elpa(int status) {
  if (status != ELPA_OK) fail(PETSC_ERR_LIB, "ELPA returned error ", status);
}

class ElpaPeer {
 public:
  ElpaPeer(const MatPair& pencil, int stages, Index block)
      : pencil_(pencil), order_(order_of(pencil.a)), grid_(comm_of(Mat(pencil.a)), block), values_(order_) {
    const Layout& layout = grid_.layout();
    remap(layout.comm, a_, read_dense_array(pencil.a));
    remap(layout.comm, b_, read_dense_array(pencil.b));
    check_elpa(elpa_init(ELPA_API_VERSION));
    handle_ = elpa_allocate(&status_);
    check_elpa(status_);
    set("na", order_);
    set("nev", order_);
    set("nblk", block);
    set("local_nrows", a_.local().rows);
    set("local_ncols", a_.local().cols);
    set("mpi_comm_parent", MPI_Comm_c2f(layout.comm));
    set("process_row", layout.rows.mine());
    set("process_col", layout.cols.mine());
    set("blacs_context", grid_.operand(a_).descriptor[1]);
    check_elpa(elpa_setup(handle_));
    set("solver", stages == 1 ? ELPA_SOLVER_1STAGE : ELPA_SOLVER_2STAGE);
  }

  ~ElpaPeer() {
    elpa_deallocate(handle_, &status_);
    elpa_uninit(&status_);
  }

  ElpaPeer(const ElpaPeer&) = delete;
  ElpaPeer& operator=(const ElpaPeer&) = delete;

  void solve() {
    elpa_generalized_eigenvectors(handle_, a_.base(), b_.base(), values_.data(), vectors_.base(), 0, &status_);
    check_elpa(status_);
  }

  Measured measured() const {
    return measure(pencil_, order_, [&](Index j, Vec v) {
      remap(vectors_.comm(), write_vec(v), vectors_.columns(j, 1));
      return values_[j];
    });
  }

 private:
  // With no gap between its columns, as ELPA wants.
  Matrix packed_matrix() const {
    const Layout& layout = grid_.layout();
    const Index rows = layout.rows.held_before(order_);
    const auto entries = std::make_shared<Scalars>(rows * layout.cols.held_before(order_));
    return {View(layout, order_, order_, entries->data(), rows), entries};
  }

  void set(const char* name, Index value) {
    elpa_set_integer(handle_, name, static_cast<int>(value), &status_);
    check_elpa(status_);
  }

  const MatPair& pencil_;
  Index order_;
  Grid grid_;
  Reals values_;
  Matrix a_ = packed_matrix(), b_ = packed_matrix(), vectors_ = packed_matrix();
  elpa_t handle_ = nullptr;
  int status_ = ELPA_OK;
};

}  // namespace

Contender elpa(const MatPair& pencil, int stages, Index block) {
  return {text("ELPA, ", stages, "-stage"), [=, &pencil] {
            const auto peer = std::make_shared<ElpaPeer>(pencil, stages, block);
            return Attempt{[=] { peer->solve(); }, [=] { return peer->measured(); }};
          }};
}

}  // namespace densesi
