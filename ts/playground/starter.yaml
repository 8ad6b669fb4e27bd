# A rigid cylinder is pressed into a steel block.
# Half of it is modelled. Units: N, mm, MPa.
title: Cylinder pressed into a block
space: plane-strain
mesh:
  box:
    size: [40, 50]
    cells: [16, 20]
    element: quad4
materials:
  steel:
    elastic: { young: 200000, poisson: 0.3 }
    plastic:
      table: [[0, 200], [0.1, 400], [0.4, 600]]
supports:
  - { on: xmin, fix: [x] }
  - { on: ymin, fix: [y] }
tools:
  die:
    shape:
      circle: { center: [0, 75], radius: 25 }
    against: ymax
    friction: 0.1
    move: [0, -12]
analysis:
  type: static
  kinematics: finite
  steps: 16
probes:
  force: { quantity: force, on: die, component: y }
  bulge:
    quantity: displacement
    on: xmax
    component: x
    reduce: max
