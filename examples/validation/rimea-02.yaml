# One person climbs a stair that is 10 m along its slope of 30 degrees, and so 8.66 m in plan.
floors:
  - {name: lower, walkable: {box: [-3, 0, 0, 2]}}
  - {name: flight, walkable: {box: [0, 0, 8.66, 2]}}
  - {name: upper, elevation: 5, walkable: {box: [8.66, 0, 11, 2]}}
stairs: [{floor: flight, bottom: [0, 1, 0], top: [8.66, 1, 5]}]
links:
  - {between: [lower, flight], line: [[0, 0], [0, 2]]}
  - {between: [flight, upper], line: [[8.66, 0], [8.66, 2]]}
exits: [{floor: upper, line: [[11, 0], [11, 2]]}]
groups:
  - {floor: lower, positions: [[-2, 1]], speed: 1.33, stair_up: 0.5, stair_down: 0.65}
output: {fps: 10}
