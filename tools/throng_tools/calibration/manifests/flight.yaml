# A crowd at 3 per m² goes down a straight flight of 2 m. The manifests set other widths.
time: {limit: 300}
floors: [{name: rooms, walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -1, 8, 1]}, {box: [8, -5, 11, 5]}]}]
stairs: [{name: flight, area: {box: [0, -3, 8, 3]}, bottom: [8, 0, 0], top: [0, 0, 4.5]}]
exits: [{name: out, line: [[11, -5], [11, 5]]}]
groups: [{name: crowd, area: {box: [-6, -5, -0.3, 5]}, density: 3}]
