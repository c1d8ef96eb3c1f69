#include "mesh/gmsh_file.h"

#include <algorithm>
#include <cstring>
#include <unordered_map>

namespace {

class Reader {
public:
  explicit Reader(const char *text) : start(text), at(text) {}

  GmshMesh read() {
    if (word() != "$MeshFormat")
      refuse("this is not a Gmsh mesh; mesh the geometry and save it as .msh");
    const std::string version = word();
    modern = version == "4.1";
    if (!modern && version != "2.2")
      refuse("Gmsh format " + version +
             " is not supported; save with -format msh41 or -format msh22");
    if (integer() != 0) refuse("binary files are not supported; in Gmsh, set Mesh.Binary = 0");
    for (std::string name = word(); !name.empty(); name = word()) {
      if (name == "$PhysicalNames") read_names();
      if (name == "$Entities") read_entities();
      if (name == "$PartitionedEntities")
        refuse("save the mesh without partitions; p4est makes its own");
      if (name == "$Nodes") modern ? read_node_blocks() : read_nodes();
      if (name == "$Elements") modern ? read_element_blocks() : read_elements();
    }
    return std::move(mesh);
  }

private:
  [[noreturn]] void refuse(const std::string &why) const {
    throw GmshError(1 + static_cast<int>(std::count(start, at, '\n')), why);
  }

  std::string word() {
    at += std::strspn(at, " \t\n");
    const char *first = at;
    at += std::strcspn(at, " \t\n");
    return {first, at};
  }

  double number() {
    at += std::strspn(at, " \t\n");
    double value = 0;
    const std::size_t used = scan_number(at, &value);
    if (used == 0 || std::strchr(" \t\n", at[used]) == nullptr)
      refuse(*at == '\0' ? "the file is cut short"
                         : "expected a number, but found '" + word().substr(0, 40) + "'");
    at += used;
    return value;
  }

  int integer() {
    const double value = number();
    if (value != std::floor(value) || std::abs(value) > 2e9) refuse("expected a whole number");
    return static_cast<int>(value);
  }

  void skip(int count) {
    for (int i = 0; i < count; ++i) number();
  }

  void read_names() {
    for (int left = integer(); left > 0; --left) {
      const int dim = integer(), tag = integer();
      std::string name(at, std::strcspn(at, "\n"));
      at += name.size();
      mesh.names[{dim, tag}] = squeeze(unquote(trim(name.data())));
    }
  }

  void read_entities() {
    const std::array<int, 4> counts = {integer(), integer(), integer(), integer()};
    for (int dim = 0; dim < 4; ++dim)
      for (int left = counts[dim]; left > 0; --left) {
        std::vector<int> &tags = entity_tags[{dim, integer()}];
        skip(dim == 0 ? 3 : 6);
        for (int count = integer(); count > 0; --count) tags.push_back(std::abs(integer()));
        if (dim > 0) skip(integer());
      }
  }

  void add_node(int id) {
    node_index[id] = static_cast<unsigned>(mesh.nodes.size());
    mesh.nodes.push_back({number(), number(), number()});
  }

  void read_nodes() {
    for (int left = integer(); left > 0; --left) add_node(integer());
  }

  void read_node_blocks() {
    int blocks = integer();
    for (skip(3); blocks > 0; --blocks) {
      const int dim = integer();
      skip(1);
      const int parameters = integer() != 0 ? dim : 0;
      std::vector<int> ids;
      for (int left = integer(); left > 0; --left) ids.push_back(integer());
      for (const int id : ids) {
        add_node(id);
        skip(parameters);
      }
    }
  }

  int dimension_of(int type) const {
    const std::array<int, 4> types = {15, 1, 3, 5}; // point, line, quadrilateral, hexahedron
    const auto *const found = std::find(types.begin(), types.end(), type);
    if (found != types.end()) return static_cast<int>(found - types.begin());
    if (type == 2 || type == 4 || type == 6 || type == 7)
      refuse(
          "the mesh has triangles, tetrahedra, prisms or pyramids, and only quadrilaterals and "
          "hexahedra "
          "work. In Gmsh, set Mesh.RecombineAll = 1 and Mesh.SubdivisionAlgorithm = 1 (2 in 3D)");
    refuse("the mesh has elements of higher order. In Gmsh, set Mesh.ElementOrder = 1; here, "
           "'Element = quadratic' raises the order");
  }

  void add_element(int dim, const std::vector<int> &tags) {
    GmshElement element{};
    for (unsigned i = 0; i < 1U << dim; ++i) {
      const auto found = node_index.find(integer());
      if (found == node_index.end()) refuse("an element uses a node that the file does not define");
      element.nodes[i ^ (i >> 1 & 1)] = found->second; // Gmsh goes round a face, deal.II row by row
    }
    if (tags.empty()) mesh.elements[dim].push_back(element);
    for (const int tag : tags) mesh.elements[dim].push_back({tag, element.nodes});
  }

  void read_elements() {
    for (int left = integer(); left > 0; --left) {
      skip(1);
      const int dim = dimension_of(integer()), tag_count = integer();
      const int tag = tag_count > 0 ? std::abs(integer()) : 0;
      skip(tag_count - 1);
      add_element(dim, {tag});
    }
  }

  void read_element_blocks() {
    int blocks = integer();
    for (skip(3); blocks > 0; --blocks) {
      const std::pair<int, int> entity = {integer(), integer()};
      const int dim = dimension_of(integer());
      for (int left = integer(); left > 0; --left) {
        skip(1);
        add_element(dim, entity_tags[entity]);
      }
    }
  }

  const char *start, *at;
  bool modern = false;
  GmshMesh mesh;
  std::unordered_map<int, unsigned> node_index;
  std::map<std::pair<int, int>, std::vector<int>> entity_tags;
};

} // namespace

GmshMesh read_gmsh(const char *text, std::size_t size) {
  GmshMesh mesh = Reader(text).read();
  mesh.checksum = checksum(text, size);
  mesh.dim = mesh.elements[3].empty() ? 2 : 3;
  if (mesh.elements[mesh.dim].empty())
    throw GmshError(0,
                    "the mesh has no cells. Gmsh saves only physical groups once there is one, so "
                    "give the rock a Physical Surface or Physical Volume too");
  auto &faces = mesh.elements[mesh.dim - 1];
  faces.erase(std::remove_if(faces.begin(), faces.end(),
                             [](const GmshElement &face) { return face.tag == 0; }),
              faces.end());
  mend_cells(mesh);
  return mesh;
}
