#include "lab/sample.h"

#include "algebra/dense.h"
#include "base/memory.h"
#include "text/units.h"

#include <stdlib.h>
#include <string.h>

void bedding_normal(double angle, double *normal) {
  normal[0] = sin(angle * DEGREE);
  normal[1] = 0;
  normal[2] = fabs(angle) == 90 ? 0 : cos(angle * DEGREE);
}

bool sample_start(sample *self, const shale_material *material, const protocol *test) {
  const double p = -test->initial_stress;
  const size_t size = shale_material_history_size(material);
  *self = (sample){.material = material,
                   .history_size = size,
                   .load = {{CONTROL_STRESS, CONTROL_STRESS, CONTROL_DIFFERENTIAL}, {0}, {p, p, 0}},
                   .now = {{0}, {p, p, p}, allocate(size, sizeof(double))},
                   .next = {{0}, {0}, allocate(size, sizeof(double))}};
  double normal[3];
  bedding_normal(test->bedding_angle, normal);
  if (shale_material_stiffness(material, normal, self->elastic)) return false;
  self->stiffness = self->elastic[14];
  return !shale_point_initialize(material, self->now.stress, normal, self->now.history);
}

void sample_free(sample *self) {
  free(self->now.history);
  free(self->next.history);
}

/* The controlled quantity in direction i, from values that lie `stride` apart. */
static double controlled(control by, size_t i, const double *strain, const double *stress,
                         size_t stride) {
  if (by == CONTROL_STRAIN) return strain[i];
  return stress[i * stride] - (by == CONTROL_DIFFERENTIAL ? (stress[0] + stress[stride]) / 2 : 0);
}

void sample_begin_stage(sample *self, const stage *next) {
  ramp *load = &self->load;
  for (size_t i = 0; i < 3; i++) {
    const loading wanted = i < 2 ? next->lateral : next->axial;
    load->from[i] = load->to[i];
    if (wanted.by == CONTROL_KEPT) continue;
    if (wanted.by != load->by[i])
      load->from[i] = controlled(wanted.by, i, self->now.strain, self->now.stress, 1);
    load->by[i] = wanted.by;
    load->to[i] = -wanted.target;
  }
}

typedef struct iterate {
  double increment[6], tangent[36];
  double residual[6], misfit; /* as strains */
} iterate;

static control control_of(const sample *self, size_t i) {
  return i < 3 ? self->load.by[i] : CONTROL_STRESS;
}

static double row_scale(const sample *self, size_t i) {
  return control_of(self, i) == CONTROL_STRAIN ? 1 : 1 / self->stiffness;
}

static void measure(const sample *self, const sample_state *state, const double *targets,
                    iterate *it) {
  double squares = 0;
  for (size_t i = 0; i < 6; i++) {
    it->residual[i] =
        row_scale(self, i) *
        (controlled(control_of(self, i), i, state->strain, state->stress, 1) - targets[i]);
    squares += it->residual[i] * it->residual[i];
  }
  it->misfit = sqrt(squares);
}

static void evaluate(sample *self, const double *targets, double dt, iterate *it) {
  bool in_range = true;
  for (size_t i = 0; i < 6; i++) {
    self->next.strain[i] = self->now.strain[i] + it->increment[i];
    in_range &=
        fabs(self->next.strain[i]) < (self->load.by[2] == CONTROL_STRAIN ? 10 : RUNAWAY_STRAIN);
  }
  it->misfit = INFINITY;
  if (in_range && !shale_point_update(self->material, self->now.history, it->increment, dt,
                                      self->next.history, self->next.stress, it->tangent))
    measure(self, &self->next, targets, it);
}

/* The step for the tangent plus `damping` times the elastic stiffness. */
static bool find_step(const sample *self, const iterate *it, double damping, double *step) {
  double stiffness[36], rows[6][7];
  for (size_t i = 0; i < 36; i++) stiffness[i] = it->tangent[i] + damping * self->elastic[i];
  for (size_t j = 0; j < 6; j++) {
    double unit[6] = {0};
    unit[j] = 1;
    for (size_t i = 0; i < 6; i++)
      rows[i][j] = row_scale(self, i) * controlled(control_of(self, i), i, unit, stiffness + j, 6);
    rows[j][6] = -it->residual[j];
  }
  /* A perfectly plastic sample leaves some strains open; a trace of damping picks the smallest. */
  if (!dense_solve(6, 7, &rows[0][0], damping > 0 ? 0 : 1e-11))
    return damping == 0 && find_step(self, it, 1e-9, step);
  for (size_t i = 0; i < 6; i++) step[i] = rows[i][6];
  return true;
}

/* Newton's method, damped for as long as a step fails to lower the misfit. */
static bool converge(sample *self, const double *targets, double dt, iterate *it) {
  double size = 0, damping = 0, step[6];
  for (size_t i = 0; i < 6; i++)
    size += fabs(self->now.stress[i]) / self->stiffness + fabs(it->increment[i]) +
            1e-2 * fabs(self->now.strain[i]);
  evaluate(self, targets, dt, it);
  for (int iteration = 0; iteration < 80 && isfinite(it->misfit) && damping < 10; iteration++) {
    /* The last term is for a sample that carries nothing while its layers push each other. */
    if (it->misfit <= 1e-12 * size + (iteration > 3 ? 1e-15 : 0)) return true;
    if (!find_step(self, it, damping, step)) return false;
    iterate tried;
    for (size_t i = 0; i < 6; i++) tried.increment[i] = it->increment[i] + step[i];
    evaluate(self, targets, dt, &tried);
    if (tried.misfit < (damping > 0.1 ? 1.5 : 1) * it->misfit) {
      *it = tried;
      damping = damping > 1e-6 ? damping / 5 : 0;
    } else {
      damping = fmax(10 * damping, 1e-3);
      evaluate(self, targets, dt, it);
    }
  }
  return false;
}

bool sample_solve(sample *self, double share, double dt, const double *guess) {
  double targets[6] = {0};
  for (size_t i = 0; i < 3; i++)
    targets[i] = self->load.to[i] + (1 - share) * (self->load.from[i] - self->load.to[i]);
  iterate it;
  if (guess) {
    memcpy(it.increment, guess, sizeof it.increment);
    if (converge(self, targets, dt, &it)) return true;
  }
  memcpy(it.tangent, self->elastic, sizeof it.tangent);
  measure(self, &self->now, targets, &it);
  return find_step(self, &it, 0, it.increment) && converge(self, targets, dt, &it);
}

void sample_accept(sample *self) {
  const sample_state old = self->now;
  self->now = self->next;
  self->next = old;
}

double axial_modulus(const shale_material *material, double bedding_angle) {
  double normal[3], stiffness[36], rows[6][7] = {{0}};
  bedding_normal(bedding_angle, normal);
  if (shale_material_stiffness(material, normal, stiffness)) return NAN;
  for (size_t i = 0; i < 6; i++) memcpy(rows[i], stiffness + 6 * i, sizeof(double[6]));
  rows[2][6] = 1;
  return dense_solve(6, 7, &rows[0][0], 0) ? 1 / rows[2][6] : NAN;
}
