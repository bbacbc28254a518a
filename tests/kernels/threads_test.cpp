// Our own parallel loops, on whichever threads this BLAS and this build give them.
#include "base/threads.hpp"

#include <gmock/gmock.h>

namespace densesi::test {
namespace {

constexpr Index kPlentyOfWork = Index{1} << 30;

TEST(Threads, ALoopVisitsEachIndexOnce) {
  for (Index count : {0, 1, 7, 8, 9, 1001}) {
    Indices visits(count, 0);
    parallel_for(count, kPlentyOfWork, [&](Index i) { ++visits[i]; });
    EXPECT_EQ(visits, Indices(count, 1));
  }
}

TEST(Threads, TheDescriptionGivesTheCountInUse) {
  EXPECT_THAT(describe_threads(), testing::StartsWith(std::to_string(threads_for(kPlentyOfWork)) + " thread"));
}

}  // namespace
}  // namespace densesi::test
