#include "matrix/input_check.hpp"

#include <iomanip>
#include <optional>

#include "base/collective.hpp"
#include "base/failure.hpp"
#include "base/stock.hpp"
#include "matrix/entrywise.hpp"
#include "matrix/remap.hpp"

namespace densesi {
namespace {

Matrix transpose_of(const View& m) {
  Matrix transpose = adjoint_of(m);
  conjugate_entries(transpose);
  return transpose;
}

struct Tally {
  Real largest = 0;
  Index nonzeros = 0, mismatches = 0;  // NaN and Inf match nothing
};

DENSESI_VECTORISED void add_to_tally(const Real* numbers, const Real* images, Index count, Tally& tally) {
  Real largest = tally.largest;
  Index nonzeros = 0, mismatches = 0;
#pragma omp simd reduction(max : largest) reduction(+ : nonzeros, mismatches)
  for (Index i = 0; i < count; ++i) {
    largest = std::abs(numbers[i]) > largest ? std::abs(numbers[i]) : largest;
    nonzeros += numbers[i] != 0 ? 1 : 0;
    mismatches += numbers[i] - images[i] != 0 ? 1 : 0;
  }
  tally = {largest, tally.nonzeros + nonzeros, tally.mismatches + mismatches};
}

// Pairs each entry on this rank with its mirror image across the diagonal.
class Mirror {
 public:
  explicit Mirror(const View& m)
      : single_(m.layout().single()),
        transpose_(single_ ? Matrix() : transpose_of(m)),
        entries_(m.local()),
        images_(single_ ? entries_ : transpose_.local()),
        rows_(m.local_rows()),
        cols_(m.local_cols()) {}

  Index strips() const { return (entries_.cols + kTile - 1) / kTile; }
  Index strip_size() const { return kTile * entries_.rows; }

  // Calls visit(entry, image, i, j) for a strip of columns, in tiles that stay in the cache. On one process, where the
  // image is the entry (j, i) itself, only the lower triangle is visited.
  template <class Visit>
  void visit_strip(Index strip, const Visit& visit) const {
    const Index left = strip * kTile, right = std::min(entries_.cols, left + kTile);
    for (Index top = single_ ? left : 0; top < entries_.rows; top += kTile) {
      const Index bottom = std::min(entries_.rows, top + kTile);
      for (Index j = left; j < right; ++j) {
        for (Index i = single_ ? std::max(top, j) : top; i < bottom; ++i) {
          visit(entries_(i, j), single_ ? images_(j, i) : images_(i, j), rows_[i], cols_[j]);
        }
      }
    }
  }

  // Covers what visit_strip() does, and the rest of the tile on the diagonal.
  Tally tally(Index strip) const {
    const Index left = strip * kTile, width = std::min(kTile, entries_.cols - left);
    Scalars entries(kTile * kTile), images(kTile * kTile);
    Tally tally;
    for (Index top = single_ ? left : 0; top < entries_.rows; top += kTile) {
      const Index height = std::min(kTile, entries_.rows - top);
      for (Index j = 0; j < width; ++j) std::copy_n(&entries_(top, left + j), height, &entries[j * height]);
      for (Index i = 0; i < height; ++i) {
        const Scalar* row = single_ ? &images_(left, top + i) : &images_(top + i, left);
        for (Index j = 0; j < width; ++j) images[i + j * height] = conjugate(row[single_ ? j : j * images_.stride]);
      }
      add_to_tally(reinterpret_cast<const Real*>(entries.data()), reinterpret_cast<const Real*>(images.data()),
                   height * width * (kComplex ? 2 : 1), tally);
    }
    return tally;
  }

  // Calls visit(entry, image, i, j) for all i >= j.
  template <class Visit>
  void visit_lower(const Visit& visit) const {
    for (Index strip = 0; strip < strips(); ++strip) {
      visit_strip(strip, [&](Scalar entry, Scalar image, Index i, Index j) {
        if (i >= j) visit(entry, image, i, j);
      });
    }
  }

 private:
  static constexpr Index kTile = 56;

  bool single_;
  Matrix transpose_;
  Block<Scalar> entries_, images_;
  Indices rows_, cols_;
};

template <class Visit>
void visit_lower(const Sparse& m, const Visit& visit) {
  for (const Entry& entry : m.entries) {
    const Entry place{entry.col, entry.row, 0};
    const auto found = std::lower_bound(m.entries.begin(), m.entries.end(), place, comes_before);
    const bool mirrored = found != m.entries.end() && !comes_before(place, *found);
    if (entry.row >= entry.col) {
      visit(entry.value, mirrored ? found->value : Scalar(0), entry.row, entry.col);
    } else if (!mirrored) {
      visit(Scalar(0), entry.value, entry.col, entry.row);
    }
  }
}

void require_finite(const char* name, Scalar value, Index i, Index j) {
  if (std::isfinite(std::real(value)) && std::isfinite(std::imag(value))) return;
  const bool nan = std::isnan(std::real(value)) || std::isnan(std::imag(value));
  fail(fault::kNotFinite, name, " is not finite (", nan ? "NaN" : "Inf", " in row ", i, ", column ", j,
       ", counting from 0). Check how the matrix was assembled or read");
}

// The thorough check, for a matrix that is not plainly in order. visit_all(f) calls f(entry, image, i, j) for i >= j.
//
// A difference is judged against the entries of its own row and column. Against the norm, one stiff spring would hide a
// missing triangle.
template <class VisitAll>
Findings scrutinise(const char* name, Comm comm, Index order, const VisitAll& visit_all) {
  constexpr Real kPrintedDigits = 2e-5;      // twice the rounding of six of them
  constexpr Real kGross = 1e-2;              // against its own two diagonal entries, which holds in any units
  constexpr Real kNoiseRow = 64 * kEpsilon;  // against the median row: a row that cancelled in assembly
  Reals sizes(order, 0), diagonal(order, 0), triangles(2, 0);
  agree(comm, [&] {
    visit_all([&](Scalar entry, Scalar image, Index i, Index j) {
      require_finite(name, entry, i, j);
      require_finite(name, image, j, i);
      for (Index k : {i, j}) sizes[k] = std::max({sizes[k], magnitude(entry), magnitude(image)});
      if (i == j) diagonal[i] = std::sqrt(magnitude(entry));
      if (i != j && entry != Scalar(0)) triangles[0] = 1;
      if (i != j && image != Scalar(0)) triangles[1] = 1;
    });
  });
  reduce(comm, kMax, sizes.data(), order);
  reduce(comm, kMax, diagonal.data(), order);
  reduce(comm, kMax, triangles.data(), 2);

  Reals nonzero;
  std::copy_if(sizes.begin(), sizes.end(), std::back_inserter(nonzero), [](Real size) { return size > 0; });
  if (nonzero.empty()) return {};
  std::sort(nonzero.begin(), nonzero.end());
  const Real largest = nonzero.back(), rounding = kNoiseRow * nonzero[nonzero.size() / 2];
  for (Real& size : sizes) size = std::sqrt(size);

  const auto differ = [&](Scalar entry, Scalar image, Index i, Index j) {
    const Real difference = magnitude(entry - conjugate(image)), own = diagonal[i] * diagonal[j];
    return difference > rounding && (difference > kPrintedDigits * sizes[i] * sizes[j] ||
                                     (own > 0 && difference > kGross * std::max(own, magnitude(entry))));
  };
  // The squared differences; how many are too large; of those, how many are more than a sign; and the nonzeros.
  Reals tally(4, 0);
  visit_all([&](Scalar entry, Scalar image, Index i, Index j) {
    tally[0] += squared((entry - conjugate(image)) / largest) / 2;
    tally[3] += i != j && entry != Scalar(0) ? 1 : 0;
    if (!differ(entry, image, i, j)) return;
    tally[1] += 1;
    tally[2] += i == j || differ(entry, -image, i, j) ? 1 : 0;
  });
  sum_over(comm, tally);
  const auto refuse = [&](Scalar entry, Scalar image, Index i, Index j) {
    if (!differ(entry, image, i, j)) return;
    const char* other_solver = "use a solver for non-Hermitian problems such as -eps_type krylovschur";
    fail(fault::kWrongInput, name, " is not ", kComplex ? "Hermitian" : "symmetric", " (entry (", i, ", ", j, ") is ",
         std::setprecision(7), entry, " and entry (", j, ", ", i, ") is ", image, ", counting from 0). ",
         triangles[0] != triangles[1] ? text("Only its ", triangles[0] > 0 ? "lower" : "upper",
                                             " triangle is filled: fill both, or use MATSBAIJ")
         : tally[2] == 0 ? text("Only signs differ, as in a saddle point [K C; -C^T 0]: negate the rows of the "
                                "constraints in A and B, or ",
                                other_solver)
                         : text("Correct the matrix, or ", other_solver));
  };
  if (tally[1] > 0) agree(comm, [&] { visit_all(refuse); });
  return {largest, triangles[0] + triangles[1] == 0, std::sqrt(tally[0]), tally[3]};
}

std::optional<Findings> glance(const Mirror& mirror, const View& m) {
  std::vector<Tally> strips(mirror.strips());
  parallel_for(mirror.strips(), mirror.strip_size(), [&](Index strip) { strips[strip] = mirror.tally(strip); });
  Real largest = 0;
  Reals counts(2, 0);
  for (const Tally& strip : strips) {
    largest = std::max(largest, strip.largest);
    counts[0] += static_cast<Real>(strip.mismatches);
    counts[1] += static_cast<Real>(strip.nonzeros);
  }
  sum_over(m.comm(), counts);
  if (counts[0] > 0) return std::nullopt;
  for (Scalar entry : diagonal_of(m)) counts[1] -= entry != Scalar(0) ? 1 : 0;
  return Findings{reduced(m.comm(), kMax, largest), counts[1] == 0, 0, counts[1]};
}

}  // namespace

std::optional<Findings> glance_at(const View& m) { return glance(Mirror(m), m); }

Findings check_input(const char* name, const View& m) {
  const Mirror mirror(m);
  if (const auto findings = is_stock("input_check") ? std::nullopt : glance(mirror, m)) return *findings;
  return scrutinise(name, m.comm(), m.rows(), [&](const auto& visit) { mirror.visit_lower(visit); });
}

Findings check_input(const char* name, const Sparse& m) {
  return scrutinise(name, kSelf, m.order, [&](const auto& visit) { visit_lower(m, visit); });
}

void make_hermitian(const View& m) {
  const Mirror mirror(m);
  parallel_for(mirror.strips(), mirror.strip_size(), [&](Index strip) {
    mirror.visit_strip(strip, [](Scalar& entry, Scalar& image, Index, Index) {
      entry = entry / 2.0 + conjugate(image) / 2.0;
      image = conjugate(entry);
    });
  });
}

void make_hermitian(Sparse& m) {
  std::vector<Entry> averaged;
  visit_lower(m, [&](Scalar entry, Scalar image, Index i, Index j) {
    const Scalar mean = entry / 2.0 + conjugate(image) / 2.0;
    averaged.push_back({i, j, mean});
    if (i != j) averaged.push_back({j, i, conjugate(mean)});
  });
  std::sort(averaged.begin(), averaged.end(), comes_before);
  m.entries = std::move(averaged);
}

}  // namespace densesi
