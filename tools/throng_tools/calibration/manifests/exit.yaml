# A crowd at 3 per m² before an exit of 1 m in the room's wall. The manifests set other widths.
time: {limit: 300}
floors: [{name: room, walkable: {box: [-16, -5, 0, 5]}}]
exits: [{name: out, line: [[0, -0.5], [0, 0.5]]}]
groups: [{name: crowd, area: {box: [-4, -5, -0.3, 5]}, density: 3}]
