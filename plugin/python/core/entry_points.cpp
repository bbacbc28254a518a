// The C functions that densesi/_core.py calls. That file repeats the two structures.
#include <new>
#include <utility>

#include "base/failure.hpp"
#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"
#include "python/core/arrays.hpp"
#include "python/core/running_call.hpp"

#define DENSESI_ENTRY_POINT extern "C" __attribute__((visibility("default")))

namespace densesi {

struct Request {
  SquareArray a, b;
  Index order;
  Real input_error, rank_tolerance, overlap_tolerance;  // a tolerance is negative if there is none
  Index values_only;
  Index lowest, highest;  // how many are wanted at either end, if not 0; else those from lower to upper
  Real lower, upper;
  Index first;  // of the lowest, the place of the first one that matters
};

// The vectors of a solve, until densesi_release().
struct HeldVectors {
  Solution solution;
  Indices ascending;
  Index order;
  bool conjugated;
};

struct Reply {
  HeldVectors* vectors;
  Index count, skipped, rank, projected;
  Index finite, infinite, common_null;  // finite is negative if the counts are not known
  Real discarded, noise_level, shift, scaled_shift, growth;
  Index blame;
  char text[1024];  // the turn, or what went wrong
  char count_check[256], warning[256];
};

enum Standing { kFailed, kSound, kUndetermined };
enum Status { kDone, kRefused, kOutOfMemory };

namespace {

template <std::size_t kSize>
void set_text(char (&field)[kSize], const std::string& words) {
  field[words.copy(field, kSize - 1)] = '\0';
}

template <class Work>
Status replying(Reply& reply, const Work& work) noexcept {
  const RunningCall call;
  reply.blame = static_cast<Index>(Blame::kNeither);
  try {
    work();
    return kDone;
  } catch (const Failure& failure) {
    set_text(reply.text, failure.what());
    reply.blame = static_cast<Index>(failure.blame());
    return failure.code() == fault::kMemory ? kOutOfMemory : kRefused;
  } catch (const std::bad_alloc&) {
    set_text(reply.text, "densesi ran out of memory");
    return kOutOfMemory;
  } catch (const std::exception& exception) {
    set_text(reply.text, exception.what());
    return kRefused;
  }
}

Settings settings_of(const Request& request) {
  Settings settings;
  settings.input_error = std::max(kEpsilon, request.input_error);
  if (request.rank_tolerance >= 0) settings.rank_tolerance = request.rank_tolerance;
  if (request.overlap_tolerance >= 0) settings.overlap_tolerance = request.overlap_tolerance;
  return settings;
}

Wanted wanted_of(const Request& request) {
  Wanted wanted;
  wanted.values_only = request.values_only != 0;
  if (const Index count = request.lowest + request.highest; count > 0 && count - request.first < request.order) {
    wanted.kind = request.lowest > 0 ? Wanted::kSmallest : Wanted::kLargest;
    wanted.count = count;
    wanted.first = request.first;
  } else if (request.lower > -kInfinity || request.upper < kInfinity) {
    wanted.kind = Wanted::kInterval;
    wanted.lower = request.lower;
    wanted.upper = request.upper;
    wanted.seams = {request.lower, request.upper};
  }
  return wanted;
}

void tell(Reply& reply, const Report& report, const Settings& settings, Index order) {
  reply.skipped = report.skipped;
  reply.rank = report.rank;
  reply.finite = report.finite.value_or(-1);
  reply.common_null = report.common_null;
  reply.infinite = report.finite ? report.infinite(order) : 0;
  reply.projected = report.projected;
  reply.noise_level = report.noise_level;
  reply.discarded = report.discarded;
  reply.shift = report.shift;
  reply.scaled_shift = report.scaled_shift;
  reply.growth = report.growth;
  set_text(reply.text, describe_turn(report));
  set_text(reply.count_check, describe_count(report));
  set_text(reply.warning, describe_cut(report, settings));
}

}  // namespace

// Row k of the table gets, for the pairs in ascending order: the value, its error, the backward error, and its
// Standing. There must be as many rows as the order.
DENSESI_ENTRY_POINT Status densesi_solve(Reply* reply, const Request* request, Real (*table)[4]) {
  return replying(*reply, [&] {
    const Index order = request->order;
    const auto team = std::make_shared<const Team>(kSelf, DenseKind::kLapack, order);
    ArrayProblem problem = read_arrays(*team, order, request->a, request->b);
    const Settings settings = settings_of(*request);
    Solution solution(team, problem.matrices, settings, wanted_of(*request));
    if (solution.report.count.verdict == Count::kRefuted) fail(fault::kNoConvergence, describe_count(solution.report));

    reply->count = length(solution.values);
    const Indices ascending = sorted_by(range(reply->count), [&](Index i) { return solution.values[i]; });
    const std::vector<PairError> errors = solution.deliver(ascending, View(Layout{}, 0, reply->count, nullptr, 1));
    for (Index k = 0; k < reply->count; ++k) {
      table[k][0] = solution.values[ascending[k]];
      table[k][1] = errors[k].value;
      table[k][2] = errors[k].backward;
      table[k][3] = passes_its_checks(errors[k], order, solution.report, settings)
                        ? (errors[k].undetermined ? kUndetermined : kSound)
                        : kFailed;
    }
    tell(*reply, solution.report, settings, order);
    if (request->values_only != 0) return;
    reply->vectors = new HeldVectors{std::move(solution), ascending, order, problem.conjugated};
  });
}

DENSESI_ENTRY_POINT Status densesi_find_infinite(Reply* reply, const Request* request) {
  return replying(*reply, [&] {
    const auto team = std::make_shared<const Team>(kSelf, DenseKind::kLapack, request->order);
    const ArrayProblem problem = read_arrays(*team, request->order, request->a, request->b);
    Solution solution(team, problem.matrices, settings_of(*request), {Wanted::kInfinite});
    reply->count = length(solution.values);
    reply->vectors = new HeldVectors{std::move(solution), range(reply->count), request->order, problem.conjugated};
  });
}

// Writes count vectors, from the first, as the columns of an array in Fortran order.
DENSESI_ENTRY_POINT Status densesi_deliver(Reply* reply, Index first, Index count, Scalar* columns) {
  return replying(*reply, [&] {
    HeldVectors& held = *reply->vectors;
    const View destination(Layout{}, held.order, count, columns, held.order);
    held.solution.deliver({held.ascending.begin() + first, held.ascending.begin() + first + count}, destination);
    if (held.conjugated) conjugate_entries(destination);
  });
}

DENSESI_ENTRY_POINT void densesi_release(Reply* reply) { delete std::exchange(reply->vectors, nullptr); }

// All of the above in one call, for a whole spectrum with the default settings. The output gets the table, and then the
// vectors. Returns their number, or -1 if there is anything else to tell.
DENSESI_ENTRY_POINT int densesi_solve_plainly(int order, Scalar* a, int a_by_rows, Scalar* b, int b_by_rows,
                                              int values_only, Real (*output)[4]) {
  const Request request{{a, a_by_rows}, {b, b_by_rows}, order, kEpsilon, -1, -1, values_only, 0, 0,
                        -kInfinity,     kInfinity,      0};
  Reply reply{};
  const bool done =
      densesi_solve(&reply, &request, output) == kDone && reply.warning[0] == '\0' &&
      std::all_of(output, output + reply.count, [](const Real* row) { return row[3] == kSound; }) &&
      (values_only != 0 || densesi_deliver(&reply, 0, reply.count, reinterpret_cast<Scalar*>(output + order)) == kDone);
  densesi_release(&reply);
  return done ? static_cast<int>(reply.count) : -1;
}

DENSESI_ENTRY_POINT Status densesi_require_room(Reply* reply, Index order, Index copies) {
  return replying(*reply, [&] { require_room(order, copies); });
}

DENSESI_ENTRY_POINT Status densesi_describe_threads(Reply* reply) {
  return replying(*reply, [&] { set_text(reply->text, describe_threads()); });
}

}  // namespace densesi
