#include "physics/elements.h"

#include <algorithm>

// The loops below are short and fixed, and gain much from wider vectors and fused multiply-add.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define FOR_EACH_PROCESSOR __attribute__((target_clones("arch=x86-64-v3", "default"), flatten))
#else
#define FOR_EACH_PROCESSOR
#endif

namespace {

// `size` is the number of nodes in a cell, and of Gauss points.
template <std::size_t dim, std::size_t components, std::size_t size>
struct Kernels {
  // The strain components that can be other than zero, by their place in Voigt's order.
  static constexpr std::size_t strains = dim == 3 ? 6 : 2 * components - 1;
  static constexpr std::array<std::size_t, 6> voigt =
      dim == 3 ? std::array<std::size_t, 6>{0, 1, 2, 3, 4, 5}
               : std::array<std::size_t, 6>{0, 1, 5, 3, 4};
  static constexpr std::size_t cell_gradients = size * size * dim,
                               point_tangent = strains * strains;
  using Nodal = std::array<std::array<double, components>, size>;
  using Reduced = std::array<double, strains>;

  // Where the derivative of component c along d goes.
  static constexpr std::size_t slot(std::size_t c, std::size_t d) {
    if (c == d) return c;
    return dim == 2 && c + d == 1 ? 2 : 6 - c - d;
  }

  static Nodal gather(const unsigned *nodes, const double *from) {
    Nodal values;
    for (std::size_t a = 0; a < size; ++a)
      for (std::size_t c = 0; c < components; ++c) values[a][c] = from[nodes[a] * components + c];
    return values;
  }

  static void scatter(const Nodal &values, const unsigned *nodes, double *to) {
    for (std::size_t a = 0; a < size; ++a)
      for (std::size_t c = 0; c < components; ++c) to[nodes[a] * components + c] += values[a][c];
  }

  static Reduced strain(const double *gradients, const Nodal &displacements) {
    std::array<std::array<double, components>, dim> derivatives{};
    for (std::size_t a = 0; a < size; ++a)
      for (std::size_t d = 0; d < dim; ++d)
        for (std::size_t c = 0; c < components; ++c)
          derivatives[d][c] += gradients[a * dim + d] * displacements[a][c];
    Reduced result{};
    for (std::size_t d = 0; d < dim; ++d)
      for (std::size_t c = 0; c < components; ++c) result[slot(c, d)] += derivatives[d][c];
    return result;
  }

  static void add_forces(const double *gradients, const Reduced &stress, Nodal &forces) {
    for (std::size_t a = 0; a < size; ++a)
      for (std::size_t d = 0; d < dim; ++d)
        for (std::size_t c = 0; c < components; ++c)
          forces[a][c] += gradients[a * dim + d] * stress[slot(c, d)];
  }

  // The forces of one cell for the kept tangent, which already holds the quadrature weights.
  static Nodal respond(const double *gradients, const double *tangents,
                       const Nodal &displacements) {
    Nodal forces{};
    for (std::size_t q = 0; q < size; ++q, gradients += size * dim, tangents += point_tangent) {
      const Reduced at_point = strain(gradients, displacements);
      Reduced stress{};
      for (std::size_t i = 0; i < strains; ++i)
        for (std::size_t j = 0; j < strains; ++j)
          stress[i] += tangents[i * strains + j] * at_point[j];
      add_forces(gradients, stress, forces);
    }
    return forces;
  }

  FOR_EACH_PROCESSOR static void multiply(const Grid &grid, const double *tangents,
                                          const double *in, double *out) {
    for (std::size_t cell = 0; cell < grid.cell_count; ++cell) {
      const unsigned *nodes = &grid.cell_nodes[cell * size];
      scatter(respond(&grid.gradients[cell * cell_gradients],
                      tangents + cell * size * point_tangent, gather(nodes, in)),
              nodes, out);
    }
  }

  FOR_EACH_PROCESSOR static void write_strains(const Grid &grid, std::size_t first, std::size_t end,
                                               const double *in, double *out) {
    for (std::size_t cell = first; cell < end; ++cell) {
      const Nodal displacements = gather(&grid.cell_nodes[cell * size], in);
      for (std::size_t q = 0; q < size; ++q, out += 6) {
        const Reduced at_point =
            strain(&grid.gradients[(cell * size + q) * size * dim], displacements);
        for (std::size_t i = 0; i < strains; ++i) out[voigt[i]] = at_point[i];
      }
    }
  }

  FOR_EACH_PROCESSOR static void take_response(const Grid &grid, std::size_t first, std::size_t end,
                                               const double *stress, const double *tangent,
                                               double *kept, double *out) {
    for (std::size_t cell = first; cell < end; ++cell) {
      Nodal forces{};
      for (std::size_t point = cell * size; point < (cell + 1) * size;
           ++point, stress += 6, tangent += 36) {
        const double weight = grid.weights[point];
        Reduced weighted;
        for (std::size_t i = 0; i < strains; ++i) {
          weighted[i] = weight * stress[voigt[i]];
          for (std::size_t j = 0; j < strains; ++j)
            kept[point * point_tangent + i * strains + j] =
                weight * tangent[6 * voigt[i] + voigt[j]];
        }
        add_forces(&grid.gradients[point * size * dim], weighted, forces);
      }
      scatter(forces, &grid.cell_nodes[cell * size], out);
    }
  }

  FOR_EACH_PROCESSOR static void cell_matrix(const double *gradients, const double *tangents,
                                             double *matrix) {
    constexpr std::size_t unknowns = size * components;
    for (std::size_t column = 0; column < unknowns; ++column) {
      Nodal forces{};
      for (std::size_t q = 0; q < size; ++q) {
        Reduced stress{};
        for (std::size_t d = 0; d < dim; ++d)
          for (std::size_t i = 0; i < strains; ++i)
            stress[i] += tangents[q * point_tangent + i * strains + slot(column % components, d)] *
                         gradients[(q * size + column / components) * dim + d];
        add_forces(gradients + q * size * dim, stress, forces);
      }
      for (std::size_t row = 0; row < unknowns; ++row)
        matrix[row * unknowns + column] = forces[row / components][row % components];
    }
  }
};

template <std::size_t dim, std::size_t components, std::size_t size>
class ElementsOf final : public Elements {
  using K = Kernels<dim, components, size>;
  // Cells go to the library in batches that stay in the cache, and fill its vectors.
  static constexpr std::size_t batch = size == 4 ? 64 : 16;

public:
  ElementsOf(const Grid &mesh, Rock &material)
      : grid(mesh), rock(material), tangents(grid.weights.size() * K::point_tangent) {}

  bool update(const Vector &increment, double dt, Vector &forces) override {
    for (std::size_t region = 0; region + 1 < grid.region_starts.size(); ++region)
      for (std::size_t first = grid.region_starts[region]; first < grid.region_starts[region + 1];
           first += batch) {
        const std::size_t end = std::min(first + batch, grid.region_starts[region + 1]);
        K::write_strains(grid, first, end, increment.data(), strain.data());
        if (!rock.update(region, first, end - first, strain.data(), dt, stress.data(),
                         tangent.data()))
          return false;
        K::take_response(grid, first, end, stress.data(), tangent.data(), tangents.data(),
                         forces.data());
      }
    return true;
  }

  void stiffen(const std::array<double, 2> &moduli) override {
    for (std::size_t k = 0; k < tangents.size(); ++k) {
      const std::size_t i = K::voigt[k / K::strains % K::strains], j = K::voigt[k % K::strains];
      const double weight = grid.weights[k / K::point_tangent];
      if (i < 3 && j < 3) tangents[k] += weight * (moduli[0] - (i == j ? 0 : 2 * moduli[1]));
      if (i >= 3 && i == j) tangents[k] += weight * moduli[1];
    }
  }

  void multiply(const Vector &displacements, Vector &forces) const override {
    K::multiply(grid, tangents.data(), displacements.data(), forces.data());
  }

  void cell_matrix(std::size_t cell, double *matrix) const override {
    K::cell_matrix(&grid.gradients[cell * K::cell_gradients],
                   &tangents[cell * size * K::point_tangent], matrix);
  }

  double largest_strain(const Vector &displacements) const override {
    std::array<double, 6 * size> values{};
    Voigt largest{};
    for (std::size_t cell = 0; cell < grid.cell_count; ++cell) {
      K::write_strains(grid, cell, cell + 1, displacements.data(), values.data());
      for (std::size_t q = 0; q < size; ++q)
        for (std::size_t i = 0; i < 6; ++i)
          largest[i] = std::max(largest[i], std::abs(values[6 * q + i]));
    }
    return std::max(
        {largest[0], largest[1], largest[2], largest[3] / 2, largest[4] / 2, largest[5] / 2});
  }

private:
  const Grid &grid;
  Rock &rock;
  Vector tangents;
  alignas(64) std::array<double, 6 * size * batch> strain{};
  alignas(64) std::array<double, 6 * size * batch> stress{};
  alignas(64) std::array<double, 36 * size * batch> tangent{};
};

template <std::size_t dim, std::size_t components>
std::unique_ptr<Elements> of_either_degree(const Grid &grid, Rock &rock) {
  if (grid.cell_size == 1U << dim)
    return std::make_unique<ElementsOf<dim, components, 1U << dim>>(grid, rock);
  return std::make_unique<ElementsOf<dim, components, dim == 2 ? 9 : 27>>(grid, rock);
}

} // namespace

std::unique_ptr<Elements> make_elements(const Grid &grid, Rock &rock) {
  if (grid.dim == 3) return of_either_degree<3, 3>(grid, rock);
  return grid.components == 3 ? of_either_degree<2, 3>(grid, rock)
                              : of_either_degree<2, 2>(grid, rock);
}
