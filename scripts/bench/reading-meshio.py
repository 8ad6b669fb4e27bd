"""Reads one mesh, and prints what that cost beyond starting Python. Given a prefix too, writes it as VTU files."""

import json
import os
import signal
import sys
import time

import meshio

# It takes far longer over some files, such as binary 2.2, where Gmsh gives each element a block of its own.
MOST_SECONDS = 12


def give_up(*_):
    print(json.dumps({"whole": MOST_SECONDS, "stopped": True}), flush=True)
    os._exit(0)


signal.signal(signal.SIGPROF, give_up)
signal.setitimer(signal.ITIMER_PROF, MOST_SECONDS)
path, *prefixes = sys.argv[1:]
started = time.process_time()
mesh = meshio.read(path, "gmsh" if path.endswith(".msh") else None)
seconds = time.process_time() - started
signal.setitimer(signal.ITIMER_PROF, 0)
elements = sum(len(block.data) for block in mesh.cells if block.type == "tetra")
print(json.dumps({"nodes": len(mesh.points), "elements": elements, "whole": seconds}))

for prefix in prefixes:
    grid = meshio.Mesh(mesh.points, mesh.cells, cell_data={"gmsh:physical": mesh.cell_data["gmsh:physical"]})
    meshio.vtu.write(f"{prefix}-ascii.vtu", grid, binary=False)
    meshio.vtu.write(f"{prefix}-base64.vtu", grid, compression=None)
    meshio.vtu.write(f"{prefix}-zlib.vtu", grid, compression="zlib")
