// What this rank sends, counted at MPI's profiling interface, and so inside ScaLAPACK and PETSc too.
#pragma once

namespace densesi {

// A collective operation on g ranks counts as the usual algorithms send it: ceil(log2 g) messages in a row, with the
// payload once for a broadcast or a reduction, and 2 (g - 1) / g times for an all-reduce.
struct Sent {
  double messages = 0;
  double bytes = 0;
};

Sent sent_so_far();

}  // namespace densesi
