#include "slepc/boundary.hpp"

namespace densesi {
namespace {

Matrix column_of(Vec vector, Scalar* data, std::shared_ptr<const void> keeper) {
  PetscInt local = 0, global = 0;
  check(VecGetLocalSize(vector, &local));
  check(VecGetSize(vector, &global));
  return {View(row_layout(comm_of(vector), local), global, 1, data, local), std::move(keeper)};
}

}  // namespace

Matrix read_vec(Vec vector) {
  const Scalar* data = nullptr;
  check(VecGetArrayRead(vector, &data));
  return column_of(vector, const_cast<Scalar*>(data),
                   {data, [vector](const Scalar* array) { (void)VecRestoreArrayRead(vector, &array); }});
}

Matrix write_vec(Vec vector) {
  Scalar* data = nullptr;
  check(VecGetArray(vector, &data));
  return column_of(vector, data, {data, [vector](Scalar* array) { (void)VecRestoreArray(vector, &array); }});
}

}  // namespace densesi
