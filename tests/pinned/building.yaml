# Three ways between two storeys, and all that changes with time: doors, sources, waits and smoke.
seed: 3
time: {limit: 22}
grid: {tile: 3}
floors:
  - name: ground
    walkable: {box: [0, 0, 15, 10]}
    obstacles: [{box: [7, 0, 7.2, 2]}, {box: [7, 3, 7.2, 5]}, {box: [7, 6, 7.2, 8]}, {box: [7, 9, 7.2, 10]}]
  - {name: flight, walkable: {box: [15, 0.5, 19, 2]}}
  - {name: escalator, walkable: {box: [15, 3, 19, 4.2]}}
  - {name: ramp, walkable: {box: [15, 6, 19, 7.5]}}
  - {name: first, elevation: 1.5, walkable: {box: [19, 0, 25, 8]}, height: {values: heights.asc}}
links:
  - {between: [ground, flight], line: [[15, 0.5], [15, 2]], max_flow: 0.4}
  - {between: [flight, first], line: [[19, 0.5], [19, 2]], shut: [5, 8], reroute: true}
  - {between: [ground, escalator], line: [[15, 3], [15, 4.2]]}
  - {between: [escalator, first], line: [[19, 3], [19, 4.2]]}
  - {between: [ground, ramp], line: [[15, 6], [15, 7.5]]}
  - {between: [ramp, first], line: [[19, 6], [19, 7.5]], one_way: true}
stairs:
  - {floor: flight, bottom: [15, 1.25, 0], top: [19, 1.25, 1.5]}
  - {floor: escalator, kind: escalator, speed_down: 0.7, bottom: [15, 3.6, 0], top: [19, 3.6, 1.5]}
  - {floor: ramp, kind: ramp, bottom: [15, 6.75, 0], top: [19, 6.75, 1.5]}
doors:
  - {name: south, floor: ground, line: [[7.1, 2], [7.1, 3]], shut: [[3, 6], [14, 17]], reroute: true}
  - {name: turnstile, floor: ground, line: [[7.1, 6], [7.1, 5]], max_flow: 0.6, one_way: true}
  - {name: north, floor: ground, line: [[7.1, 8], [7.1, 9]], shut: [[4, 7], 18]}
exits:
  - {name: main, floor: ground, line: [[0, 2], [0, 4]], shut: 16}
  - {name: side, floor: ground, line: [[0, 7], [0, 8]], shut: [2, 5], reroute: true, max_flow: 0.3}
  - {name: lift, floor: ground, area: {box: [12, 9, 14, 10]}, max_flow: 0.5}
  - {name: roof, floor: first, line: [[25, 6], [25, 8]]}
profiles:
  - {name: brisk, speed: {uniform: [1.4, 1.8]}, stair_up: 0.7, stair_down: 0.9}
  - {name: wide, speed: 0.9, radius: 0.25, delay: {uniform: [0, 3]}}
waypoints:
  - {name: desk, floor: ground, point: [10, 2], radius: 1.5, wait: {uniform: [1, 4]}}
  - {name: board, floor: ground, point: [3, 9], until: 9}
smoke:
  - {floor: ground, area: {box: [0, 0, 7, 5]}, extinction: [[2, 0], [20, 5]]}
  - {floor: first, area: {box: [19, 0, 22, 4]}, extinction: 2, begin: 1}
groups:
  - name: upstairs
    floor: first
    positions: upstairs.csv
    exits: {main: 0.5, side: 0.5}
    profiles: {brisk: 75, reduced-mobility: 25}
  - {name: visitors, floor: ground, positions: ground.csv, exits: [main, side], profiles: {brisk: 0.8, wide: 0.2}}
  - {name: clients, floor: ground, positions: [[13, 1], [12, 3], [8, 1]], route: [desk, board], speed: 1.5}
  - {name: guard, floor: first, positions: [[20, 7]], exits: [lift], speed: 1.3}
  - {name: staff, floor: ground, positions: [[14, 7], [14.2, 1]], exits: [roof], begin: 2, profiles: brisk}
sources:
  - {name: listed, floor: ground, positions: arrivals.csv, route: [board], delay: 1, speed: 1.3}
  - {name: burst, floor: ground, area: {box: [4, 4.5, 5, 5.5]}, rate: 8, begin: 3, end: 5, exits: [lift], speed: 1.4}
  - name: trickle
    floor: ground
    area: {box: [9, 8, 11, 9.5]}
    count: 8
    times: {uniform: [0, 18]}
    exits: [lift]
    speed: {uniform: [1, 1.5]}
measure:
  interval: 0.7
  lines: [{floor: ground, line: [[5, 0], [5, 10]]}]
  areas: [{floor: ground, area: {box: [7.2, 0, 10, 10]}}, {floor: flight, area: {box: [15, 0.5, 19, 2]}}]
output: {fps: 3}
