#include "core/stack.hpp"

#include <atomic>

#include "base/threads.hpp"
#include "core/reply.hpp"

namespace densesi {
namespace {

constexpr int kUnsolved = -1;

Task member_of(Task task, const densesi_stack& stack, Index k) {
  const auto advance = [&](auto*& place, Index step) { place += place != nullptr ? k * step : 0; };
  advance(task.a.entries, stack.a_step);
  advance(task.b.entries, stack.b_step);
  advance(task.v, task.ldv * task.order);
  advance(task.options.standings, task.order);
  for (Real** figures : {&task.w, &task.options.value_errors, &task.options.backward_errors})
    advance(*figures, task.order);
  return task;
}

void take_short_ways(const Task& first, const densesi_stack& stack) {
  constexpr Index kOverhead = 200;      // of a pencil, in simple operations
  constexpr Index kWorkAtOnce = 20000;  // for which a thread comes back
  const Index work = kOverhead + first.order * first.order * first.order, batch = 1 + kWorkAtOnce / work;
  const int threads = std::min(stack.count, threads_for(stack.count * work));
  std::vector<SmallPencil> solvers(threads, SmallPencil(first.order, settings_of(first.options).input_error));
  std::atomic<Index> next = 0;
  run_threads(threads, [&](int thread) {
    for (Index from = 0; (from = next.fetch_add(batch)) < stack.count;) {
      for (Index k = from; k < std::min<Index>(from + batch, stack.count); ++k) {
        if (const auto selection = take_short_way(member_of(first, stack, k), solvers[thread]))
          stack.members[k] = {DENSESI_SUCCESS, 0, static_cast<int>(selection->count)};
      }
    }
  });
}

}  // namespace

void solve_stack(const Task& first, const densesi_stack& stack, densesi_result& result) {
  std::fill_n(stack.members, stack.count, densesi_member{first.order > 0 ? kUnsolved : DENSESI_SUCCESS, 0, 0});
  if (stack.count > 0 && first.suits_short_way()) take_short_ways(first, stack);
  for (Index k = 0; k < stack.count; ++k) {
    if (stack.members[k].status != kUnsolved) continue;
    densesi_result own = DENSESI_EMPTY_RESULT;
    own.status = DENSESI_INTERRUPTED;
    if (result.status != DENSESI_INTERRUPTED) {
      own.status = DENSESI_SUCCESS;
      run_or_explain(own, [&](densesi_result& filled) { solve_by_driver(member_of(first, stack, k), filled); });
    }
    stack.members[k] = {own.status, own.warnings, own.count};
    // The first error is told, or else the first warning.
    const bool is_news = own.status != DENSESI_SUCCESS ? result.status == DENSESI_SUCCESS ||
                                                             (own.status == DENSESI_INTERRUPTED && *own.message != '\0')
                                                       : own.warnings != 0 && *result.message == '\0';
    result.warnings |= own.warnings;
    if (!is_news) continue;
    result.status = own.status, result.blamed = own.blamed;
    set_text(result.message, text(own.message, " (pencil ", k, " of the stack, counting from 0)"));
  }
}

}  // namespace densesi
