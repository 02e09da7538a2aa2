# A queue in a corridor of 3 m, behind a door of 1.2 m. It is steady in the area from 40 s on.
time: {limit: 120}
floors:
  - name: corridor
    walkable: {box: [0, 0, 44, 3]}
    obstacles: [{box: [39.8, 0, 40, 0.9]}, {box: [39.8, 2.1, 40, 3]}]
exits: [{line: [[44, 0], [44, 3]]}]
groups: [{name: crowd, area: {box: [0, 0, 39.8, 3]}, density: 3}]
measure:
  lines: [{line: [[35, 0], [35, 3]]}]
  areas: [{area: {box: [33, 0, 37, 3]}}]
output: {fps: 0}
