# A hall with a gallery, to copy from. Units are metres and seconds.
version: 1
name: hall
seed: 1
time: {step: 0.1, limit: 600}
model: {name: orca, calibration: design}
routing: congestion

floors:
  - name: ground
    elevation: 0
    walkable: {box: [0, 0, 30, 20]}
    obstacles:
      - {box: [0, 15, 4, 20]}                          # a store room
      - [[14, 6], [15, 5], [16, 6], [15, 7]]           # two pillars
      - [[14, 14], [15, 13], [16, 14], [15, 15]]
  - {name: stair, elevation: 1.5, walkable: {box: [30, 9, 36, 11]}}
  - name: gallery                                      # it reaches back over the hall
    elevation: 3
    walkable: "POLYGON ((36 7, 40 7, 40 20, 20 20, 20 16, 36 16, 36 7))"

links:                                                 # each lies on the outline of both floors
  - {name: stair-foot, between: [stair, ground], line: [[30, 9], [30, 11]]}
  - {name: stair-head, between: [gallery, stair], line: [[36, 9], [36, 11]]}

zones:
  - {name: steps, floor: stair, area: {box: [30, 9, 36, 11]}, speed_factor: 0.5}

exits:
  - {name: west, floor: ground, line: [[0, 9], [0, 11]]}
  - {name: south, floor: ground, line: [[20, 0], [22, 0]]}

groups:
  - name: audience
    floor: ground
    area: {box: [5, 2, 28, 18]}
    count: 400
    speed: {normal: [1.34, 0.26], min: 0.5, max: 2.0}
    delay: {uniform: [0, 20]}
  - name: guests
    floor: gallery
    area: {box: [20, 16, 40, 20]}
    density: 1
    delay: {lognormal: [15, 5], max: 40}
    exits: [west]
  - name: stewards
    floor: ground
    positions: [[2, 2], [29, 1], [29, 19]]
    speed: 1.2
    radius: 0.18
    delay: 90

measure:
  lines: [{name: middle, floor: ground, line: [[10, 0], [10, 20]]}]
  areas: [{name: queue, floor: ground, area: {box: [0, 8, 2, 12]}}]

output: {fps: 2}
