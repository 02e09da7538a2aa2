# Every kind of guidance, in the way of two crowds.
time: {limit: 12}
grid: {tile: 3}
floors: [{walkable: {box: [-10, -5, 10, 5]}, obstacles: [{box: [-0.5, -0.5, 0.5, 0.5]}]}]
exits: [{name: west, line: [[-10, -1], [-10, 1]]}, {name: east, line: [[10, -1], [10, 1]]}]
groups:
  - {name: eastward, positions: west.csv, exits: [east], speed: {uniform: [1.3, 1.8]}}
  - {name: westward, positions: east.csv, exits: [west], speed: {uniform: [1.3, 1.8]}}
guidance:
  - {stroke: [[-8, 0], [-5, -3], [-2, -3]], width: 3, decay: 0.5, groups: [eastward], end: 4}
  - {vortex: [0, 0], width: 6, strength: 0.8, weight: 2}
  - {lanes: [[2, -1], [8, -1]], width: 1.5, area: {box: [2, -5, 5, 5]}, begin: 1}
  - {uniform: [-1, 1], strength: 0.4, area: {box: [-8, -5, -3, 5]}, groups: [westward]}
  - {flow: flow.csv, width: 1.5}
