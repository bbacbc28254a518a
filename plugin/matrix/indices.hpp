// Lists of indices: ranges, permutations and selections.
#pragma once

#include <algorithm>
#include <numeric>

#include "base/scalar.hpp"

namespace densesi {

inline Indices range(Index count) {
  Indices indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

template <class Predicate>
Indices indices_where(Index count, Predicate holds) {
  Indices indices;
  for (Index i = 0; i < count; ++i) {
    if (holds(i)) indices.push_back(i);
  }
  return indices;
}

// Stable, so that every rank breaks ties alike.
template <class Key>
Indices sorted_by(Indices indices, Key key) {
  std::stable_sort(indices.begin(), indices.end(), [&](Index i, Index j) { return key(i) < key(j); });
  return indices;
}

inline Indices by_decreasing_magnitude(const Reals& values) {
  return sorted_by(range(length(values)), [&](Index i) { return -std::abs(values[i]); });
}

inline Indices inverse(const Indices& permutation) {
  Indices result(permutation.size());
  for (Index i = 0; i < length(permutation); ++i) result[permutation[i]] = i;
  return result;
}

inline bool is_identity(const Indices& indices, Index count) { return indices == range(count); }

inline Reals multiple_of(Real factor, Reals values) {
  for (Real& value : values) value *= factor;
  return values;
}

template <class T>
std::vector<T> pick(const std::vector<T>& values, const Indices& indices) {
  std::vector<T> picked;
  picked.reserve(indices.size());
  for (Index i : indices) picked.push_back(values[i]);
  return picked;
}

template <class T>
std::vector<T> all_but(const std::vector<T>& values, const Indices& indices) {
  std::vector<bool> picked(values.size(), false);
  for (Index i : indices) picked[i] = true;
  return pick(values, indices_where(length(values), [&](Index i) { return !picked[i]; }));
}

}  // namespace densesi
