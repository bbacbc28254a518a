// A and B, checked and scaled. The entries stay as the user gave them; the scaling is applied as they are read.
#pragma once

#include <optional>

#include "backend/backend.hpp"
#include "matrix/compressed.hpp"
#include "matrix/input_check.hpp"
#include "matrix/lanczos.hpp"
#include "method/pencil/balance.hpp"
#include "method/pencil/kept_mass.hpp"
#include "method/pencil/noise.hpp"

namespace densesi {

// The sum of |weights_i| |x_ij|^2 for each column. No weights stand for zeros.
Reals weighted_squares(const View& x, Reals weights);

// m += factor diag(diagonal)
void add_to_diagonal(const View& m, const Reals& diagonal, Real factor);

// A copy shares the entries.
class Operand {
 public:
  // Makes the entries: now, and again whenever they are needed after release(). So a simpler pencil takes no memory
  // while the method works on its factors.
  using Recipe = std::function<Matrix()>;

  // With a name they are the user's. Without, they are Hermitian and were computed from scaled ones.
  Operand(const Backend& backend, Recipe recipe, const char* name = nullptr, const std::optional<Findings>& known = {});
  Operand(const Backend& backend, Index order);  // the identity

  // On one process. It has no dense entries, and serves for sizes, products and errors alone.
  Operand(const Backend& backend, const Sparse& matrix, const char* name);

  void release() const {
    if (entries_) entries_->held.reset();
  }

  // D M D for D = diag(units), which is M with its unknowns in other units. No units stand for D = I.
  Operand in_units(const Reals& units) const;
  Operand negated() const;

  // On some of the unknowns, in increasing order. This one must outlive it.
  Operand part(const Indices& unknowns) const;

  // Null unless this is the user's B, and there is a place for what depends on it.
  KeptMass* kept() const { return kept_; }

  int exponent() const { return exponent_; }
  bool is_identity() const { return !entries_ && !nonzeros_ && units_.empty() && scale_ == 1; }
  bool is_diagonal() const { return findings_.diagonal; }
  bool is_hermitian() const { return findings_.asymmetry == 0; }
  const Reals& diagonal() const { return diagonal_; }
  // They are kept, so after a greater effort the norm too is sharper.
  const Extremes& extremes(Effort effort = kFair) const;

  // The magnitudes of the diagonal before anything in it cancelled. A matrix that was computed has the rounding errors
  // of these, and would otherwise pass for an exact one in small units.
  Reals uncancelled() const;
  void set_uncancelled(Reals sizes) { uncancelled_ = std::move(sizes); }

  Real norm() const;

  // A bound on the part that averaging with the adjoint removes, as a fraction of the norm.
  Real asymmetry() const { return is_hermitian() ? 0 : findings_.asymmetry * largest() / norm(); }

  // The rows that have a nonzero entry, or those that have none.
  Indices rows_where(bool used) const;

  // For a Balance, in the units given.
  Reals reach(const Reach& weights) const;

  Matrix times(const View& x, Op op = Op::kPlain) const;
  Scalars times(const Scalars& x) const;

  // x_j^H M x_j for each column
  Reals quadratic_forms(const View& x) const;

  // m += factor * this on these unknowns, before any averaging
  void add_to(const View& m, Real factor, const Indices& unknowns) const;

  // An exactly Hermitian copy: of all, or of the rows and columns of some unknowns.
  Matrix copy() const;
  Matrix copy(const Indices& unknowns) const;

 private:
  friend struct Pencil;
  std::optional<Index> bandwidth(const Indices& places) const;  // known only from its nonzeros
  Real largest() const { return findings_.largest * std::abs(scale_); }

  struct Entries {
    Recipe recipe;
    std::optional<Matrix> held{};
  };
  const Matrix& entries() const {
    return entries_->held ? *entries_->held : entries_->held.emplace(entries_->recipe());
  }

  const Backend* backend_;
  std::shared_ptr<Entries> entries_;
  std::shared_ptr<const Compressed> nonzeros_;  // the same, if they are few, exactly Hermitian and on one process
  KeptMass* kept_ = nullptr;
  Findings findings_;
  int exponent_ = 0;
  Real scale_ = 1;
  Reals units_, diagonal_, uncancelled_;
  mutable std::optional<Extremes> extremes_;  // found when first needed, as is the next
  mutable Reals largest_in_row_;
  mutable int fewest_steps_ = kFair.fewest_steps;  // of the effort for the extremes
};

// Matrices of one back end.
struct DenseProblem {
  Matrix a;
  std::optional<Matrix> b{};
  Matrix deflation{};
  Reals uncancelled{};                                 // if A was computed, the sizes that its diagonal came from
  std::shared_ptr<KeptMass> kept{};                    // for this B
  std::optional<Findings> known_of_a{}, known_of_b{};  // if they have been checked already
};

struct Pencil {
  // The columns of the supports are cleared, but for their diagonal.
  Pencil(const Backend& backend, const DenseProblem& problem, const Noise& noise = {}, const Indices& supports = {});
  Pencil(Operand a, Operand b, const Noise& noise)
      : backend(*a.backend_), order(length(a.diagonal())), a(std::move(a)), b(std::move(b)), noise(noise) {
    this->noise.order = order;
  }

  Pencil in_units(const Reals& units) const { return {a.in_units(units), b.in_units(units), noise}; }
  void release() const { a.release(), b.release(); }
  Pencil negated() const { return {a.negated(), b.negated(), noise}; }

  // The sizes of the unknowns, if B is semidefinite. The diagonal of any other B may say nothing of its rows, so for
  // sizes() they are sized as those of A are.
  const Balance& balance() const;
  const Balance& sizes() const;

  // Eigenvalues in the user's units, and in those of the scaled matrices.
  Real unscaled(Real value) const { return std::ldexp(value, a.exponent() - b.exponent()); }
  Real scaled(Real value) const { return std::ldexp(value, b.exponent() - a.exponent()); }

  // ||A|| / ||B||, the unit of the scaled shift; 1 if either is zero.
  Real ratio() const { return a.norm() > 0 && b.norm() > 0 ? a.norm() / b.norm() : 1; }

  // An order in which the factors of a sparse pencil are banded, and cost O(n b^2). For a dense one, the order given.
  const Indices& band_order() const;

  // A - shift B, exactly Hermitian: as it is, or with its unknowns in another order.
  Matrix shifted(Real shift) const;
  Matrix shifted(Real shift, const Indices& unknowns) const;
  // The same times a sign, for Cholesky: in band storage if the pencil is sparse and its band is narrow in this order.
  Matrix shifted_to_factor(Real sign, Real shift, const Indices& unknowns) const;
  Operand shifted_operand(Real shift) const;

  const Backend& backend;
  Index order;
  Operand a, b;
  Noise noise;
  mutable bool b_may_be_definite = true;  // until Cholesky has shown otherwise

 private:
  mutable std::optional<Balance> balance_, sizes_;  // found when first needed, as is the next
  mutable Indices band_order_;
};

}  // namespace densesi
