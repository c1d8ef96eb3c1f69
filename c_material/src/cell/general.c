/* Layer m has the strain E + sym(v_m (x) n), and the planes slip by g, with sum(phi v) + g = 0.
 * That sum fixes the jump of the thickest layer, the reference, so its place among the unknowns is
 * free for g. The residuals are each layer's traction less the reference's, and the plane's law. */
#include "cell/general.h"

#include "algebra/dense.h"
#include "laws/tensor.h"

#include <string.h>

enum { MAX_UNKNOWNS = 3 * SHALE_MAX_LAYERS };

/* Newton's method takes a few iterations or fails; the damped ways are slower. */
enum { NEWTON_LIMIT = 25, MAX_HALVINGS = 6, QUICK_RELAXATION = 200, SLOW_RELAXATION = 2000 };

/* Shares of the elastic stiffness: the pivot that counts as zero, and the damping that cures it. */
static const double SINGULAR = 1e-11, TRACE_OF_DAMPING = 1e-9;

typedef struct cell {
  const shale_material *material;
  const layer *layers;
  const double *before, *strain, *normal, *fractions;
  double dt;
  bool keep_elastic;
  size_t reference;
  size_t count;                    /* of unknown vectors */
  size_t owners[SHALE_MAX_LAYERS]; /* the layer of each; the reference stands for the slip */
  double along, across;            /* the stack's elastic stiffness in shear and normal traction */
  double *after;
  /* Set by evaluate. */
  double tangents[SHALE_MAX_LAYERS][36], plane_slope[9];
  double residual[MAX_UNKNOWNS], misfit, tolerance;
} cell;

static double normal_modulus(const layer *of) { return of->bulk + 4 * of->shear / 3; }

/* Scales the parts of a vector along and across the bedding. */
static void scale_parts(const double *normal, double along, double across, const double *in,
                        double *out) {
  const double part = (across - along) * dot3(in, normal);
  for (int i = 0; i < 3; i++) out[i] = along * in[i] + part * normal[i];
}

/* How the reference's jump follows unknown u. */
static double reference_share(const cell *c, size_t u) {
  const size_t owner = c->owners[u];
  return -(owner == c->reference ? 1 : c->fractions[owner]) / c->fractions[c->reference];
}

static void set_up(cell *c) {
  const shale_material *material = c->material;
  c->normal = c->before + HISTORY_NORMAL;
  c->fractions = c->before + HISTORY_FRACTIONS;
  c->reference = c->count = 0;
  double along = 0, across = 0;
  for (size_t m = 0; m < material->layer_count; m++) {
    if (c->fractions[m] > c->fractions[c->reference]) c->reference = m;
    along += c->fractions[m] / c->layers[m].shear;
    across += c->fractions[m] / normal_modulus(c->layers + m);
  }
  c->along = 1 / along;
  c->across = 1 / across;
  for (size_t m = 0; m < material->layer_count; m++)
    if (m != c->reference || material->has_interface) c->owners[c->count++] = m;
}

/* The jumps of an elastic step, in closed form. */
static void predict(const cell *c, double *unknowns) {
  const layer *layers = c->layers;
  double trial[SHALE_MAX_LAYERS][3], mean[3] = {0}, common[3];
  for (size_t m = 0; m < c->material->layer_count; m++) {
    double stress[6], jump[3];
    memcpy(stress, c->before + layers[m].offset, sizeof stress);
    add_elastic_stress(layers[m].bulk, layers[m].shear, c->strain, stress);
    traction_of(stress, c->normal, trial[m]);
    scale_parts(c->normal, 1 / layers[m].shear, 1 / normal_modulus(layers + m), trial[m], jump);
    for (int i = 0; i < 3; i++) mean[i] += c->fractions[m] * jump[i];
  }
  scale_parts(c->normal, c->along, c->across, mean, common);
  for (size_t u = 0; u < c->count; u++) {
    const size_t m = c->owners[u];
    double gap[3];
    for (int i = 0; i < 3; i++) gap[i] = m == c->reference ? 0 : common[i] - trial[m][i];
    scale_parts(c->normal, 1 / layers[m].shear, 1 / normal_modulus(layers + m), gap,
                unknowns + 3 * u);
  }
}

/* Returns false if the law failed. *size grows to the largest term that enters a stress. */
static bool update_layer(cell *c, size_t m, const double *jump, double *traction, double *size) {
  const layer *each = c->layers + m;
  double strain[6];
  jump_strain(jump, c->normal, strain);
  for (int i = 0; i < 6; i++) {
    const double term = fabs(c->before[each->offset + i]) +
                        normal_modulus(each) * (fabs(strain[i]) + fabs(c->strain[i]));
    *size = term > *size ? term : *size;
    strain[i] += c->strain[i];
  }
  /* An empty layer has no effect on the rest, and so must not be able to fail. */
  if (!layer_update(each, c->before + each->offset, strain, c->dt,
                    c->keep_elastic || c->fractions[m] == 0, c->after + each->offset,
                    c->tangents[m]))
    return false;
  traction_of(c->after + each->offset, c->normal, traction);
  return true;
}

/* The plane is rigid-plastic: a traction and a slip obey its law exactly when the return of
 * traction + stiffness * slip gives that traction back, for any positive stiffness. */
static void update_plane(cell *c, const double *slip, const double *traction, double *returned) {
  const size_t offset = c->material->slip_offset;
  scale_parts(c->normal, c->along, c->across, slip, returned);
  for (size_t i = 0; i < 3; i++) {
    returned[i] += traction[i];
    c->after[offset + i] = c->before[offset + i] + slip[i];
  }
  static const coulomb_plane UNBREAKABLE = {INFINITY, 0, 0, INFINITY};
  coulomb_plane_return(c->keep_elastic ? &UNBREAKABLE : &c->material->plane, c->normal, c->along,
                       c->across, returned, c->plane_slope);
}

/* Sets the misfit to infinity if a law fails. */
static void evaluate(cell *c, const double *unknowns) {
  double jump[3] = {0}, common[3], size = 0, squares = 0;
  for (size_t u = 0; u < c->count; u++)
    for (size_t i = 0; i < 3; i++) jump[i] += reference_share(c, u) * unknowns[3 * u + i];
  c->misfit = INFINITY;
  if (!update_layer(c, c->reference, jump, common, &size)) return;
  for (size_t u = 0; u < c->count; u++) {
    double *residual = c->residual + 3 * u;
    if (c->owners[u] == c->reference)
      update_plane(c, unknowns + 3 * u, common, residual);
    else if (!update_layer(c, c->owners[u], unknowns + 3 * u, residual, &size))
      return;
    for (int i = 0; i < 3; i++) residual[i] -= common[i];
    squares += dot3(residual, residual);
  }
  if (size < 1e100) c->misfit = sqrt(squares);
  /* Taken from the elastic predictor, so that an iteration that runs away cannot loosen it. */
  if (c->tolerance < 0) c->tolerance = BALANCED * size;
}

/* d traction / d strain (3 x 6) and d traction / d jump (3 x 3) of one layer. */
typedef struct traction_slopes {
  double by_strain[3][6], by_jump[3][3];
} traction_slopes;

static traction_slopes slopes_of(const cell *c, size_t m, double damping) {
  const layer *each = c->layers + m;
  traction_slopes slopes;
  for (int j = 0; j < 6; j++) {
    double column[6], traction[3];
    for (int i = 0; i < 6; i++) column[i] = c->tangents[m][6 * i + j];
    traction_of(column, c->normal, traction);
    for (int i = 0; i < 3; i++) slopes.by_strain[i][j] = traction[i];
  }
  for (int i = 0; i < 3; i++) {
    double axis[3] = {0}, elastic[3];
    axis[i] = damping;
    scale_parts(c->normal, each->shear, normal_modulus(each), axis, elastic);
    traction_of(slopes.by_strain[i], c->normal, slopes.by_jump[i]);
    for (int j = 0; j < 3; j++) slopes.by_jump[i][j] += elastic[j];
  }
  return slopes;
}

/* Fills three rows of [dR/dunknowns, dR/dE or R]. */
static void fill_rows(const cell *c, size_t u, const traction_slopes *reference, double damping,
                      size_t width, double *rows) {
  const size_t n = 3 * c->count;
  const bool is_plane = c->owners[u] == c->reference;
  traction_slopes own = {0}, common = *reference;
  if (is_plane) {
    for (size_t i = 0; i < 3; i++) {
      double slope[3];
      for (size_t k = 0; k < 3; k++) {
        const double coupling = c->plane_slope[3 * i + k];
        slope[k] = coupling + (i == k ? damping : 0);
        for (int j = 0; j < 6; j++) common.by_strain[i][j] -= coupling * reference->by_strain[k][j];
        for (int j = 0; j < 3; j++) common.by_jump[i][j] -= coupling * reference->by_jump[k][j];
      }
      scale_parts(c->normal, c->along, c->across, slope, own.by_jump[i]);
    }
  } else {
    own = slopes_of(c, c->owners[u], damping);
  }
  for (size_t i = 0; i < 3; i++) {
    double *row = rows + i * width;
    for (size_t v = 0; v < c->count; v++)
      for (size_t j = 0; j < 3; j++)
        row[3 * v + j] =
            (u == v ? own.by_jump[i][j] : 0) - reference_share(c, v) * common.by_jump[i][j];
    for (size_t j = 0; j < width - n; j++)
      row[n + j] =
          width == n + 1 ? c->residual[3 * u + i] : own.by_strain[i][j] - common.by_strain[i][j];
  }
}

/* Solves for the Newton step (1 column) or for the derivatives by the strain (6), both negated.
 * `damping` adds that share of the elastic stiffness. Perfectly plastic layers can leave the
 * jumps undetermined; a trace of damping then picks the smallest. */
static bool solve(const cell *c, double damping, size_t columns, double *rows) {
  const size_t n = 3 * c->count;
  for (int attempt = 0; attempt < 2; attempt++) {
    const traction_slopes reference = slopes_of(c, c->reference, damping);
    for (size_t u = 0; u < c->count; u++)
      fill_rows(c, u, &reference, damping, n + columns, rows + 3 * u * (n + columns));
    if (dense_solve(n, n + columns, rows, attempt ? 0 : SINGULAR * c->along)) return true;
    damping += TRACE_OF_DAMPING;
  }
  return false;
}

static bool converged(const cell *c) { return c->misfit <= c->tolerance; }

static bool find_step(const cell *c, double damping, double *step) {
  const size_t n = 3 * c->count;
  double rows[MAX_UNKNOWNS * (MAX_UNKNOWNS + 1)];
  if (!isfinite(c->misfit) || !solve(c, damping, 1, rows)) return false;
  for (size_t i = 0; i < n; i++) step[i] = -rows[i * (n + 1) + n];
  return true;
}

static void move(cell *c, double length, const double *step, double *unknowns) {
  for (size_t i = 0; i < 3 * c->count; i++) unknowns[i] += length * step[i];
  evaluate(c, unknowns);
}

static bool newton(cell *c, double *unknowns) {
  double step[MAX_UNKNOWNS] = {0};
  for (int iteration = 0; iteration < NEWTON_LIMIT && !converged(c); iteration++) {
    const double misfit = c->misfit;
    if (!find_step(c, 0, step)) return false;
    move(c, 1, step, unknowns);
    for (int halving = 1; !(c->misfit < misfit); halving++) {
      if (halving > MAX_HALVINGS) return false;
      move(c, -ldexp(1, -halving), step, unknowns);
    }
  }
  return converged(c);
}

/* Lets the jumps flow towards balance against a damping that fades as the misfit falls. Unlike a
 * line search this crosses plateaus and softening branches, where the misfit first has to grow. */
static bool relax(cell *c, double least_damping, int limit, double *unknowns) {
  /* A step that goes with the residual may raise the misfit by half. One that goes against it heads
   * for an unstable balance, and must halve the misfit. Under heavy damping any step is safe. */
  const double allowed_with = 1.5, allowed_against = 0.5, heavy_damping = 4;
  const double growth = 4, least_after_setback = 1e-6, slowest_fading = 0.7, good_progress = 0.5;
  double step[MAX_UNKNOWNS] = {0}, damping = 1;
  for (int iteration = 0; iteration < limit && !converged(c); iteration++) {
    const double misfit = c->misfit;
    if (!find_step(c, damping, step)) return false;
    double push = 0; /* negative while the step goes where the residual pushes */
    for (size_t i = 0; i < 3 * c->count; i++) {
      const size_t owner = c->owners[i / 3];
      push += (owner == c->reference ? 1 : c->fractions[owner]) * c->residual[i] * step[i];
    }
    move(c, 1, step, unknowns);
    if (damping < heavy_damping &&
        !(c->misfit < (push > 0 ? allowed_against : allowed_with) * misfit)) {
      move(c, -1, step, unknowns);
      damping = fmax(growth * damping, least_after_setback);
    } else {
      damping *= fmin(c->misfit / misfit, slowest_fading);
      if (c->misfit > good_progress * misfit) damping = fmax(damping, least_damping);
    }
  }
  return converged(c);
}

static bool condense_tangent(const cell *c, double *tangent) {
  const size_t n = 3 * c->count, width = n + 6;
  double rows[MAX_UNKNOWNS * (MAX_UNKNOWNS + 6)];
  if (!solve(c, 0, 6, rows)) return false;
  for (size_t j = 0; j < 6; j++) {
    double jumps[SHALE_MAX_LAYERS][3] = {{0}}, column[6] = {0};
    for (size_t i = 0; i < n; i++) {
      const double slope = -rows[i * width + n + j];
      if (c->owners[i / 3] != c->reference) jumps[c->owners[i / 3]][i % 3] = slope;
      jumps[c->reference][i % 3] += reference_share(c, i / 3) * slope;
    }
    for (size_t m = 0; m < c->material->layer_count; m++) {
      double strain[6];
      jump_strain(jumps[m], c->normal, strain);
      strain[j] += 1;
      for (size_t i = 0; i < 6; i++) {
        const double *row = c->tangents[m] + 6 * i;
        column[i] += c->fractions[m] * (dot3(row, strain) + dot3(row + 3, strain + 3));
      }
    }
    for (size_t i = 0; i < 6; i++) tangent[6 * i + j] = column[i];
  }
  return all_finite(tangent, 36);
}

static void restart(cell *c, double *unknowns) {
  c->tolerance = -1;
  predict(c, unknowns);
  evaluate(c, unknowns);
}

/* Ever slower and surer ways to a balance. Leaves the last attempt in `unknowns`. */
static bool search(cell *c, double *unknowns) {
  const double steady_damping = 0.1;
  const double noisy = 100; /* times the tolerance, for laws whose rounding exceeds that */
  restart(c, unknowns);
  if (newton(c, unknowns)) return true;
  restart(c, unknowns);
  if (relax(c, 0, QUICK_RELAXATION, unknowns)) return true;
  restart(c, unknowns);
  if (relax(c, steady_damping, SLOW_RELAXATION, unknowns)) return true;
  /* Where the layers have hardly any stiffness left, that damping only crawls. */
  return relax(c, 0, QUICK_RELAXATION, unknowns) || c->misfit <= noisy * c->tolerance;
}

/* A layer that softens more steeply than its elasticity snaps: its stress jumps at some strain. If
 * the balance falls within that jump there is none, and the search ends at its edge. Then the layer
 * is let snap, and the stack finds a new balance from there in no time. `snapped` is room for that
 * history. */
static bool balance(cell *c, double *snapped) {
  enum { MAX_SNAPS = 4 };
  static const double NO_STRAIN[6] = {0};
  double unknowns[MAX_UNKNOWNS] = {0}, step[MAX_UNKNOWNS] = {0};
  set_up(c);
  memcpy(c->after, c->before, c->material->fixed_size * sizeof(double));
  for (int snaps = 0; !search(c, unknowns); snaps++) {
    if (snaps == MAX_SNAPS || !find_step(c, 1, step)) return false;
    move(c, 1, step, unknowns);
    if (!(c->misfit < c->tolerance / BALANCED)) return false;
    memcpy(snapped, c->after, c->material->cell_size * sizeof *snapped);
    c->before = snapped, c->strain = NO_STRAIN, c->dt = 0;
  }
  return true;
}

bool general_update(const shale_material *material, const layer *layers, const double *before,
                    const double *strain, double dt, double *after, double *stress,
                    double *tangent) {
  cell c;
  c.material = material, c.layers = layers;
  c.before = before, c.strain = strain, c.dt = dt, c.after = after;
  c.keep_elastic = false;
  double snapped[MAX_CELL];
  if (!balance(&c, snapped)) return false;
  stack_stress(material, after, stress);
  return !tangent || condense_tangent(&c, tangent);
}

void general_stiffness(const shale_material *material, const double *history, double *stiffness) {
  const double none[6] = {0};
  double after[MAX_CELL], snapped[MAX_CELL];
  cell c = {material, material->layers, history, none, .keep_elastic = true, .after = after};
  balance(&c, snapped);
  condense_tangent(&c, stiffness);
}
