# A rigid sphere is pressed 10 mm into a steel block. A quarter of it is modelled. Units: N, mm, MPa.
title: Sphere pressed into a block
mesh: { box: { size: [40, 50, 40], cells: [12, 15, 12], element: hex8 } }
materials:
  steel:
    elastic: { young: 200000, poisson: 0.3 }
    plastic: { table: [[0, 200], [0.1, 400], [0.3, 500], [0.4, 600]] }
supports:
  - { on: xmin, fix: [x] }
  - { on: ymin, fix: [y] }
  - { on: zmin, fix: [z] }
tools:
  die: { shape: { sphere: { center: [0, 75, 0], radius: 25 } }, against: ymax, friction: 0.1, move: [0, -10, 0] }
analysis: { type: static, kinematics: finite, steps: 20 }
probes:
  force: { quantity: force, on: die, component: y }
  bulge: { quantity: displacement, on: xmax, component: x, reduce: max }
