#include "core/request.hpp"

#include <cstring>

#include "core/reply.hpp"

namespace densesi {

densesi_options checked_options(const densesi_options* given, Index order) {
  constexpr std::size_t kFirstSize = offsetof(densesi_options, prepared) + sizeof(void*);
  densesi_options options = DENSESI_DEFAULT_OPTIONS;
  if (given == nullptr) return options;
  require_argument(given->size >= kFirstSize, "options->size is ", given->size, ". Start from DENSESI_DEFAULT_OPTIONS");
  require_argument(given->size <= sizeof(options), "options->size is ", given->size, ", and this library knows ",
                   sizeof(options), " bytes. It is older than the densesi_core.h that the program was built with");
  std::memcpy(&options, given, given->size);

  const Index first = options.first, last = options.last;
  require_argument(options.range >= DENSESI_ALL && options.range <= DENSESI_NEAREST, "options->range is ",
                   options.range,
                   ". Choose DENSESI_ALL, DENSESI_BY_INDEX, DENSESI_BY_VALUE, DENSESI_INFINITE or DENSESI_NEAREST");
  require_argument(options.range != DENSESI_NEAREST || (std::isfinite(options.target) && options.count > 0),
                   "options->target and count are ", options.target, " and ", options.count,
                   ". They must be finite and at least 1");
  const Index low = first < 0 ? first + order : first, high = last < 0 ? last + order : last;
  require_argument(
      options.range != DENSESI_BY_INDEX || (0 <= low && low <= high && high < order && (first >= 0 || last < 0)),
      "options->first and last are ", first, " and ", last, ". They need 0 <= first <= last < ", order,
      ", or a last or both that are negative and count from the end");
  require_argument(options.range != DENSESI_BY_VALUE || options.lower < options.upper, "options->lower and upper are ",
                   options.lower, " and ", options.upper, ". They need lower < upper");
  require_argument(options.input_error >= 0 && options.input_error < 1, "options->input_error is ", options.input_error,
                   ". It must be at least 0 and below 1");
  require_argument(options.rank_tol < 1, "options->rank_tol is ", options.rank_tol, ". It must be below 1");
  require_argument(options.overlap_tol < kInfinity, "options->overlap_tol is ", options.overlap_tol,
                   ". It must be finite");
  return options;
}

Settings settings_of(const densesi_options& options) {
  Settings settings;
  settings.input_error = std::max(kEpsilon, options.input_error);
  if (options.rank_tol >= 0) settings.rank_tolerance = options.rank_tol;
  if (options.overlap_tol >= 0) settings.overlap_tolerance = options.overlap_tol;
  return settings;
}

Wanted wanted_of(const densesi_options& options, Index order, bool values_only) {
  if (options.range == DENSESI_INFINITE) return {Wanted::kInfinite};
  Wanted wanted;
  wanted.values_only = values_only;
  const Index first = options.first, last = options.last;
  if (options.range == DENSESI_BY_INDEX && last >= 0 && last - first + 1 < order) {
    wanted.kind = Wanted::kSmallest;
    wanted.count = last + 1;
    wanted.first = first;
  } else if (options.range == DENSESI_BY_INDEX && first < 0 && -first < order) {
    wanted.kind = Wanted::kLargest;
    wanted.count = -first;
  } else if (options.range == DENSESI_BY_VALUE && (options.lower > -kInfinity || options.upper < kInfinity)) {
    wanted.kind = Wanted::kInterval;
    wanted.lower = options.lower;
    wanted.upper = options.upper;
    wanted.seams = {options.lower, options.upper};
  } else if (options.range == DENSESI_NEAREST && options.count < order) {
    wanted.kind = Wanted::kNearest;
    wanted.count = options.count;
    wanted.target = options.target;
  }
  return wanted;
}

Selection select(const densesi_options& options, const Reals& ascending, Index skipped) {
  if (options.range == DENSESI_BY_VALUE) {
    const auto up_to = [&](Real end) {
      return std::upper_bound(ascending.begin(), ascending.end(), end) - ascending.begin();
    };
    return {up_to(options.lower), up_to(options.upper) - up_to(options.lower)};
  }
  if (options.range == DENSESI_NEAREST) {
    const Index count = std::min<Index>(options.count, length(ascending));
    Index first = 0;
    while (first + count < length(ascending) && ascending[first + count] / 2 + ascending[first] / 2 < options.target)
      ++first;
    return {first, count};
  }
  if (options.range != DENSESI_BY_INDEX) return {0, length(ascending)};
  const Index count = skipped + length(ascending);
  const auto place_of = [&](Index index) { return index < 0 ? index + count : index; };
  const Index first = place_of(options.first), end = place_of(options.last) + 1;
  const Index from = std::clamp(first, skipped, count), to = std::clamp(end, from, count);
  return {from - skipped, to - from, options.first < 0 ? 0 : from, std::max<Index>(end - first, 1) - (to - from)};
}

}  // namespace densesi
