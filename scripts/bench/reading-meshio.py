"""Reads one mesh, and prints what that cost beyond starting Python. Given a prefix too, writes it as VTU files."""

import json
import sys
import time

import meshio

path, *prefixes = sys.argv[1:]
started = time.process_time()
mesh = meshio.read(path, "gmsh" if path.endswith(".msh") else None)
seconds = time.process_time() - started
elements = sum(len(block.data) for block in mesh.cells if block.type == "tetra")
print(json.dumps({"nodes": len(mesh.points), "elements": elements, "whole": seconds}))

for prefix in prefixes:
    grid = meshio.Mesh(mesh.points, mesh.cells, cell_data={"gmsh:physical": mesh.cell_data["gmsh:physical"]})
    meshio.vtu.write(f"{prefix}-ascii.vtu", grid, binary=False)
    meshio.vtu.write(f"{prefix}-base64.vtu", grid, compression=None)
    meshio.vtu.write(f"{prefix}-zlib.vtu", grid, compression="zlib")
