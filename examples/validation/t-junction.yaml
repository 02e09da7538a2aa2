# Two streams meet head-on, and merge.
time: {limit: 900}
floors: [{walkable: [{box: [-25, 0, 25, 2.4]}, {box: [-1.2, 0, 1.2, 12]}]}]
exits: [{line: [[-1.2, 12], [1.2, 12]]}]
groups:
  - {name: west, area: {box: [-25, 0, -4, 2.4]}, count: 150}
  - {name: east, area: {box: [4, 0, 25, 2.4]}, count: 150}
