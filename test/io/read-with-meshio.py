"""Prints, as JSON, what meshio finds in each file, with volumes worked out from VTK's own order of nodes."""

import json
import math
import sys

import meshio
import numpy

# Each shape as simplices. meshio has turned wedges to Gmsh's orientation.
SIMPLICES = {
    "line": ["01"],
    "triangle": ["012"],
    "quad": ["012", "023"],
    "tetra": ["0123"],
    "wedge": ["0123", "1234", "2345"],
    "hexahedron": ["0126", "0236", "0376", "0746", "0456", "0516"],
}
# The corners between which each further node lies.
EDGES = {
    "triangle6": "01 12 20",
    "quad8": "01 12 23 30",
    "tetra10": "01 12 20 03 13 23",
    "hexahedron20": "01 12 23 30 45 56 67 74 04 15 26 37",
}


def describe(path):
    mesh = meshio.read(path)
    (block,) = mesh.cells
    cells = mesh.points[block.data]
    volume = 0
    for simplex in SIMPLICES[block.type.rstrip("0123456789")]:
        first, *others = map(int, simplex)
        edges = (cells[:, others] - cells[:, [first]])[:, :, : len(others)]
        volume += numpy.linalg.det(edges).sum() / math.factorial(len(others))
    pairs = [list(map(int, pair)) for pair in EDGES.get(block.type, "").split()]
    gaps = [abs(cells[:, index - len(pairs)] - cells[:, pair].mean(axis=1)).max() for index, pair in enumerate(pairs)]
    return {
        "volume": volume,
        "midsideGap": max(gaps, default=0),
        "nodes": {name: values.ravel().tolist() for name, values in mesh.point_data.items()},
        "cells": {name: values.ravel().tolist() for name, (values,) in mesh.cell_data.items()},
    }


print(json.dumps([describe(path) for path in sys.argv[1:]]))
