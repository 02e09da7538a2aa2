# A crowd at 3 per m² feeds a corridor of 3 m at its full width, and leaves it by an exit of 2 m.
time: {limit: 71}
floors:
  - name: corridor
    walkable: [{box: [-3, 8, 6, 21]}, {box: [0, -4.2, 3, 8]}, {box: [-1, -7, 4, -4.2]}]
    obstacles: [{box: [0, -4.2, 0.5, -4]}, {box: [2.5, -4.2, 3, -4]}]
exits: [{name: out, line: [[-1, -7], [4, -7]]}]
groups: [{name: crowd, area: {box: [-3, 8, 6, 21]}, density: 3}]
