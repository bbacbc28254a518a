// The LAPACK that this library stands in for.
#pragma once

#include "drop_in/call.hpp"

namespace densesi::drop_in {

// Each returns INFO.
template <class T>
int call_real_lapack(const Call<T>& call);

template <class T>
int factor_by_cholesky(char uplo, int n, T* b);

// Of the matrix with this 1-norm and this factor; an estimate.
template <class T>
double reciprocal_condition(char uplo, int n, const T* factor, double norm);

}  // namespace densesi::drop_in
