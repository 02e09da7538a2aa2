# The handbook figures behind `calibration: design`. Flows are in people a second.
version: 1
seeds: 3
set: {model.calibration: design}
parameters:
  pace.standstill: {start: 0.15, min: 0.05, max: 0.3}
  pace.time_gap: {start: 0.6, min: 0.3, max: 1.1}
  pace.time_gap_up: {start: 0.4, min: 0.1, max: 1.1}
  pace.time_gap_down: {start: 0.4, min: 0.1, max: 1.1}
experiments:
  - name: Door of 1 m
    use: fit
    source: Guidelines, 1 to 1.33 per metre
    scenario: door.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -0.5, 0.4, 0.5]}, {box: [0.4, -5, 4, 5]}]
      groups.crowd.area: {box: [-4.0, -5, -0.3, 5]}
    measures: [{flow: out, measured: [1, 1.33], within: 0}]
  - name: Door of 2 m
    use: test
    source: Guidelines, 1 to 1.33 per metre
    scenario: door.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -1, 0.4, 1]}, {box: [0.4, -5, 4, 5]}]
      groups.crowd.area: {box: [-5.6, -5, -0.3, 5]}
    measures: [{flow: out, measured: [2, 2.66], within: 0}]
  - name: Door of 3 m
    use: fit
    source: Guidelines, 1 to 1.33 per metre
    scenario: door.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -1.5, 0.4, 1.5]}, {box: [0.4, -5, 4, 5]}]
      groups.crowd.area: {box: [-7.3, -5, -0.3, 5]}
    measures: [{flow: out, measured: [3, 3.99], within: 0}]
  - name: Door of 5 m
    use: test
    source: Guidelines, 1 to 1.33 per metre
    scenario: door.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -2.5, 0.4, 2.5]}, {box: [0.4, -5, 4, 5]}]
      groups.crowd.area: {box: [-10.6, -5, -0.3, 5]}
    measures: [{flow: out, measured: [5, 6.65], within: 0}]
  - name: Exit of 1 m
    use: fit
    source: Guidelines, 1 to 1.33 per metre
    scenario: exit.yaml
    set: {exits.out.line: [[0, -0.5], [0, 0.5]], groups.crowd.area: {box: [-4.0, -5, -0.3, 5]}}
    measures: [{flow: out, measured: [1, 1.33], within: 0}]
  - name: Exit of 2 m
    use: test
    source: Guidelines, 1 to 1.33 per metre
    scenario: exit.yaml
    set: {exits.out.line: [[0, -1], [0, 1]], groups.crowd.area: {box: [-5.6, -5, -0.3, 5]}}
    measures: [{flow: out, measured: [2, 2.66], within: 0}]
  - name: Exit of 3 m
    use: fit
    source: Guidelines, 1 to 1.33 per metre
    scenario: exit.yaml
    set: {exits.out.line: [[0, -1.5], [0, 1.5]], groups.crowd.area: {box: [-7.3, -5, -0.3, 5]}}
    measures: [{flow: out, measured: [3, 3.99], within: 0}]
  - name: Corridor of 4 m at 0.5 per m²
    use: test
    source: Weidmann
    scenario: filled-corridor.yaml
    set:
      floors.corridor.walkable: {box: [0, 0, 110, 4]}
      exits.out.line: [[110, 0], [110, 4]]
      groups.crowd.density: 0.5
    measures: [{speed: [30, 0, 60, 4], between: [8, 20], measured: 1.3, within: 0.15}]
  - name: Corridor of 4 m at 1 per m²
    use: fit
    source: Weidmann
    scenario: filled-corridor.yaml
    set:
      floors.corridor.walkable: {box: [0, 0, 110, 4]}
      exits.out.line: [[110, 0], [110, 4]]
      groups.crowd.density: 1
    measures: [{speed: [30, 0, 45, 4], between: [8, 20], measured: 1.06, within: 0.15}]
  - name: Corridor of 4 m at 1.5 per m²
    use: test
    source: Weidmann
    scenario: filled-corridor.yaml
    set:
      floors.corridor.walkable: {box: [0, 0, 110, 4]}
      exits.out.line: [[110, 0], [110, 4]]
      groups.crowd.density: 1.5
    measures: [{speed: [30, 0, 45, 4], between: [8, 20], measured: 0.81, within: 0.15}]
  - name: Corridor of 4 m at 2 per m²
    use: fit
    source: Weidmann
    scenario: filled-corridor.yaml
    set:
      floors.corridor.walkable: {box: [0, 0, 110, 4]}
      exits.out.line: [[110, 0], [110, 4]]
      groups.crowd.density: 2
    measures: [{speed: [30, 0, 45, 4], between: [8, 20], measured: 0.61, within: 0.15}]
  - name: Corridor of 4 m at 3 per m²
    use: fit
    source: Weidmann
    scenario: filled-corridor.yaml
    set:
      floors.corridor.walkable: {box: [0, 0, 110, 4]}
      exits.out.line: [[110, 0], [110, 4]]
      groups.crowd.density: 3
    measures: [{speed: [30, 0, 45, 4], between: [8, 20], measured: 0.33, within: 0.15}]
  - name: Corridor of 4 m at 4 per m²
    use: test
    source: Weidmann
    scenario: filled-corridor.yaml
    set:
      floors.corridor.walkable: {box: [0, 0, 110, 4]}
      exits.out.line: [[110, 0], [110, 4]]
      groups.crowd.density: 4
    measures: [{speed: [30, 0, 45, 4], between: [8, 20], measured: 0.16, within: 0.15}]
  - name: Single file at 1.3 per metre
    use: fit
    source: RiMEA 16
    scenario: single-file.yaml
    measures: [{speed: [10, 0, 30, 0.5], between: [10, 25], measured: [0.19, 0.61], within: 0}]
  - name: Flight of 2 m, down
    use: fit
    source: Our assumption, 0.8 to 1.05 per metre
    scenario: flight.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -1, 8, 1]}, {box: [8, -5, 11, 5]}]
      groups.crowd.area: {box: [-5.6, -5, -0.3, 5]}
    measures: [{flow: out, measured: [1.6, 2.1], within: 0}]
  - name: Flight of 2 m, up
    use: fit
    source: Our assumption, 0.7 to 0.95 per metre
    scenario: flight.yaml
    set: {stairs.flight.bottom: [0, 0, 0], stairs.flight.top: [8, 0, 4.5]}
    measures: [{flow: out, measured: [1.4, 1.9], within: 0}]
  - name: Passage of 2 m
    use: test
    source: Guidelines, 1 to 1.33 per metre
    scenario: door.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -1, 8, 1]}, {box: [8, -5, 11, 5]}]
      exits.out.line: [[11, -5], [11, 5]]
      groups.crowd.area: {box: [-5.6, -5, -0.3, 5]}
    measures: [{flow: out, measured: [2, 2.66], within: 0}]
  - name: Queue in a corridor of 3 m, exit of 1.2 m
    use: fit
    source: Jülich, with a wider window since this exit passes half as many
    scenario: wide-corridor.yaml
    set: {floors.corridor.obstacles: [{box: [0, -4.2, 0.9, -4]}, {box: [2.1, -4.2, 3, -4]}]}
    measures: [{density: [0, -2, 3, 0], between: [30, 70], measured: 2.79, within: 0.9}]
