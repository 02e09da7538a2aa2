# The fundamental diagram. Set groups.crowd.density, and read areas.csv from 10 s on.
time: {limit: 70}
floors: [{walkable: {box: [0, 0, 1000, 10]}}]
exits: [{line: [[1000, 0], [1000, 10]]}]
groups: [{name: crowd, area: {box: [0, 0, 1000, 10]}, density: 2}]
measure:
  lines: [{name: middle, line: [[500, 0], [500, 10]]}]
  areas:
    - {name: middle, area: {box: [499, 4, 501, 6]}}
    - {name: left, area: {box: [499, 6, 501, 8]}}
    - {name: right, area: {box: [499, 2, 501, 4]}}
output: {fps: 0}
