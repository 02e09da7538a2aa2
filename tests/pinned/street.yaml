# All that changes the cost of ground: a hill, zones, a gate, a mover and a goal that moves.
time: {limit: 14}
grid: {tile: 3}
floors:
  - walkable: {box: [-10, -5, 10, 5]}
    height: {box: [-10, -5, 10, 5], values: [[0, 2, 0], [1, 0, 1.5]], steepest: 0.4, slowest: 0.6}
zones:
  - {name: road, area: {box: [-2, -2, 1, 5]}, discomfort: 4}
  - {name: gravel, area: {box: [-5, -5, -3.5, 0.5]}, speed_factor: 0.6}
  - {name: walkway, area: {box: [2, -4, 7, -2]}, speed_factor: 1.3}
gates: [{name: lights, area: {box: [-2, -5, 1, -2]}, period: 6, open: [4, 8]}]
movers: [{name: cart, path: [[0, 2.5, 6], [5, 2.5, -6], [9, 2.5, 6]], repeat: true, radius: 0.7}]
exits: [{line: [[10, -4], [10, -2]]}]
groups:
  - {name: commuters, positions: west.csv, speed: {uniform: [1.2, 1.8]}}
  - name: tour
    positions: east.csv
    goal: [[0, 0, 4], [6, -6, 3], [6, -3, -3]]
    goal_radius: 1
    speed: {uniform: [0.9, 1.3]}
