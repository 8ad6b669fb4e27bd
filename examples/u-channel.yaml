# A strip is clamped by a blank holder, drawn 50 deep over the die's radius, and freed: its wall curls as it springs back.
# Half is modelled, per mm of width. Units: N, mm, MPa.
title: U-channel draw bending
space: plane-strain
mesh: { box: { size: [110, 0.8], cells: [220, 3], element: quad4 } }
sections:
  - { formulation: incompatible-modes }
materials:
  steel:
    elastic: { young: 206000, poisson: 0.3 }
    plastic: { swift: { strength: 565, offset: 0.007, exponent: 0.26 } }
supports:
  - { on: xmin, fix: [x] }
  - { on: { point: [0, 0.8] }, fix: [y], during: [51, 52] }
tools:
  punch:
    shape: { profile: { points: [[0, 0.8], [25, 0.8], [25, 70], [0, 70]], fillet: [0, 5, 0, 0] } }
    against: ymax
    friction: 0.14
    path: [[1, 0, 0], [51, 0, -50]]
    release: 51
  die:
    shape: { profile: { points: [[26, 0], [26, -70], [120, -70], [120, 0]], fillet: [5, 0, 0, 0] } }
    against: ymin
    friction: 0.14
    release: 51
  holder:
    shape: { profile: { points: [[26, 0.8], [120, 0.8], [120, 30], [26, 30]], fillet: [5, 0, 0, 0] } }
    against: ymax
    friction: 0.14
    force: [0, -70]
    history: [[0, 0], [1, 1]]
    release: 51
analysis: { type: static, kinematics: finite, duration: 52, steps: 104 }
probes:
  force: { quantity: force, on: punch, component: y }
  drawIn: { quantity: displacement, at: [110, 0.4], component: x }
  tip: { quantity: position, at: [110, 0.4], component: y }
  thinning: { quantity: thinning, reduce: max }
