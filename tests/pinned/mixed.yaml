# Every model that can share a floor, with keys that are not at their defaults.
seed: 5
time: {step: 0.08, limit: 10}
model: {name: orca, range: 3, neighbours: 8, horizon: 1, wall_horizon: 0.4, min_girth: 0.6}
grid: {tile: 3}
lookahead: {levels: 3, interval: 0.8, refresh: 0.2, separation: 1.2, blend_density: [0.5, 2]}
potential: {interval: 0.4, keep_right: 0.2, foresight: 0.3, memory: 1, falloff: 2}
power_law: {strength: 0.5, cutoff: 2.5}
personal_space: {stretch: 0.5, variety: 0.2}
social_force: {falloff: 0.1, mass: 70}
rvo: {samples: 24, caution: 0.1}
floors: [{walkable: {box: [-10, -4, 9, 4]}, obstacles: [{box: [-1, 1.5, 0, 4]}, {box: [-1, -4, 0, -1.5]}]}]
exits: [{name: west, line: [[-10, -1], [-10, 1]]}, {name: east, line: [[9, -1], [9, 1]]}]
groups:
  - {model: hybrid, positions: west.csv, exits: [east], speed: &speed {uniform: [1.1, 1.6]}}
  - {model: continuum, positions: east.csv, exits: [west], speed: *speed}
  - {model: orca, positions: [[-5, 0], [-5, 1], [-5, -1]], exits: [east], speed: *speed}
  - {model: lookahead, positions: [[-4, 0.2], [-4, 1.1], [-4, -1.2]], exits: [east], speed: *speed}
  - {model: continuum-lookahead, positions: [[3, 0], [3, 1], [3, -1]], exits: [west], speed: *speed}
  - {model: power-law, positions: [[2, 0.3], [2, 1.2], [2, -0.8]], exits: [west], speed: *speed}
  - {model: social-force, positions: [[-3, 0], [-3, 0.8], [-3, -0.9]], exits: [east], speed: *speed}
  - {model: rvo, positions: [[1, 0], [1, 1], [1, -1]], exits: [west], speed: *speed}
  - {model: personal-space, claim: 0.7, positions: [[-2, 0.1], [-2, 1], [-2, -1]], exits: [east], speed: *speed}
