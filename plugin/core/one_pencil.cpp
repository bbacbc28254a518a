#include "core/one_pencil.hpp"

#include "api/phase.hpp"
#include "base/stage.hpp"
#include "core/prepared.hpp"
#include "core/reply.hpp"
#include "core/running_call.hpp"
#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"

namespace densesi {
namespace {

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

void judge(densesi_result& result, const std::string& cut, Index missing, Index undetermined, Index passed_over,
           Index failed) {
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
  if (passed_over > 0) {
    warn(DENSESI_WARN_INDICES,
         text("The indices count past ", passed_over,
              passed_over == 1 ? " undetermined eigenvalue" : " undetermined eigenvalues",
              ", so they may name other eigenvalues than were meant. Look at the whole spectrum"));
  }
  if (failed == 0) return;
  throw Stop{DENSESI_INACCURATE, text("Of the ", result.count, " wanted pairs, ", failed,
                                      " failed the check of their errors. Ask for a part of the spectrum, or set ",
                                      "input_error if the entries have few digits")};
}

void write_pair(const Task& task, Index k, Real value, const PairError& error, int standing) {
  const densesi_options& options = task.options;
  task.w[k] = value;
  if (options.value_errors != nullptr) options.value_errors[k] = error.value;
  if (options.backward_errors != nullptr) options.backward_errors[k] = error.backward;
  if (options.standings != nullptr) options.standings[k] = standing;
}

// Gives the task the room for vectors that it asks for. It is freed unless it is handed to the result.
std::shared_ptr<void> allocate_vectors(Task& task, Index count) {
  if (task.options.allocate_vectors == 0) return nullptr;
  std::shared_ptr<void> memory = allocate_bytes(task.order * count * static_cast<Index>(sizeof(Scalar)));
  task.v = static_cast<Scalar*>(memory.get()), task.ldv = task.order;
  return memory;
}

void hand_over(densesi_result& result, const Selection& selection, const std::shared_ptr<void>& vectors) {
  result.count = static_cast<int>(selection.count);
  result.skipped = static_cast<int>(selection.skipped);
  if (vectors) result.owner = new std::shared_ptr<void>(vectors);
  result.vectors = vectors.get();
}

}  // namespace

std::optional<Selection> take_short_way(const Task& task, SmallPencil& small) {
  copy_array(task.triangle, task.a, small.a());
  copy_array(task.triangle, task.b, small.b());
  if (!small.solve()) return std::nullopt;
  const Selection selection = select(task.options, small.values(), 0);
  for (Index k = 0; k < selection.count; ++k) {
    const Index pair = selection.first + k;
    write_pair(task, k, small.values()[pair], small.errors()[pair], DENSESI_SOUND);
    if (task.v == nullptr) continue;
    fix_phase(small.vector(pair), task.order, small.values(), pair, small.errors()[pair]);
    std::copy_n(small.vector(pair), task.order, task.v + k * task.ldv);
  }
  return selection;
}

void solve_by_driver(const Task& given, densesi_result& result) {
  Task task = given;
  densesi_options& options = task.options;
  const Index order = task.order;
  const StageListener listener(options.on_stage != nullptr ? pass_on_stage : nullptr, &options);
  const auto team = std::make_shared<const Team>(kSelf, DenseKind::kLapack, order);
  ArrayProblem problem = read_arrays(*team, order, task.triangle, task.a, task.b);
  if (const std::optional<Matrix>& b = problem.matrices.b; b && options.prepared != nullptr)
    problem.matrices.kept = options.prepared->of_scalar_type<Preparation>(kComplex).for_matrix(*b).kept;
  const Settings settings = settings_of(options);
  const bool needs_vectors = task.v != nullptr || options.allocate_vectors != 0 || options.value_errors != nullptr ||
                             options.backward_errors != nullptr;
  Solution solution(team, problem.matrices, settings, wanted_of(options, order, !needs_vectors));
  const Report& report = solution.report;
  if (report.count.verdict == Count::kRefuted) fail(fault::kNoConvergence, describe_count(report));

  const Indices ascending = sorted_by(range(length(solution.values)), [&](Index i) { return solution.values[i]; });
  const Selection selection = select(options, pick(solution.values, ascending), report.skipped);
  const Indices chosen(ascending.begin() + selection.first, ascending.begin() + selection.first + selection.count);
  std::optional<Matrix> own = options.allocate_vectors != 0 ? solution.give_up_vectors(chosen) : std::nullopt;
  const std::shared_ptr<void> memory = own ? std::shared_ptr<void>(std::make_shared<Matrix>(own->shared()), own->base())
                                           : allocate_vectors(task, selection.count);
  const View vectors =
      own ? View(*own)
          : View(Layout{}, task.v != nullptr ? order : 0, selection.count, task.v, task.v != nullptr ? task.ldv : 1);
  const std::vector<PairError> errors = solution.deliver(chosen, own ? View() : vectors);
  if (problem.conjugated) conjugate_entries(vectors);

  Index tally[3] = {};
  for (Index k = 0; k < selection.count; ++k) {
    const int standing = !passes_its_checks(errors[k], order, report, settings) ? DENSESI_FAILED
                         : errors[k].undetermined                               ? DENSESI_UNDETERMINED
                                                                                : DENSESI_SOUND;
    ++tally[standing];
    write_pair(task, k, solution.values[chosen[k]], errors[k], standing);
  }
  const auto first = ascending.begin() + selection.first;
  const Indices before =
      options.first < 0 ? Indices(first + selection.count, ascending.end()) : Indices(ascending.begin(), first);
  Index passed_over = 0;
  for (const PairError& error : solution.deliver(before, View()))
    passed_over += options.range == DENSESI_BY_INDEX && error.undetermined ? 1 : 0;
  tell(result, report, order);
  const std::string cut = describe_cut(report, settings);
  hand_over(result, selection, memory);
  judge(result, cut, selection.missing, tally[DENSESI_UNDETERMINED], passed_over, tally[DENSESI_FAILED]);
}

void solve_one(const Task& given, densesi_result& result) {
  if (given.order == 0) return;
  if (given.suits_short_way()) {
    Task task = given;
    SmallPencil small(task.order, settings_of(task.options).input_error);
    const std::shared_ptr<void> memory = allocate_vectors(task, task.order);
    if (const auto selection = take_short_way(task, small)) {
      tell(result, small.report(), task.order);
      return hand_over(result, *selection, memory);
    }
  }
  solve_by_driver(given, result);
}

}  // namespace densesi
