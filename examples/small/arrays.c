/* Three masses hang in a row of springs, and the middle one is zero. LAPACK's dsygvd refuses this B.
 *
 *   cc arrays.c -o arrays $(pkg-config --cflags --libs densesi-core)
 */
#include <densesi_core.h>
#include <stdio.h>

int main(void) {
  const double a[9] = {2, -1, 0, -1, 2, -1, 0, -1, 2}, b[9] = {1, 0, 0, 0, 0, 0, 0, 0, 1};
  double w[3], v[9];
  densesi_result result = DENSESI_EMPTY_RESULT;

  if (densesi_solve_real('L', 3, a, 3, b, 3, NULL, w, v, 3, &result) != DENSESI_SUCCESS) {
    fprintf(stderr, "%s\n", result.message);
    return 1;
  }
  for (int k = 0; k < result.count; ++k) printf("%.6f\n", w[k]);
  printf("%d finite, %d infinite\n", result.finite, result.infinite);
  return 0;
}
