/* Chooses among the builds of pair_kernel.c at run time. */
#include "cell/pair.h"

#include <string.h>

pair_kernel pair_kernel_scalar, pair_kernel_2;

#ifdef SHALE_X86_KERNELS
pair_kernel pair_kernel_scalar_fma, pair_kernel_4, pair_kernel_8;

static bool has_avx2(void) {
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
}

int pair_widest(void) {
  if (!has_avx2()) return 2;
  return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") ? 8 : 4;
}

/* A limit of 2 behaves wholly like a processor without AVX2, so that tests reach that code. */
static pair_kernel *kernel_for(size_t lanes, int limit) {
  if (lanes == 1) return limit != 2 && has_avx2() ? pair_kernel_scalar_fma : pair_kernel_scalar;
  if (lanes == 2) return pair_kernel_2;
  return lanes == 4 ? pair_kernel_4 : pair_kernel_8;
}
#else
int pair_widest(void) { return 2; }

static pair_kernel *kernel_for(size_t lanes, int limit) {
  (void)limit;
  return lanes == 1 ? pair_kernel_scalar : pair_kernel_2;
}
#endif

bool pair_update(const pair_model *model, int width, const pair_batch *batch) {
  if (batch->count == 1) return kernel_for(1, width)(model, batch);
  bool finite = true;
  for (size_t done = 0; done < batch->count;) {
    /* Narrower kernels take the ragged ends, so no lane touches a point outside the range. */
    const size_t left = batch->count - done;
    size_t lanes = (size_t)width;
    while (lanes > left || ((batch->first + done) & (lanes - 1))) lanes /= 2;
    const pair_batch part =
        pair_batch_part(batch, done, lanes == (size_t)width ? left & ~(lanes - 1) : lanes);
    finite &= kernel_for(lanes, width)(model, &part);
    done += part.count;
  }
  return finite;
}

bool pair_update_point(const pair_model *model, const double *before, const double *strain,
                       double dt, double *after, double *stress, double *tangent) {
  unsigned char mark;
  memcpy(after, before, PAIR_FIXED_SIZE * sizeof *after);
  pair_batch batch = {before,
                      before + PAIR_FIXED_SIZE,
                      after + PAIR_FIXED_SIZE,
                      &mark,
                      .stride = 1,
                      .count = 1,
                      .strain = strain,
                      .dt = dt};
  batch.stress = stress;
  batch.tangent = tangent;
  return pair_update(model, 1, &batch);
}
