# A crowd at 3 per m² before a door of 1 m, in a wall of 0.4 m. The manifests set other widths.
time: {limit: 300}
floors:
  - name: rooms
    walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -0.5, 0.4, 0.5]}, {box: [0.4, -5, 4, 5]}]
exits: [{name: out, line: [[4, -5], [4, 5]]}]
groups: [{name: crowd, area: {box: [-4, -5, -0.3, 5]}, density: 3}]
