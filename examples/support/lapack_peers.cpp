#include "support/lapack_peers.hpp"

#include "backend/fortran.hpp"
#include "backend/remap.hpp"
#include "slepc/mat_reader.hpp"

namespace densesi {

DENSESI_SCALAR_ROUTINE(xhegvd, dsygvd, zhegvd);
DENSESI_SCALAR_ROUTINE(xhegvx, dsygvx, zhegvx);

namespace {

void require_success(const char* name, Index info, Index order) {
  if (info != 0) fail(PETSC_ERR_LIB, name, info > order ? " refuses a B that is not definite" : " did not converge");
}

}  // namespace

LapackPeer::LapackPeer(const MatPair& pencil)
    : pencil_(pencil),
      a_(copy_of(read_dense_array(pencil.a))),
      b_(copy_of(read_dense_array(pencil.b))),
      values_(a_.rows()) {
  if (size_of(a_.comm()) > 1) fail(PETSC_ERR_WRONG_MPI_SIZE, "LAPACK runs on one process. Leave out mpiexec");
}

void LapackPeer::solve_all() {
  const Index n = a_.rows(), large = 2 * n * n + 70 * n + 1;
  const Array<Scalar> work(kComplex ? large - n * n : large, 1);
  const Array<Real> real_work(kComplex ? large : 0, 1);
  std::vector<BlasInt> integers(5 * n + 3);
  const auto run = [&](auto... more) {
    return call_with_info("xHEGVD", xhegvd, 1, 'V', 'L', n, a_.base(), a_.stride(), b_.base(), b_.stride(),
                          values_.data(), work.data, work.rows, more..., integers.data(), length(integers));
  };
  require_success("xHEGVD", kComplex ? run(real_work.data, large) : run(), n);
  vectors_ = a_.shared();
}

void LapackPeer::solve_lowest(Index count) {
  const Index n = a_.rows();
  vectors_ = Matrix(a_.layout(), n, count);
  Scalars work(70 * n + 5000);
  Reals real_work(7 * n);
  std::vector<BlasInt> integers(5 * n), failures(n);
  BlasInt found = 0;
  const auto run = [&](auto... more) {
    return call_with_info("xHEGVX", xhegvx, 1, 'V', 'I', 'L', n, a_.base(), a_.stride(), b_.base(), b_.stride(), 0.0,
                          0.0, 1, count, 0.0, &found, values_.data(), vectors_.base(), vectors_.stride(), work.data(),
                          length(work), more..., integers.data(), failures.data());
  };
  require_success("xHEGVX", kComplex ? run(real_work.data()) : run(), n);
}

Measured LapackPeer::measured() const {
  return measure(pencil_, vectors_.cols(), [&](Index j, Vec v) {
    remap(a_.comm(), write_vec(v), vectors_.columns(j, 1));
    return values_[j];
  });
}

}  // namespace densesi
