// Fields for ParaView, straight from the Grid. deal.II's DataOut repeats every node in every cell
// and needs the triangulation kept, which together add a third to a large run's memory.
#pragma once

#include "mesh/grid.h"

// This rank's cells. A quadratic cell is drawn as linear parts.
std::string make_vtu(const Grid &grid, const Vector &displacement,
                     const std::vector<CellField> &fields);

// The record that lists all ranks' files.
std::string make_pvtu(const std::vector<CellField> &fields, const std::vector<std::string> &pieces);
