# A crowd at 3 per m² before a door of 2 m, in a wall of 0.4 m.
time: {limit: 600}
floors:
  - name: rooms
    walkable: [{box: [-14, -4, 0, 4]}, {box: [0, -1, 0.4, 1]}, {box: [0.4, -4, 4, 4]}]
exits: [{name: out, line: [[4, -4], [4, 4]]}]
groups: [{name: crowd, area: {box: [-7, -4, -0.3, 4]}, count: 160}]
output: {fps: 5}
