#include "core/reply.hpp"

#include <cstring>
#include <new>
#include <string_view>

#include "core/running_call.hpp"

namespace densesi {
namespace {

// The method names the ways out that a SLEPc program has.
constexpr std::pair<std::string_view, std::string_view> kCures[] = {
    {"use MATSBAIJ", "name that triangle"},
    {"such as -eps_type krylovschur", "such as LAPACK's xGGEV"},
    {"-eps_type lapack -eps_gen_non_hermitian, or for a few pairs -eps_type krylovschur -eps_gen_non_hermitian "
     "-st_type densesi -eps_target X",
     "LAPACK's xGGEV"},
    {"-eps_type krylovschur -st_type sinvert -eps_target X", "a sparse solver"},
    {"more ranks with the scalapack back end", "a larger machine"},
    {"more ranks or a larger machine", "a larger machine"},
    {"more ranks", "a larger machine"},
    {"Unpin any shift, or set", "Set"},
    {"-eps_densesi_", ""}};

std::string in_terms_of_c(std::string message) {
  for (const auto& [slepcs, ours] : kCures) {
    if (const auto at = message.find(slepcs); at != std::string::npos) message.replace(at, slepcs.size(), ours);
  }
  return message;
}

}  // namespace

void run_or_explain(densesi_result& result, const std::function<void(densesi_result&)>& work) {
  const auto stop = [&](int status, const std::string& message) {
    result.status = status;
    set_text(result.message, message);
  };
  try {
    work(result);
  } catch (const Stop& reason) {
    stop(reason.status, reason.message);
  } catch (const Failure& failure) {
    result.blamed = failure.blame() == Blame::kA ? 'A' : failure.blame() == Blame::kB ? 'B' : 0;
    stop(failure.code() == fault::kMemory ? DENSESI_OUT_OF_MEMORY : DENSESI_REFUSED, in_terms_of_c(failure.what()));
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& exception) {
    stop(DENSESI_REFUSED, exception.what());
  }
}

int reply(densesi_result* result, const std::function<void(densesi_result&)>& work) noexcept {
  constexpr std::size_t kFirstSize = offsetof(densesi_result, count_check) + sizeof(densesi_result::count_check);
  if (result == nullptr || result->size < kFirstSize) return DENSESI_BAD_RESULT;
  densesi_result filled = DENSESI_EMPTY_RESULT;
  filled.size = result->size;
  try {
    const RunningCall call;
    run_or_explain(filled, work);
  } catch (const std::bad_alloc&) {  // there may be no memory even for a message
    filled.status = DENSESI_OUT_OF_MEMORY;
    std::strcpy(filled.message, "densesi ran out of memory");
  }
  std::memcpy(result, &filled, std::min(filled.size, sizeof(filled)));
  return filled.status;
}

}  // namespace densesi
