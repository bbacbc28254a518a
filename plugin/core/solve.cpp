// densesi_solve_real() or densesi_solve_complex(), by the scalar type that this is compiled for.
#include "base/stage.hpp"
#include "core/arrays.hpp"
#include "core/reply.hpp"
#include "core/request.hpp"
#include "core/running_call.hpp"
#include "matrix/entrywise.hpp"

namespace densesi {
namespace {

struct Arguments {
  char triangle;
  int n;
  const Scalar* a;
  int lda;
  const Scalar* b;
  int ldb;
  const densesi_options* options;
  Real* w;
  Scalar* v;
  int ldv;
};

Triangle triangle_of(char letter) {
  if (letter == 'L' || letter == 'l') return Triangle::kLower;
  if (letter == 'U' || letter == 'u') return Triangle::kUpper;
  require_argument(letter == 'B' || letter == 'b', "triangle must be 'L', 'U' or 'B', and has the code ", int{letter});
  return Triangle::kBoth;
}

void check_arrays(const Arguments& given) {
  require_argument(given.n >= 0, "n is ", given.n, ". It must not be negative");
  require_argument(given.a != nullptr || given.n == 0, "a is NULL");
  require_argument(given.w != nullptr || given.n == 0, "w is NULL");
  const auto check_stride = [&](const char* name, const Scalar* array, int stride) {
    require_argument(array == nullptr || stride >= given.n, name, " is ", stride,
                     ". It must be at least n = ", given.n);
  };
  check_stride("lda", given.a, given.lda);
  check_stride("ldb", given.b, given.ldb);
  check_stride("ldv", given.v, given.ldv);
}

void pass_on_stage(const char* description, void* context) {
  const auto& options = *static_cast<const densesi_options*>(context);
  const RunningCall::Pause pause;
  if (options.on_stage(description, options.context) != 0) {
    throw Stop{DENSESI_INTERRUPTED, text("on_stage ended the solve before ", description)};
  }
}

void tell(densesi_result& result, const Report& report, Index order) {
  result.finite = static_cast<int>(report.finite.value_or(-1));
  result.infinite = static_cast<int>(report.finite ? report.infinite(order) : -1);
  result.common_null = static_cast<int>(report.finite ? report.common_null : -1);
  result.rank = static_cast<int>(report.rank);
  result.projected = static_cast<int>(report.projected);
  result.noise_level = report.noise_level;
  result.discarded = report.discarded;
  result.shift = report.shift;
  result.scaled_shift = report.scaled_shift;
  result.growth = report.growth;
  set_text(result.turn, describe_turn(report));
  set_text(result.count_check, describe_count(report));
}

void judge(densesi_result& result, const std::string& cut, Index missing, Index undetermined, Index failed) {
  const auto warn = [&](int bit, const std::string& sentence) {
    if (result.warnings == 0) set_text(result.message, sentence);
    result.warnings |= bit;
  };
  if (!cut.empty()) warn(DENSESI_WARN_CUT, cut);
  if (missing > 0) {
    warn(DENSESI_WARN_SHORT, text("There are only ", result.count, " of the ", result.count + missing,
                                  " eigenvalues that the range of indices asks for"));
  }
  if (undetermined > 0) {
    warn(DENSESI_WARN_UNDETERMINED,
         text("Of the ", result.count, " eigenvalues, the errors of ", undetermined, " reach their neighbours"));
  }
  if (failed == 0) return;
  throw Stop{DENSESI_INACCURATE, text("Of the ", result.count, " wanted pairs, ", failed,
                                      " failed the check of their errors. Ask for a part of the spectrum, or set ",
                                      "input_error if the entries have few digits")};
}

void solve_arrays(const Arguments& given, densesi_result& result) {
  const Triangle triangle = triangle_of(given.triangle);
  check_arrays(given);
  const Index order = given.n;
  densesi_options options = checked_options(given.options, order);
  const bool allocates = options.allocate_vectors != 0, has_vectors = allocates || given.v != nullptr;
  require_argument(!allocates || given.v == nullptr, "v must be NULL with options->allocate_vectors");
  if (order == 0) return;

  const StageListener listener(options.on_stage != nullptr ? pass_on_stage : nullptr, &options);
  const auto team = std::make_shared<const Team>(kSelf, DenseKind::kLapack, order);
  const ArrayProblem problem = read_arrays(*team, order, triangle, {given.a, given.lda, options.a_by_rows != 0},
                                           {given.b, given.ldb, options.b_by_rows != 0});
  const Settings settings = settings_of(options);
  const bool needs_vectors = has_vectors || options.value_errors != nullptr || options.backward_errors != nullptr;
  Solution solution(team, problem.matrices, settings, wanted_of(options, order, !needs_vectors));
  const Report& report = solution.report;
  if (report.count.verdict == Count::kRefuted) fail(fault::kNoConvergence, describe_count(report));

  const Selection selection = select(options, solution.values, report.skipped);
  const Index count = length(selection.chosen);
  std::shared_ptr<void> memory;
  if (allocates) memory = allocate_bytes(order * count * static_cast<Index>(sizeof(Scalar)));
  const View vectors(Layout{}, has_vectors ? order : 0, count, allocates ? static_cast<Scalar*>(memory.get()) : given.v,
                     given.v != nullptr ? given.ldv : order);
  const std::vector<PairError> errors = solution.deliver(selection.chosen, vectors);
  if (problem.conjugated) conjugate_entries(vectors);

  Index tally[3] = {};
  for (Index k = 0; k < count; ++k) {
    const int standing = !passes_its_checks(errors[k], order, report, settings) ? DENSESI_FAILED
                         : errors[k].undetermined                               ? DENSESI_UNDETERMINED
                                                                                : DENSESI_SOUND;
    ++tally[standing];
    given.w[k] = solution.values[selection.chosen[k]];
    if (options.value_errors != nullptr) options.value_errors[k] = errors[k].value;
    if (options.backward_errors != nullptr) options.backward_errors[k] = errors[k].backward;
    if (options.standings != nullptr) options.standings[k] = standing;
  }
  result.count = static_cast<int>(count);
  result.skipped = static_cast<int>(selection.skipped);
  tell(result, report, order);
  const std::string cut = describe_cut(report, settings);
  if (allocates) result.owner = new std::shared_ptr<void>(memory);
  result.vectors = memory.get();
  judge(result, cut, selection.missing, tally[DENSESI_UNDETERMINED], tally[DENSESI_FAILED]);
}

}  // namespace
}  // namespace densesi

#if defined(DENSESI_COMPLEX)
int densesi_solve_complex(char triangle, int n, const void* a, int lda, const void* b, int ldb,
                          const densesi_options* options, double* w, void* v, int ldv, densesi_result* result) {
#else
int densesi_solve_real(char triangle, int n, const double* a, int lda, const double* b, int ldb,
                       const densesi_options* options, double* w, double* v, int ldv, densesi_result* result) {
#endif
  using densesi::Scalar;
  const densesi::Arguments given{triangle, n, static_cast<const Scalar*>(a), lda, static_cast<const Scalar*>(b), ldb,
                                 options,  w, static_cast<Scalar*>(v),       ldv};
  return densesi::reply(result, [&](densesi_result& filled) { densesi::solve_arrays(given, filled); });
}
