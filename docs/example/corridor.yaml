# Twenty people walk down a corridor and past two scanners.
model: {name: headway, elbow_gap: 0.05}
headway: {time_gap: 0.8}
grid: {tile: 3}
floors: [{walkable: {box: [0, 0, 30, 2]}}]
exits: [{line: [[30, 0], [30, 2]]}]
scanners: [{point: [15, 1], radius: 1.5}, {point: [22, 1], radius: 1.5, speed: 0.8}]
groups: [{name: visitors, area: {box: [0, 0, 12, 2]}, count: 20}]
