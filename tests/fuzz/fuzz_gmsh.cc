// Any text as a Gmsh file: cells whose nodes exist, or an error.
#include "fuzz.h"
#include "mesh/gmsh_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count) {
  const std::string text(std::string(bytes, bytes + count).c_str()); // decoding refuses a NUL
  try {
    const GmshMesh mesh = read_gmsh(text.c_str(), text.size());
    for (const GmshElement &cell : mesh.elements[mesh.dim])
      for (unsigned corner = 0; corner < 1U << mesh.dim; ++corner)
        EXPECT(cell.nodes[corner] < mesh.nodes.size());
  } catch (const GmshError &error) {
    EXPECT(*error.what() != '\0');
  }
  return 0;
}
