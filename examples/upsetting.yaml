# A billet of radius 10 and height 30 is upset by 60 % between sticking dies, so that its side folds onto them.
# The upper half is modelled. Units: N, mm, MPa.
title: Billet upsetting
space: axisymmetric
mesh: { box: { size: [10, 15], cells: [24, 36], element: quad4 } }
materials:
  steel:
    elastic: { young: 200000, poisson: 0.3 }
    plastic: { yield: 700, modulus: 300 }
supports:
  - { on: xmin, fix: [x] }
  - { on: ymin, fix: [y] }
tools:
  die: { shape: { plane: { point: [0, 15], normal: [0, -1] } }, against: [ymax, xmax], friction: 1, move: [0, -9] }
analysis: { type: static, kinematics: finite, steps: 60 }
probes:
  force: { quantity: force, on: die, component: y }
  bulge: { quantity: displacement, at: [10, 0], component: x }
