# The choice between a near exit and a far one.
floors: [{walkable: {box: [0, 0, 30, 20]}}]
exits:
  - {name: near, line: [[21, 20], [22, 20]]}
  - {name: far, line: [[27, 20], [28, 20]]}
groups: [{area: {box: [0, 0, 12.5, 20]}, count: 1000}]
