# The forging of spike.yaml about its axis, with the die as a profile. Units: N, mm, MPa.
title: Spike forging about its axis
space: axisymmetric
mesh: { box: { size: [10, 8], cells: [40, 32], element: quad4 } }
materials:
  aluminium:
    elastic: { young: 70000, poisson: 0.33 }
    plastic: { swift: { strength: 180, offset: 0.01, exponent: 0.2 } }
supports:
  - { on: xmin, fix: [x] }
  - { on: ymin, fix: [y] }
tools:
  die:
    shape: { profile: { points: [[4, 8], [15, 8], [15, 15], [4, 15]], fillet: [3, 0, 0, 0] } }
    friction: 0.2
    move: [0, -3.5]
analysis: { type: static, kinematics: finite, steps: 20 }
probes:
  force: { quantity: force, on: die, component: y }
  spike: { quantity: position, at: [0, 8], component: y }
  rim: { quantity: position, at: [10, 0], component: x }
