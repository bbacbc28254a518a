// A pencil as two Mats.
#pragma once

#include <petscmat.h>

#include "slepc/boundary.hpp"

namespace densesi {

struct MatPair {
  Owned<Mat> a, b;  // b is null in a standard problem
};

inline Owned<Mat> convert(Mat mat, MatType type) {
  Owned<Mat> converted;
  check(MatConvert(mat, type, MAT_INITIAL_MATRIX, converted.receive()));
  return converted;
}

inline MatPair convert(const MatPair& pencil, MatType type) {
  return {convert(pencil.a, type), pencil.b != nullptr ? convert(pencil.b, type) : Owned<Mat>()};
}

}  // namespace densesi
