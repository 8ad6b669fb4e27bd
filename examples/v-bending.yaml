# A sheet 0.5 thick is air bent by a V punch, and springs back when the punch is released. It then rests on the die
# under its own weight. Half is modelled, per mm of width. Units: N, mm, MPa.
title: V-bending with springback
space: plane-strain
mesh: { box: { size: [36, 0.5], cells: [160, 4], element: quad4, grading: [4, 1] } }
materials:
  aluminium:
    elastic: { young: 70000, poisson: 0.33 }
    plastic: { yield: 140, voce: { saturation: 160, rate: 12 } }
supports:
  - { on: xmin, fix: [x] }
loads:
  - { bodyForce: [0, -0.000027], history: constant }
tools:
  punch:
    shape: { profile: { points: [[0, -2], [30, 38], [-30, 38]], fillet: [3.75, 0, 0] } }
    against: ymax
    friction: 0.1
    move: [0, -14]
    history: [[0, 0], [28, 1]]
    release: 28
  die:
    shape: { profile: { points: [[21, 0], [21, -30], [50, -30], [50, 0]], fillet: [4, 0, 0, 0] } }
    against: ymin
    friction: 0.1
analysis: { type: static, kinematics: finite, duration: 29, steps: 29 }
probes:
  force: { quantity: force, on: punch, component: y }
  tip: { quantity: displacement, at: [36, 0.25], component: y }
  middle: { quantity: displacement, at: [0, 0.25], component: y }
