// Asks Gmsh's library for the contents of a mesh. See gmsh_file.cc for why this runs in a child.
#include "common/text.h"
#include "input/gmsh_mesh.h"

#include <cstdio>
#include <cstring>
#include <gmsh.h>
#include <sstream>
#include <unordered_map>

namespace borehole {
namespace {

void open_in_gmsh(const std::string &bytes, double version) {
  FILE *copy = std::tmpfile();
  if (copy == nullptr || std::fwrite(bytes.data(), 1, bytes.size(), copy) != bytes.size() ||
      std::fflush(copy) != 0)
    throw GmshError(std::string("cannot make a temporary copy: ") + std::strerror(errno));
  constexpr int throw_on_error = 3;
  gmsh::initialize(0, nullptr, /*readConfigFiles=*/false);
  gmsh::option::setNumber("General.AbortOnError", throw_on_error);
  // Before version 3 each element names its own group, and converters give all of them one
  // entity. With the tags switched, Gmsh makes an entity of each group and does not merge them.
  gmsh::option::setNumber("Mesh.SwitchElementTags", version < 3 ? 1 : 0);
  gmsh::option::setNumber("Mesh.PartitionConvertMsh2", 0);
  const std::string name = "/dev/fd/" + std::to_string(fileno(copy));
  try {
    gmsh::merge(name);
  } catch (...) {
    std::string cause;
    gmsh::logger::getLastError(cause);
    const bool says_more = !cause.empty() && cause.find(name) == std::string::npos;
    throw GmshError("the file is damaged, or of a kind that Gmsh does not know" +
                    (says_more ? " (" + cause + ")" : "") + "; save the mesh again");
  }
}

// The row of each element in a text file, by its tag. Gmsh forgets that order.
std::unordered_map<std::size_t, std::size_t> element_rows(const std::string &text, double version) {
  std::unordered_map<std::size_t, std::size_t> rows;
  const std::size_t start = text.find("\n$Elements");
  if (start == std::string::npos) return rows;
  std::istringstream lines(text.substr(start + 1));
  std::string line;
  std::getline(lines, line);
  std::getline(lines, line); // the counts
  std::size_t left_in_block = version < 4 ? text.size() : 0;
  while (std::getline(lines >> std::ws, line) && line[0] != '$') {
    if (left_in_block == 0) { // a block's header, which ends with its size
      std::size_t ignored = 0;
      std::istringstream(line) >> ignored >> ignored >> ignored >> left_in_block;
    } else {
      rows.emplace(std::strtoull(line.c_str(), nullptr, 10), rows.size());
      --left_in_block;
    }
  }
  return rows;
}

struct ElementType {
  explicit ElementType(int number) : id(number) {
    std::string name;
    int dim = 0;
    std::vector<double> places;
    gmsh::model::mesh::getElementProperties(id, name, dim, order, nodes, places, corners);
    for (int a = 0; a < corners; ++a)
      for (int b = 0; b < a; ++b) {
        corner_pairs.emplace_back(a, b);
        for (int d = 0; d < 3; ++d)
          middles.push_back(d < dim ? (places[dim * a + d] + places[dim * b + d]) / 2 : 0);
      }
  }
  int id, order = 1, nodes = 0, corners = 0;
  std::vector<std::pair<int, int>> corner_pairs;
  std::vector<double> middles; // of those pairs, in the reference element
};

class Collector {
public:
  Collector(double format_version, std::unordered_map<std::size_t, std::size_t> rows_by_tag)
      : version(format_version), rows(std::move(rows_by_tag)) {}

  GmshMesh collect() {
    read_nodes();
    for (mesh.dim = 3; mesh.dim >= 2; --mesh.dim) {
      mesh.cells = elements(mesh.dim);
      if (!mesh.cells.empty()) break;
    }
    if (mesh.cells.empty())
      throw GmshError(
          "the mesh has no cells. Gmsh saves only physical groups once there is one, so "
          "give the rock a Physical Surface or Physical Volume too");
    mesh.faces = elements(mesh.dim - 1);
    return std::move(mesh);
  }

private:
  void read_nodes() {
    std::vector<std::size_t> tags;
    std::vector<double> places, unused;
    gmsh::model::mesh::getNodes(tags, places, unused, -1, -1, false, false);
    for (std::size_t i = 0; i < tags.size(); ++i) {
      node_of_tag[tags[i]] = i;
      mesh.nodes.push_back(vector3(places[3 * i], places[3 * i + 1], places[3 * i + 2]));
    }
  }

  std::vector<int> groups_of(int dim, int entity) {
    std::vector<int> groups = {entity};
    if (version >= 3) gmsh::model::getPhysicalGroupsForEntity(dim, entity, groups);
    for (int &tag : groups) {
      tag = std::abs(tag); // the sign is an orientation
      std::string name;
      gmsh::model::getPhysicalName(dim, tag, name);
      if (!name.empty()) mesh.names[{dim, tag}] = squeeze(name.data());
    }
    return groups;
  }

  // Gmsh evaluates its own shape functions, so every order and every layout of nodes serves.
  void note_middles(const ElementType &type, int entity, const std::vector<GmshElement> &list) {
    std::vector<double> jacobians, determinants, places;
    gmsh::model::mesh::getJacobians(type.id, type.middles, jacobians, determinants, places, entity);
    const double *place = places.data();
    for (const GmshElement &element : list)
      for (const auto &[a, b] : type.corner_pairs) {
        mesh.middles[std::minmax(element.corners[a], element.corners[b])] =
            vector3(place[0], place[1], place[2]);
        place += 3;
      }
  }

  std::vector<GmshElement> elements(int dim) {
    std::multimap<std::size_t, GmshElement> by_row;
    gmsh::vectorpair entities;
    gmsh::model::getEntities(entities, dim);
    for (const auto &[entity_dim, entity] : entities) {
      if (entity < 0) throw GmshError("a physical tag is negative; save the mesh again from Gmsh");
      const std::vector<int> groups = groups_of(dim, entity);
      std::vector<int> types;
      std::vector<std::vector<std::size_t>> tags, nodes;
      gmsh::model::mesh::getElements(types, tags, nodes, dim, entity);
      for (std::size_t t = 0; t < types.size(); ++t) {
        const ElementType type(types[t]);
        std::vector<GmshElement> list(tags[t].size(), {{}, groups});
        for (std::size_t e = 0; e < list.size(); ++e) {
          for (int corner = 0; corner < type.corners; ++corner)
            list[e].corners.push_back(node_of_tag.at(nodes[t][e * type.nodes + corner]));
          by_row.emplace(rows.count(tags[t][e]) != 0 ? rows[tags[t][e]] : tags[t][e], list[e]);
        }
        if (dim < mesh.dim || type.order < 2) continue;
        mesh.order = 2;
        note_middles(type, entity, list);
      }
    }
    std::vector<GmshElement> all;
    all.reserve(by_row.size());
    for (auto &[row, element] : by_row) all.push_back(std::move(element));
    return all;
  }

  const double version;
  std::unordered_map<std::size_t, std::size_t> rows, node_of_tag;
  GmshMesh mesh;
};

} // namespace

GmshMesh parse_with_gmsh(const std::string &bytes, double version, bool is_binary) {
  open_in_gmsh(bytes, version);
  return Collector(version, element_rows(is_binary ? "" : bytes, version)).collect();
}

} // namespace borehole
