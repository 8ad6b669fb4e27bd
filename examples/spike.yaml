# A die from an STL file flattens a round billet, and a spike rises into its bore. The billet is a Gmsh mesh.
# A quarter of the upper half is modelled. Units: N, mm, MPa.
title: Spike forging with a die from STL
mesh: { file: spike-billet.msh }
materials:
  aluminium:
    elastic: { young: 70000, poisson: 0.33 }
    plastic: { swift: { strength: 180, offset: 0.01, exponent: 0.2 } }
supports:
  - { on: { within: [[0, 0, 0], [0, 8, 10]] }, fix: [x] }
  - { on: { within: [[0, 0, 0], [10, 0, 10]] }, fix: [y] }
  - { on: { within: [[0, 0, 0], [10, 8, 0]] }, fix: [z] }
tools:
  die: { shape: { file: spike-die.stl }, friction: 0.2, move: [0, -3.5, 0] }
analysis: { type: static, kinematics: finite, steps: 20 }
probes:
  force: { quantity: force, on: die, component: y }
  spike: { quantity: position, at: [0, 8, 0], component: y }
  rim: { quantity: position, at: [10, 0, 0], component: x }
