// An ST has no way to its EPS, and ours has to know the problem type and the order of the eigenvalues. So those of
// SLEPc's solvers that iterate with an ST tell it, at the end of their set-up; and slicing hands it on. With any other
// ST they run as ever.
#pragma once

namespace densesi {

void introduce_stock_solvers();

}  // namespace densesi
