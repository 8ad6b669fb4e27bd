# The ring test measures friction: a 6:3:2 ring is compressed by 40 %, and its bore opens or closes.
# Try --set tools.die.friction=0.05. The upper half is modelled. Units: N, mm, MPa.
title: Ring compression
space: axisymmetric
mesh: { box: { origin: [15, 0], size: [15, 10], cells: [18, 12], element: quad4 } }
materials:
  aluminium:
    elastic: { young: 70000, poisson: 0.33 }
    plastic: { swift: { strength: 180, offset: 0.01, exponent: 0.2 } }
supports:
  - { on: ymin, fix: [y] }
tools:
  die:
    shape: { plane: { point: [0, 10], normal: [0, -1] } }
    against: [xmin, ymax, xmax]
    friction: 0.2
    move: [0, -4]
analysis: { type: static, kinematics: finite, steps: 40 }
probes:
  force: { quantity: force, on: die, component: y }
  bore: { quantity: displacement, at: [15, 0], component: x }
  rim: { quantity: displacement, at: [30, 0], component: x }
