#include "program/support/lapack_peers.hpp"

#include "base/fortran.hpp"
#include "matrix/remap.hpp"
#include "slepc/mat_reader.hpp"

namespace densesi {

DENSESI_SCALAR_ROUTINE(xhegvd, dsygvd, zhegvd, BlasInt, char, char, BlasInt, Scalar*, BlasInt, Scalar*, BlasInt, Real*,
                       Scalar*, BlasInt, ComplexOnly<Real*, BlasInt>, BlasInt*, BlasInt, BlasInt*);
DENSESI_SCALAR_ROUTINE(xhegvx, dsygvx, zhegvx, BlasInt, char, char, char, BlasInt, Scalar*, BlasInt, Scalar*, BlasInt,
                       Real, Real, BlasInt, BlasInt, Real, BlasInt*, Real*, Scalar*, BlasInt, Scalar*, BlasInt,
                       ComplexOnly<Real*>, BlasInt*, BlasInt*, BlasInt*);

namespace {

// Uninitialised, so that LAPACK touches only what it uses.
template <class T>
std::shared_ptr<T> plain_array(Index count) {
  return {std::allocator<T>().allocate(count), [count](T* array) { std::allocator<T>().deallocate(array, count); }};
}

Matrix plain_matrix(const Layout& layout, Index rows, Index cols) {
  const auto entries = plain_array<Scalar>(rows * cols);
  return {View(layout, rows, cols, entries.get(), rows), entries};
}

Matrix plain_copy(Mat mat) {
  if (size_of(comm_of(mat)) > 1) fail(PETSC_ERR_WRONG_MPI_SIZE, "LAPACK runs on one process. Leave out mpiexec");
  const Matrix original = read_dense_array(mat);
  Matrix copy = plain_matrix(original.layout(), original.rows(), original.cols());
  remap(copy.comm(), copy, original);
  return copy;
}

void require_success(const char* name, Index info, Index order) {
  if (info != 0) fail(PETSC_ERR_LIB, name, info > order ? " refuses a B that is not definite" : " did not converge");
}

}  // namespace

LapackPeer::LapackPeer(const MatPair& pencil)
    : pencil_(pencil), a_(plain_copy(pencil.a)), b_(plain_copy(pencil.b)), values_(a_.rows()) {}

void LapackPeer::solve_all() {
  const Index n = a_.rows(), large = 2 * n * n + 70 * n + 1;
  const Index size = kComplex ? large - n * n : large;
  const auto work = plain_array<Scalar>(size);
  const auto real_work = plain_array<Real>(kComplex ? large : 0);
  std::vector<BlasInt> integers(5 * n + 3);
  const Index info =
      call_with_info("xHEGVD", xhegvd, 1, 'V', 'L', n, a_.base(), a_.stride(), b_.base(), b_.stride(), values_.data(),
                     work.get(), size, complex_only(real_work.get(), large), integers.data(), length(integers));
  require_success("xHEGVD", info, n);
  vectors_ = a_.shared();
}

void LapackPeer::solve_lowest(Index count) {
  const Index n = a_.rows();
  vectors_ = plain_matrix(a_.layout(), n, count);
  Scalars work(70 * n + 5000);
  Reals real_work(7 * n);
  std::vector<BlasInt> integers(5 * n), failures(n);
  BlasInt found = 0;
  const Index info =
      call_with_info("xHEGVX", xhegvx, 1, 'V', 'I', 'L', n, a_.base(), a_.stride(), b_.base(), b_.stride(), 0.0, 0.0, 1,
                     count, 0.0, &found, values_.data(), vectors_.base(), vectors_.stride(), work.data(), length(work),
                     complex_only(real_work.data()), integers.data(), failures.data());
  require_success("xHEGVX", info, n);
}

Measured LapackPeer::measured() const {
  return measure(pencil_, vectors_.cols(), [&](Index j, Vec v) {
    remap(a_.comm(), write_vec(v), vectors_.columns(j, 1));
    return values_[j];
  });
}

}  // namespace densesi
