#include "output/vtu.h"

#include <deal.II/base/utilities.h>

#include <cstring>

namespace {

std::string opening(const char *kind) {
  return formatted("<?xml version=\"1.0\"?>\n<VTKFile type=\"%s\" version=\"1.0\" "
                   "byte_order=\"LittleEndian\" header_type=\"UInt64\">\n<%s>\n",
                   kind, kind);
}

std::string attributes(const char *type, const std::string &name, int components = 1) {
  return formatted(R"(type="%s" Name="%s")", type, name.c_str()) +
         (components > 1 ? formatted(" NumberOfComponents=\"%d\"", components) : "");
}

template <typename Value>
void add_array(const std::string &about, const std::vector<Value> &values, std::string &text) {
  const std::uint64_t size = values.size() * sizeof(Value);
  std::vector<unsigned char> bytes(sizeof size + size);
  std::memcpy(bytes.data(), &size, sizeof size);
  if (size > 0) std::memcpy(bytes.data() + sizeof size, values.data(), size);
  text += "<DataArray " + about + " format=\"binary\">\n";
  text += dealii::Utilities::encode_base64(bytes);
  text += "\n</DataArray>\n";
}

// The corners of each linear part of a cell, in VTK's order.
std::vector<unsigned> corners_of_parts(const Grid &grid) {
  const unsigned corners = 1U << grid.dim, row = grid.cell_size == corners ? 2 : 3;
  const auto offset = [&](unsigned bits) {
    return (bits & 1) + row * ((bits >> 1 & 1) + row * (bits >> 2));
  };
  std::vector<unsigned> list;
  for (unsigned part = 0; part < (row == 2 ? 1 : corners); ++part)
    for (unsigned corner = 0; corner < corners; ++corner)
      list.push_back(grid.nodes_row_by_row[offset(part) + offset(corner ^ (corner >> 1 & 1))]);
  return list;
}

} // namespace

std::string make_vtu(const Grid &grid, const Vector &displacement,
                     const std::vector<CellField> &fields) {
  const std::vector<unsigned> pattern = corners_of_parts(grid);
  const std::size_t parts = pattern.size() >> grid.dim, cells = grid.cell_count * parts;
  std::vector<float> places, moves;
  for (std::size_t node = 0; node < grid.nodes.size(); ++node)
    for (std::size_t d = 0; d < 3; ++d) {
      places.push_back(static_cast<float>(grid.nodes[node][d]));
      moves.push_back(static_cast<float>(grid.value(displacement, node)[d]));
    }
  std::vector<std::uint32_t> corners, ends(cells);
  for (std::size_t cell = 0; cell < grid.cell_count; ++cell)
    for (const unsigned corner : pattern) corners.push_back(grid.node(cell, corner));
  for (std::size_t cell = 0; cell < cells; ++cell) ends[cell] = (cell + 1) << grid.dim;
  constexpr std::uint8_t quadrilateral = 9, hexahedron = 12;

  std::string text = opening("UnstructuredGrid");
  text += formatted("<Piece NumberOfPoints=\"%zu\" NumberOfCells=\"%zu\">\n<Points>\n",
                    grid.nodes.size(), cells);
  add_array(attributes("Float32", "Points", 3), places, text);
  text += "</Points>\n<Cells>\n";
  add_array(attributes("Int32", "connectivity"), corners, text);
  add_array(attributes("Int32", "offsets"), ends, text);
  add_array(attributes("UInt8", "types"),
            std::vector<std::uint8_t>(cells, grid.dim == 2 ? quadrilateral : hexahedron), text);
  text += "</Cells>\n<PointData Vectors=\"displacement\">\n";
  add_array(attributes("Float32", "displacement", 3), moves, text);
  text += "</PointData>\n<CellData>\n";
  std::vector<float> values(cells);
  for (const CellField &field : fields) {
    for (std::size_t cell = 0; cell < cells; ++cell) values[cell] = field.values[cell / parts];
    add_array(attributes("Float32", field.name), values, text);
  }
  text += "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
  return text;
}

std::string make_pvtu(const std::vector<CellField> &fields,
                      const std::vector<std::string> &pieces) {
  const auto entry = [](const std::string &name, int components) {
    return "<PDataArray " + attributes("Float32", name, components) + "/>\n";
  };
  std::string text = opening("PUnstructuredGrid") + "<PPoints>\n" + entry("Points", 3) +
                     "</PPoints>\n<PPointData Vectors=\"displacement\">\n" +
                     entry("displacement", 3) + "</PPointData>\n<PCellData>\n";
  for (const CellField &field : fields) text += entry(field.name, 1);
  text += "</PCellData>\n";
  for (const std::string &piece : pieces) text += "<Piece Source=\"" + piece + "\"/>\n";
  return text + "</PUnstructuredGrid>\n</VTKFile>\n";
}
