// newton.csv: the residual of each iteration.
#include "output/output.h"

namespace borehole {

Output newton_output() {
  return [](const Moment &now, Results &results) {
    if (!now.is_new_row) return;
    for (const auto &[time, iterations] : now.progress.solves)
      for (unsigned i = 0; i < iterations.size(); ++i)
        results.newton.add_row({{column::time, time},
                                {column::iteration, i},
                                {column::residual, iterations[i].residual},
                                {column::linear_iterations, iterations[i].linear_iterations}});
  };
}

} // namespace borehole
