# Single file, at 1.3 people a metre.
time: {limit: 30}
floors: [{walkable: {box: [0, 0, 200, 0.5]}}]
exits: [{line: [[200, 0], [200, 0.5]]}]
groups: [{name: file, positions: rimea-16.csv}]
