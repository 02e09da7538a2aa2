# Two rooms, a passage between them, and an exit as wide as the passage.
floors:
  - name: rooms
    walkable: [{box: [-10, -5, 0, 5]}, {box: [0, -0.5, 5, 0.5]}, {box: [5, -5, 15, 5]}]
exits: [{name: out, line: [[15, -0.5], [15, 0.5]]}]
groups: [{area: {box: [-10, -5, -5, 5]}, count: 150}]
measure:
  areas:
    - {name: first, area: {box: [-2, -1, 0, 1]}}
    - {name: second, area: {box: [13, -1, 15, 1]}}
