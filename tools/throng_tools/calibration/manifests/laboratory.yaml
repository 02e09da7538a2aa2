# The experiments behind `calibration: laboratory`. Those whose people were told to hurry have the
# urgency `hurried`, and those whose people were told not to have `calm`. A figure without
# `measured` comes from its recording. docs/calibration.md says where to find the recordings.
version: 1
seeds: 5
set: {model.calibration: laboratory}
parameters:
  pace.standstill: {start: 0.17, min: 0.05, max: 0.3}
  pace.time_gap: {start: 0.8, min: 0.5, max: 1.2}
  pace.time_gap_down: {start: 0.8, min: 0.5, max: 1.2}
  pace.briskness: {start: 0.35, min: 0, max: 1}
  pace.calm_lag: {start: 0.2, min: 0, max: 1}
experiments:
  - name: Corridor of 1.8 m, entrance of 1 m
    use: fit
    source: Jülich uo-100-180-180
    scenario: narrow-corridor.yaml
    recording: {file: uo-100-180-180.txt, frame_rate: 16, unit: cm}
    measures:
      - {flow: [[0, -1], [1.8, -1]]}
      - {density: [0, -2, 1.8, 0], between: [15, 50]}
      - {speed: [0, -2, 1.8, 0], between: [15, 50]}
  - name: Corridor of 1.8 m, open
    use: fit
    source: Jülich uo-180-180-180
    scenario: narrow-corridor.yaml
    recording: {file: uo-180-180-180.txt, frame_rate: 16, unit: cm}
    measures:
      - {flow: [[0, -1], [1.8, -1]]}
      - {density: [0, -2, 1.8, 0], between: [25, 78]}
      - {speed: [0, -2, 1.8, 0], between: [25, 78]}
  - name: Corridor of 1.8 m, exit of 1.2 m
    use: test
    source: Jülich uo-180-180-120
    scenario: narrow-corridor.yaml
    set: {floors.corridor.obstacles: [{box: [0, -4.2, 0.3, -4]}, {box: [1.5, -4.2, 1.8, -4]}]}
    recording: {file: uo-180-180-120.txt, frame_rate: 16, unit: cm}
    measures:
      - {flow: [[0, -1], [1.8, -1]]}
      - {density: [0, -2, 1.8, 0], between: [25, 70]}
      - {speed: [0, -2, 1.8, 0], between: [25, 70]}
  - name: Corridor of 1.8 m, exit of 0.7 m
    use: fit
    source: Jülich uo-180-180-070
    scenario: narrow-corridor.yaml
    set: {floors.corridor.obstacles: [{box: [0, -4.2, 0.55, -4]}, {box: [1.25, -4.2, 1.8, -4]}]}
    recording: {file: uo-180-180-070.txt, frame_rate: 16, unit: cm}
    measures:
      - {flow: [[0, -1], [1.8, -1]]}
      - {density: [0, -2, 1.8, 0], between: [35, 90]}
      - {speed: [0, -2, 1.8, 0], between: [35, 90]}
  - name: Corridor of 3 m, exit of 2 m
    use: test
    source: Jülich
    scenario: wide-corridor.yaml
    measures:
      - {density: [0, -2, 3, 0], between: [30, 70], measured: 2.38}
      - {speed: [0, -2, 3, 0], between: [30, 70], measured: 0.55}
  - name: Corridor of 3 m, exit of 1.2 m
    use: fit
    source: Jülich
    scenario: wide-corridor.yaml
    set: {floors.corridor.obstacles: [{box: [0, -4.2, 0.9, -4]}, {box: [2.1, -4.2, 3, -4]}]}
    measures:
      - {density: [0, -2, 3, 0], between: [30, 70], measured: 2.79}
      - {speed: [0, -2, 3, 0], between: [30, 70], measured: 0.33}
  - name: Corridor of 3 m at 0.66 per m²
    use: fit
    source: Jülich
    scenario: filled-corridor.yaml
    set:
      floors.corridor.walkable: {box: [0, 0, 110, 3]}
      exits.out.line: [[110, 0], [110, 3]]
      groups.crowd.density: 0.66
    measures: [{speed: [30, 0, 60, 3], between: [8, 20], measured: 1.45}]
  - name: Corridor of 3 m at 1.19 per m²
    use: test
    source: Jülich
    scenario: filled-corridor.yaml
    set:
      floors.corridor.walkable: {box: [0, 0, 110, 3]}
      exits.out.line: [[110, 0], [110, 3]]
      groups.crowd.density: 1.19
    measures: [{speed: [30, 0, 45, 3], between: [8, 20], measured: 1.2}]
  - name: Corridor of 3 m at 1.47 per m²
    use: fit
    source: Jülich
    scenario: filled-corridor.yaml
    set:
      floors.corridor.walkable: {box: [0, 0, 110, 3]}
      exits.out.line: [[110, 0], [110, 3]]
      groups.crowd.density: 1.47
    measures: [{speed: [30, 0, 45, 3], between: [8, 20], measured: 1.16}]
  - name: Ring of 1.8 m, calm, at 1.18 per m²
    use: fit
    source: Jülich
    scenario: filled-corridor.yaml
    set: {groups.crowd.density: 1.18, groups.crowd.urgency: calm}
    measures: [{speed: [30, 0, 60, 1.8], between: [8, 20], measured: 0.78}]
  - name: Ring of 1.8 m, calm, at 2.42 per m²
    use: test
    source: Jülich
    scenario: filled-corridor.yaml
    set: {groups.crowd.density: 2.42, groups.crowd.urgency: calm, time.limit: 61}
    measures: [{speed: [30, 0, 45, 1.8], between: [30, 60], measured: 0.36}]
  - name: Ring of 1.8 m, calm, at 3.98 per m²
    use: fit
    source: Jülich
    scenario: filled-corridor.yaml
    set: {groups.crowd.density: 3.98, groups.crowd.urgency: calm, time.limit: 61}
    measures: [{speed: [30, 0, 45, 1.8], between: [30, 60], measured: 0.11}]
  - name: T-junction of 2.4 m
    use: test
    source: Jülich
    scenario: t-junction.yaml
    measures:
      - {name: density in an arm, density: [-4.2, 0, -2.2, 2.4], between: [25, 65], measured: 2.88}
      - {name: speed in an arm, speed: [-4.2, 0, -2.2, 2.4], between: [25, 65], measured: 0.32}
      - {name: density after the merge, density: [-1.2, 3.4, 1.2, 5.4], between: [25, 65], measured: 2.35}
      - {name: speed after the merge, speed: [-1.2, 3.4, 1.2, 5.4], between: [25, 65], measured: 0.71}
  - name: Two-way corridor of 4 m
    use: fit
    source: Jülich bi_corr_400_b_03
    scenario: two-way-recorded.yaml
    recording: {file: bi_corr_400_b_03.txt}
    measures:
      - {density: [-2, 0, 2, 4], between: [20, 115]}
      - {speed: [-2, 0, 2, 4], between: [20, 115]}
  - name: Two-way corridor of 3.6 m
    use: test
    source: Jülich
    scenario: two-way-free.yaml
    measures:
      - {density: [-2, 0, 2, 3.6], between: [20, 60], measured: 0.99}
      - {speed: [-2, 0, 2, 3.6], between: [20, 60], measured: 1.18}
  - name: Two-way corridor of 3.6 m, saturated
    use: fit
    source: Jülich
    scenario: two-way-saturated.yaml
    measures:
      - {density: [-1, 0, 1, 3.6], between: [20, 55], measured: 2.56}
      - {speed: [-1, 0, 1, 3.6], between: [20, 55], measured: 0.52}
  - name: Bottleneck of 0.5 m, hurried
    use: fit
    source: Jülich 040_c_56_h-
    scenario: narrow-bottleneck.yaml
    recording: {file: 040_c_56_h-.txt, people: {urgency: hurried}}
    measures:
      - {flow: [[-0.4, 0], [0.4, 0]]}
      - {name: density before it, density: [-1, 0.2, 1, 2.2], between: [10, 40]}
  - name: Bottleneck of 3 m, hurried
    use: fit
    source: Jülich AO_300
    scenario: wide-bottleneck.yaml
    recording: {file: ao-300.txt, unit: m, people: {urgency: hurried}}
    measures:
      - {flow: [[-0.6, 0], [2.4, 0]]}
      - {name: density before it, density: [-0.1, -2.53, 1.9, -0.53], between: [10, 40]}
      - {name: density inside, density: [-0.6, -0.53, 2.4, 0.53], between: [10, 40]}
      - {name: speed inside, speed: [-0.6, -0.53, 2.4, 0.53], between: [10, 40]}
  - name: Door of 0.8 m
    use: test
    source: Seyfried, Kretz, Nagai and Jülich
    scenario: door.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -0.4, 0.4, 0.4]}, {box: [0.4, -5, 4, 5]}]
      groups.crowd.area: {box: [-3.6, -5, -0.3, 5]}
    measures: [{flow: out, measured: [1.29, 1.74]}]
  - name: Door of 1 m
    use: fit
    source: Seyfried, Kretz, Nagai and Jülich
    scenario: door.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -0.5, 0.4, 0.5]}, {box: [0.4, -5, 4, 5]}]
      groups.crowd.area: {box: [-4.0, -5, -0.3, 5]}
    measures: [{flow: out, measured: [1.71, 2.02]}]
  - name: Door of 1.2 m
    use: test
    source: Seyfried, Kretz, Nagai and Jülich
    scenario: door.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -0.6, 0.4, 0.6]}, {box: [0.4, -5, 4, 5]}]
      groups.crowd.area: {box: [-4.3, -5, -0.3, 5]}
    measures: [{flow: out, measured: [2.31, 2.58]}]
  - name: Door of 1.6 m
    use: test
    source: Seyfried, Kretz, Nagai and Jülich
    scenario: door.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -0.8, 0.4, 0.8]}, {box: [0.4, -5, 4, 5]}]
      groups.crowd.area: {box: [-5.0, -5, -0.3, 5]}
    measures: [{flow: out, measured: [2.84, 3.26]}]
  - name: Door of 2 m
    use: fit
    source: Seyfried, Kretz, Nagai and Jülich
    scenario: door.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -1, 0.4, 1]}, {box: [0.4, -5, 4, 5]}]
      groups.crowd.area: {box: [-5.6, -5, -0.3, 5]}
    measures: [{flow: out, measured: [3.55, 3.87]}]
  - name: Door of 2.5 m
    use: fit
    source: Seyfried, Kretz, Nagai and Jülich
    scenario: door.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -1.25, 0.4, 1.25]}, {box: [0.4, -5, 4, 5]}]
      groups.crowd.area: {box: [-6.5, -5, -0.3, 5]}
    measures: [{flow: out, measured: 5.12}]
  - name: Bottleneck of 4.4 m, hurried
    use: test
    source: Jülich
    scenario: wide-bottleneck.yaml
    set:
      floors.hall.walkable: [{box: [-8, -9.2, 10, -0.53]}, {box: [-1.3, -0.53, 3.1, 0.53]}, {box: [-4, 0.53, 6, 6]}]
    measures: [{flow: out, measured: 9.53}]
  - name: Exit of 1 m
    use: fit
    source: Seyfried, Kretz, Nagai and Jülich
    scenario: exit.yaml
    set: {exits.out.line: [[0, -0.5], [0, 0.5]], groups.crowd.area: {box: [-4.0, -5, -0.3, 5]}}
    measures: [{flow: out, measured: [1.71, 2.02]}]
  - name: Exit of 2 m
    use: fit
    source: Seyfried, Kretz, Nagai and Jülich
    scenario: exit.yaml
    set: {exits.out.line: [[0, -1], [0, 1]], groups.crowd.area: {box: [-5.6, -5, -0.3, 5]}}
    measures: [{flow: out, measured: [3.55, 3.87]}]
  - name: Flight of 2 m, down
    use: fit
    source: Jülich, 1.05 per metre
    scenario: flight.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -1, 8, 1]}, {box: [8, -5, 11, 5]}]
      groups.crowd.area: {box: [-5.6, -5, -0.3, 5]}
    measures: [{flow: out, measured: 2.1}]
  - name: Stairwell of 1.3 m, two floors merging
    use: test
    source: Jülich, 1.05 per metre
    scenario: stairwell.yaml
    measures: [{flow: out, measured: 1.365}]
  - name: Stairwell of 1.3 m, as in office drills
    use: test
    source: NIST, 0.44 ± 0.19 m/s
    scenario: stairwell.yaml
    measures: [{speed: [0, -4.3, 2.8, 0], floor: lower-stair, between: [30, 80], measured: 0.44, within: 0.19}]
  - name: Pupils at a door of 0.8 m
    use: fit
    source: Jülich
    scenario: door.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -0.4, 0.4, 0.4]}, {box: [0.4, -5, 4, 5]}]
      groups.crowd.area: {box: [-3.3, -2, -0.3, 2]}
      groups.crowd.count: 46
      groups.crowd.profiles: child
    measures: [{flow: out, measured: 2.67}]
