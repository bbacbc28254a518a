// The one way that entries move: between layouts, and within one to permute, select or transpose.
#pragma once

#include "matrix/matrix.hpp"

namespace densesi {

// to(i, j) = from(rows[i], cols[j]); a null list stands for 0, 1, 2, ... Collective on comm, whose ranks both
// layouts number alike.
void remap(Comm comm, const View& to, const View& from, const Indices* rows = nullptr, const Indices* cols = nullptr);

// Copies, in the layout of the original.
Matrix copy_of(const View& from);
Matrix take_rows(const View& from, const Indices& rows);
Matrix take_columns(const View& from, const Indices& cols);
Matrix take_principal(const View& from, const Indices& indices);
Matrix adjoint_of(const View& from);
Matrix mirrored(const View& lower);  // the Hermitian matrix with this lower triangle

// As take_rows() and take_columns(), but with no copy where nothing moves.
void keep_rows(Matrix& matrix, const Indices& rows);
void keep_columns(Matrix& matrix, const Indices& cols);

// On one process and without a second array: column j becomes what column permutation[j] was, and the stride the number
// of rows.
Matrix packed_in_place(Matrix matrix, const Indices& permutation);

// to(:, cols[j]) = from(:, j)
void put_columns(const View& to, const Indices& cols, const View& from);

}  // namespace densesi
