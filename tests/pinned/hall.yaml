# Three streams that meet at a gap in a wall, with a link and a dense block. It sets nothing under
# `model` or `grid`, so each model's defaults are pinned too.
time: {limit: 12}
floors:
  - name: hall
    walkable: {box: [-10, -5, 8, 5]}
    obstacles: [{box: [-1, -5, -0.7, -1.2]}, {box: [-1, 1.2, -0.7, 5]}, [[2, 1.5], [3, 1.8], [2.3, 2.6]]]
  - {name: porch, walkable: {box: [8, -1.5, 10, 1.5]}}
links: [{between: [hall, porch], line: [[8, -1.5], [8, 1.5]]}]
exits:
  - {name: west, floor: hall, line: [[-10, -1], [-10, 1]]}
  - {name: east, floor: porch, line: [[10, -1], [10, 1]]}
  - {name: south, floor: hall, area: {box: [1, -5, 3, -4]}}
groups:
  - {name: eastward, floor: hall, positions: west.csv, exits: [east], speed: {uniform: [1.1, 1.7]}}
  - name: westward
    floor: hall
    positions: east.csv
    exits: [west]
    speed: {uniform: [1, 1.6]}
    radius: {uniform: [0.15, 0.22]}
    delay: {uniform: [0, 2]}
  - {name: across, floor: hall, positions: [[0, 4], [1, 4.2], [4, 4], [7.5, 0.3]], exits: [south], speed: 1.2}
  - {name: stroller, floor: hall, positions: [[-4, -4]], goal: [-3, 4], speed: 0.9}
  - {name: leaving, floor: hall, positions: [[3, -2.5], [6, 3]], exits: [east], speed: 1.4}
  - {name: arriving, floor: porch, positions: [[9, 0.5], [9.3, -0.4]], exits: [south], speed: 1.4}
measure:
  lines: [{floor: hall, line: [[-0.85, -1.2], [-0.85, 1.2]]}]
  areas: [{floor: hall, area: {box: [-3, -2, 1, 2]}}]
