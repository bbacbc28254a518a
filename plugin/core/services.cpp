// The functions of the C interface that serve both scalar types. They are compiled with the real one.
#include <utility>

#include "base/threads.hpp"
#include "core/arrays.hpp"
#include "core/prepared.hpp"
#include "core/reply.hpp"

void densesi_release(densesi_result* result) {
  if (result == nullptr) return;
  delete static_cast<std::shared_ptr<void>*>(std::exchange(result->owner, nullptr));
  result->vectors = nullptr;
}

densesi_prepared* densesi_prepare() { return new (std::nothrow) densesi_prepared; }

void densesi_free_prepared(densesi_prepared* prepared) { delete prepared; }

int densesi_check_room(int n, int is_complex, int matrices, densesi_result* result) {
  const double real_matrices = (densesi::kWorkArrays + matrices) * (is_complex != 0 ? 2 : 1);
  return densesi::reply(result, [&](densesi_result& /*filled*/) {
    densesi::require_argument(n >= 0 && matrices >= 0, "n and matrices must not be negative");
    densesi::require_room(n, real_matrices);
  });
}

int densesi_describe_threads(densesi_result* result) {
  return densesi::reply(result,
                        [](densesi_result& filled) { densesi::set_text(filled.message, densesi::describe_threads()); });
}

const char* densesi_describe_status(int status) {
  constexpr const char* kTexts[] = {"success",
                                    "an argument is wrong",
                                    "there is too little memory",
                                    "the matrices were refused",
                                    "a pair failed the check of its errors",
                                    "on_stage ended the solve",
                                    "result is NULL, or was not started from DENSESI_EMPTY_RESULT"};
  return status >= 0 && status <= DENSESI_BAD_RESULT ? kTexts[status] : "an unknown status";
}

const char* densesi_version() { return DENSESI_VERSION; }
