# The model of indentation.yaml, with its steel written as a law of your own. Units: N, mm, MPa.
title: Cylinder pressed into a block, with a custom law
space: plane-strain
mesh: { box: { size: [40, 50], cells: [32, 40], element: quad4 } }
materials:
  steel:
    custom:
      file: von-mises-law.ts
      parameters: [200000, 0.3, 0, 200, 0.1, 400, 0.3, 500, 0.4, 600] # Young, Poisson, and the hardening table
supports:
  - { on: xmin, fix: [x] }
  - { on: ymin, fix: [y] }
tools:
  die: { shape: { circle: { center: [0, 75], radius: 25 } }, against: ymax, friction: 0.1, move: [0, -15] }
analysis: { type: static, kinematics: finite, steps: 30 }
probes:
  force: { quantity: force, on: die, component: y }
  bulge: { quantity: displacement, on: xmax, component: x, reduce: max }
