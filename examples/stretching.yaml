# A hemispherical punch stretches a sheet whose rim is clamped. Units: N, mm, MPa.
title: Hemispherical punch stretching
space: axisymmetric
mesh: { box: { size: [59.18, 1], cells: [60, 2], element: quad4 } }
sections:
  - { formulation: incompatible-modes }
materials:
  steel:
    elastic: { young: 200000, poisson: 0.3 }
    plastic: { swift: { strength: 589, offset: 0.0001, exponent: 0.216 } }
supports:
  - { on: xmax, fix: [x, y] }
tools:
  punch: { shape: { circle: { center: [0, -50.8], radius: 50.8 } }, against: ymin, friction: 0.15, move: [0, 35] }
  die: { shape: { circle: { center: [59.18, 7.35], radius: 6.35 } }, against: ymax, friction: 0.15 }
analysis: { type: static, kinematics: finite, steps: 35 }
probes:
  force: { quantity: force, on: punch, component: y }
  thinning: { quantity: thinning, reduce: max }
  poleThickness: { quantity: thickness, at: [0, 0] }
