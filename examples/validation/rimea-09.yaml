# A hall with four doors. For the second run, set `shut: 0` on both in the north wall.
floors: [{walkable: {box: [0, 0, 30, 20]}}]
exits:
  - {name: south-west, line: [[4, 0], [5, 0]]}
  - {name: south-east, line: [[25, 0], [26, 0]]}
  - {name: north-west, line: [[4, 20], [5, 20]]}
  - {name: north-east, line: [[25, 20], [26, 20]]}
groups: [{area: {box: [2, 2, 28, 18]}, count: 1000}]
