#include "fit/proposal.h"

#include "algebra/dense.h"
#include "base/memory.h"
#include "fit/random.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_PATCHES = 4, MOST_TERMS = 80, GUIDES_FOR_EACH_TERM = 3 };

/* The other moves ignore ridges. They pass between patches and between minima, and renew a
 * parameter that the data ignore. */
static const double SHARE_OF_OTHER_MOVES = 0.2;

typedef struct patch {
  const double *centre;
  size_t count;  /* of its guides */
  size_t curved; /* the leading parameters, whose products are terms of the quadratics */
  double mean[FIT_MAX_FREE];
  double coefficients[FIT_MAX_FREE][MOST_TERMS];
  double (*straight)[FIT_MAX_FREE]; /* its guides, in the straightened coordinates */
} patch;

struct proposal {
  const particle *guides;
  size_t guide_count, dimension, patch_count;
  size_t order[FIT_MAX_FREE]; /* of the parameters; a new one each time, as none suits all ridges */
  patch patches[MOST_PATCHES];
};

static const patch *patch_of(const proposal *self, const double *point) {
  const patch *nearest = self->patches;
  double least = INFINITY;
  for (const patch *each = self->patches; each < self->patches + self->patch_count; each++) {
    double distance = 0;
    for (size_t j = 0; j < self->dimension; j++) distance += pow(point[j] - each->centre[j], 2);
    if (distance < least) least = distance, nearest = each;
  }
  return nearest;
}

/* The terms come parameter by parameter, so that those in the first k are a leading part. */
static size_t terms_before(const patch *own, size_t k) {
  const size_t curved = k < own->curved ? k : own->curved;
  return curved * (curved + 1) / 2 + k + 1;
}

/* Appends those that parameter k brings, of which the first is itself. */
static void add_terms(const patch *own, size_t k, double offset, double *terms) {
  double *next = terms + terms_before(own, k);
  *next++ = offset;
  for (size_t j = 0; k < own->curved && j <= k; j++) *next++ = offset * terms[terms_before(own, j)];
}

static double trend(const patch *own, size_t k, const double *terms) {
  double sum = 0;
  for (size_t t = 0; t < terms_before(own, k); t++) sum += own->coefficients[k][t] * terms[t];
  return sum;
}

/* Leaves the point's terms in `terms`. */
static void straighten(const proposal *self, const patch *own, const double *point, double *terms,
                       double *straight) {
  terms[0] = 1;
  for (size_t k = 0; k < self->dimension; k++) {
    const double offset = point[self->order[k]] - own->mean[k];
    straight[k] = offset - trend(own, k, terms);
    add_terms(own, k, offset, terms);
  }
}

static void bend(const proposal *self, const patch *own, const double *straight, double *point) {
  double terms[MOST_TERMS] = {1};
  for (size_t k = 0; k < self->dimension; k++) {
    const double offset = straight[k] + trend(own, k, terms);
    point[self->order[k]] = own->mean[k] + offset;
    add_terms(own, k, offset, terms);
  }
}

/* Least squares for each parameter. `products` has the sums over the guides of each pair of terms.
 */
static void fit_trends(const proposal *self, double (*products)[MOST_TERMS], patch *own) {
  const double ridge = 1e-9; /* keeps the equations regular where guides coincide */
  double *rows = allocate(MOST_TERMS, (MOST_TERMS + 1) * sizeof *rows);
  for (size_t k = 0; k < self->dimension; k++) {
    const size_t n = terms_before(own, k), width = n + 1;
    for (size_t a = 0; a < n; a++) {
      for (size_t b = 0; b < width; b++)
        rows[a * width + b] = a < b ? products[b][a] : products[a][b];
      rows[a * width + a] *= 1 + ridge;
    }
    if (!dense_solve(n, width, rows, 0)) continue;
    for (size_t a = 0; a < n; a++) own->coefficients[k][a] = rows[a * width + n];
  }
  free(rows);
}

static void learn_patch(const proposal *self, patch *own) {
  const size_t dimension = self->dimension;
  const double **members = allocate(self->guide_count, sizeof *members);
  for (size_t g = 0; g < self->guide_count; g++)
    if (patch_of(self, self->guides[g].point) == own) members[own->count++] = self->guides[g].point;
  for (size_t m = 0; m < own->count; m++)
    for (size_t k = 0; k < dimension; k++)
      own->mean[k] += members[m][self->order[k]] / (double)own->count;
  own->curved = dimension - 1;
  while (own->curved && (terms_before(own, dimension) > MOST_TERMS ||
                         GUIDES_FOR_EACH_TERM * terms_before(own, dimension) > own->count))
    own->curved--;

  double(*products)[MOST_TERMS] = allocate(MOST_TERMS, sizeof *products), terms[MOST_TERMS] = {0};
  own->straight = allocate(own->count + 1, sizeof *own->straight);
  for (size_t m = 0; m < own->count; m++) {
    straighten(self, own, members[m], terms, own->straight[m]);
    for (size_t a = 0; a < terms_before(own, dimension); a++)
      for (size_t b = 0; b <= a; b++) products[a][b] += terms[a] * terms[b];
  }
  fit_trends(self, products, own);
  for (size_t m = 0; m < own->count; m++)
    straighten(self, own, members[m], terms, own->straight[m]);
  free(products);
  free(members);
}

proposal *proposal_learn(const particle *guides, size_t count, size_t dimension, uint64_t *random) {
  proposal *self = allocate(1, sizeof *self);
  self->guides = guides, self->guide_count = count, self->dimension = dimension;
  for (size_t k = 0; k < dimension; k++) { /* Fisher and Yates's shuffle */
    const size_t other = random_below(k + 1, random);
    self->order[k] = self->order[other];
    self->order[other] = k;
  }
  self->patch_count = 1 + random_below(MOST_PATCHES, random);
  for (size_t i = 0; i < self->patch_count; i++)
    self->patches[i].centre = guides[random_below(count, random)].point;
  for (size_t i = 0; i < self->patch_count; i++) learn_patch(self, self->patches + i);
  return self;
}

void proposal_free(proposal *self) {
  for (size_t i = 0; i < self->patch_count; i++) free(self->patches[i].straight);
  free(self);
}

/* The whole difference of two guides, in all parameters or in one; or a random part of it. */
static void move_otherwise(const proposal *self, const double *from, uint64_t *random, double *to) {
  enum { WHOLE, ONE_PARAMETER, PART, WAYS };
  const double least_part = 0.01, jitter = 1e-6; /* the latter parts points that coincide */
  const double *one = self->guides[random_below(self->guide_count, random)].point;
  const double *other = self->guides[random_below(self->guide_count, random)].point;
  const size_t way = random_below(WAYS, random), chosen = random_below(self->dimension, random);
  const double share = way == PART ? pow(least_part, random_uniform(random)) : 1;
  for (size_t j = 0; j < self->dimension; j++) {
    to[j] = from[j];
    if (way != ONE_PARAMETER || j == chosen) to[j] += share * (one[j] - other[j]);
    if (way == PART) to[j] += jitter * random_normal(random);
  }
}

move_kind proposal_draw(const proposal *self, const double *from, double stride, uint64_t *random,
                        double *to) {
  if (random_uniform(random) < SHARE_OF_OTHER_MOVES) {
    move_otherwise(self, from, random, to);
    return MOVE_OTHER;
  }
  const patch *own = patch_of(self, from);
  if (own->count < 2) return MOVE_NONE;
  const size_t first = random_below(own->count, random);
  const double *one = own->straight[first];
  const double *other =
      own->straight[(first + 1 + random_below(own->count - 1, random)) % own->count];
  const double share = stride * exp(random_normal(random) / 2);
  double terms[MOST_TERMS] = {0}, straight[FIT_MAX_FREE] = {0};
  straighten(self, own, from, terms, straight);
  for (size_t k = 0; k < self->dimension; k++) straight[k] += share * (one[k] - other[k]);
  bend(self, own, straight, to);
  /* From another patch the way back would be a different one. */
  return patch_of(self, to) == own ? MOVE_ALONG_RIDGE : MOVE_NONE;
}
