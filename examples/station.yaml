# A platform is cleared over a stair and an escalator while a train unloads. Then the main exit is lost.
floors:
  - {name: platform, elevation: -4, walkable: {box: [0, 0, 40, 8]}}
  - {name: flights, walkable: [{box: [40, 1, 48, 4]}, {box: [40, 5, 48, 6]}]}
  - name: hall
    walkable: {box: [48, -6, 70, 14]}
    obstacles: [{box: [60, -6, 61, 2]}, {box: [60, 2.6, 61, 3]}, {box: [60, 3.6, 61, 8]}, {box: [60, 10, 61, 14]}]
stairs:
  - {name: stair, floor: flights, area: {box: [40, 1, 48, 4]}, bottom: [40, 2.5, -4], top: [48, 2.5, 0]}
  - name: escalator
    floor: flights
    kind: escalator
    area: {box: [40, 5, 48, 6]}
    bottom: [40, 5.5, -4]
    top: [48, 5.5, 0]
    speed_up: 0.5
links:
  - {name: stair-foot, between: [platform, flights], line: [[40, 1], [40, 4]]}
  - {name: stair-head, between: [flights, hall], line: [[48, 1], [48, 4]]}
  - {name: escalator-foot, between: [platform, flights], line: [[40, 5], [40, 6]]}
  - {name: escalator-head, between: [flights, hall], line: [[48, 5], [48, 6]]}
doors:
  - {name: turnstile-1, floor: hall, line: [[60.5, 2], [60.5, 2.6]], one_way: true, max_flow: 0.4}
  - {name: turnstile-2, floor: hall, line: [[60.5, 3], [60.5, 3.6]], one_way: true, max_flow: 0.4}
  - {name: emergency-gate, floor: hall, line: [[60.5, 8], [60.5, 10]], shut: [0, 45], reroute: true}
exits:
  - {name: main, floor: hall, line: [[70, 2], [70, 6]], shut: 90}
  - {name: side, floor: hall, line: [[64, 14], [66, 14]]}
smoke: [{floor: platform, area: {box: [0, 0, 25, 8]}, extinction: [[20, 0], [80, 4]]}]
waypoints: [{name: office, floor: hall, point: [52, -3], radius: 2, wait: {uniform: [10, 30]}}]
groups:
  - name: waiting
    floor: platform
    area: {box: [2, 1, 36, 7]}
    count: 120
    profiles: {under-30: 35, 30-to-50: 35, over-50: 25, reduced-mobility: 5}
    delay: {lognormal: [10, 5]}
    exits: {main: 0.7, side: 0.3}
  - {name: staff, floor: platform, area: {box: [30, 1, 38, 7]}, count: 4, begin: 40, route: [office]}
sources:
  - {name: train, floor: platform, area: [{box: [10, 0, 11.4, 0.6]}, {box: [26, 0, 27.4, 0.6]}], rate: 4, begin: 5, end: 35}
routing: congestion
