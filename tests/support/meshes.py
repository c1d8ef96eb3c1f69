"""Meshes made apart from the program's own generator, and a writer of Gmsh files."""

from itertools import pairwise

import numpy as np


def borehole(around, radial, radius=0.1, half_width=1.0):
    """Returns points, quadrilaterals and boundary edges, by the rule in docs/borehole.md."""
    points = []
    for i in range(radial + 1):
        for j in range(around):
            x, y = np.cos(2 * np.pi * j / around), np.sin(2 * np.pi * j / around)
            r = radius * (half_width / max(abs(x), abs(y)) / radius) ** (i / radial)
            points.append((r * x, r * y, 0))

    def node(i, j):
        return i * around + j % around

    cells = [
        (node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1))
        for i in range(radial)
        for j in range(around)
    ]
    edges = {
        name: [(node(i, j), node(i, j + 1)) for j in range(around)]
        for name, i in (("wall", 0), ("rim", radial))
    }
    return np.array(points), cells, edges


def gmsh_text(points, groups, version):
    """`groups` lists (name, dimension, elements); each is one physical group and one entity."""
    kinds = {(1, 2): 1, (2, 3): 2, (2, 4): 3, (3, 8): 5}
    groups = [(tag, *group) for tag, group in enumerate(groups, 1)]
    count, total = len(points), sum(len(group[3]) for group in groups)
    places = [" ".join(repr(float(x)) for x in point) for point in points]
    nodes, elements, number = [f"{i} {place}" for i, place in enumerate(places, 1)], [], 0
    for tag, _, dimension, items in groups:
        kind = kinds[dimension, len(items[0])]
        elements += [f"{dimension} {tag} {kind} {len(items)}"] if version == "4.1" else []
        for item in items:
            number += 1
            lead = f"{number}" if version == "4.1" else f"{number} {kind} 2 {tag} {tag}"
            elements.append(" ".join([lead, *(str(node + 1) for node in item)]))
    sections = {
        "MeshFormat": [f"{version} 0 8"],
        "PhysicalNames": [len(groups), *(f'{d} {tag} "{name}"' for tag, name, d, _ in groups)],
    }
    if version == "4.1":
        sections["Entities"] = [
            " ".join(str(sum(group[2] == d for group in groups)) for d in range(4)),
            *(f"{g[0]} 0 0 0 1 1 1 1 {g[0]} 0" for g in sorted(groups, key=lambda g: g[2])),
        ]
        nodes = [f"2 1 0 {count}", *range(1, count + 1), *places]
        sections["Nodes"] = [f"1 {count} 1 {count}", *nodes]
        sections["Elements"] = [f"{len(groups)} {total} 1 {total}", *elements]
    else:
        sections |= {"Nodes": [count, *nodes], "Elements": [total, *elements]}
    return "".join(
        f"${name}\n" + "".join(f"{line}\n" for line in lines) + f"$End{name}\n"
        for name, lines in sections.items()
    )


def rectangle(xs, ys, triangles=False):
    """Returns points, cells row by row, and the edges of each side."""
    points = [(x, y, 0) for y in ys for x in xs]
    nodes = np.arange(len(points)).reshape(len(ys), len(xs))
    corners = [nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1]]
    cells = np.stack(corners, axis=-1).reshape(-1, 4)
    sides = {"base": nodes[0], "top": nodes[-1], "left": nodes[:, 0], "right": nodes[:, -1]}
    edges = {name: list(pairwise(line)) for name, line in sides.items()}
    return points, cells[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3) if triangles else cells, edges
