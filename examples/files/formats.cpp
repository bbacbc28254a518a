#include "files/formats.hpp"

namespace densesi {

FileMatrix parse_matrix(const std::string& path, std::string bytes) {
  if (is_petsc_binary(bytes)) return {read_petsc_binary(path, bytes)};
  Lines lines(path, std::move(bytes));
  if (is_matrix_market(lines)) return {read_matrix_market(lines)};
  if (is_harwell_boeing(lines)) return {read_harwell_boeing(lines)};
  return read_triplets(lines);
}

}  // namespace densesi
