# Twenty people round a corner to the left.
floors: [{walkable: [{box: [0, 0, 12, 2]}, {box: [10, 0, 12, 12]}]}]
exits: [{line: [[10, 12], [12, 12]]}]
groups: [{area: {box: [0, 0, 6, 2]}, count: 20}]
output: {fps: 10}
