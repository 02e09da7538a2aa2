# The nearer exit shuts after a second.
floors: [{walkable: {box: [0, 0, 10, 15]}}]
exits:
  - {name: near, line: [[4.5, 0], [5.5, 0]], shut: 1}
  - {name: far, line: [[4.5, 15], [5.5, 15]]}
groups: [{positions: [[5, 5]]}]
