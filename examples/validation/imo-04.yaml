# The flow through an exit of 1 m.
floors: [{walkable: {box: [0, 0, 8, 5]}}]
exits: [{line: [[8, 2], [8, 3]]}]
groups: [{area: {box: [0, 0, 8, 5]}, count: 100}]
