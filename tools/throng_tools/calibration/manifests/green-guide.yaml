# The rates of passage behind `calibration: green-guide`. Each window is in people a second, and
# reaches from 8% below the rate up to the rate.
version: 1
seeds: 5
set: {model.calibration: green-guide}
parameters:
  # Below 0.09 m, people in a queue keep backing off from each other and never stand still.
  pace.standstill: {start: 0.09, min: 0.09, max: 0.21}
  pace.time_gap: {start: 0.452, min: 0.2, max: 0.8}
  pace.time_gap_up: {start: 0.15, min: 0.05, max: 0.65}
  pace.time_gap_down: {start: 0.335, min: 0.05, max: 0.65}
  pace.relaxation: {start: 0.95, min: 0.4, max: 1.6}
  pace.walk_on_time: {start: 4, min: 1, max: 9}
experiments:
  - name: Door of 1.1 m
    use: fit
    source: Green Guide, 82 per metre and minute
    scenario: door.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -0.55, 0.4, 0.55]}, {box: [0.4, -5, 4, 5]}]
      groups.crowd.area: {box: [-4.1, -5, -0.3, 5]}
    measures: [{flow: out, measured: [1.383, 1.503], within: 0}]
  - name: Door of 1.5 m
    use: test
    source: Green Guide, 82 per metre and minute
    scenario: door.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -0.75, 0.4, 0.75]}, {box: [0.4, -5, 4, 5]}]
      groups.crowd.area: {box: [-4.8, -5, -0.3, 5]}
    measures: [{flow: out, measured: [1.886, 2.05], within: 0}]
  - name: Door of 2 m
    use: fit
    source: Green Guide, 82 per metre and minute
    scenario: door.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -1, 0.4, 1]}, {box: [0.4, -5, 4, 5]}]
      groups.crowd.area: {box: [-5.6, -5, -0.3, 5]}
    measures: [{flow: out, measured: [2.515, 2.733], within: 0}]
  - name: Door of 3 m
    use: test
    source: Green Guide, 82 per metre and minute
    scenario: door.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -1.5, 0.4, 1.5]}, {box: [0.4, -5, 4, 5]}]
      groups.crowd.area: {box: [-7.3, -5, -0.3, 5]}
    measures: [{flow: out, measured: [3.772, 4.1], within: 0}]
  - name: Door of 5 m
    use: fit
    source: Green Guide, 82 per metre and minute
    scenario: door.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -2.5, 0.4, 2.5]}, {box: [0.4, -5, 4, 5]}]
      groups.crowd.area: {box: [-10.6, -5, -0.3, 5]}
    measures: [{flow: out, measured: [6.287, 6.833], within: 0}]
  - name: Exit of 1.1 m
    use: fit
    source: Green Guide, 82 per metre and minute
    scenario: exit.yaml
    set: {exits.out.line: [[0, -0.55], [0, 0.55]], groups.crowd.area: {box: [-4.1, -5, -0.3, 5]}}
    measures: [{flow: out, measured: [1.383, 1.503], within: 0}]
  - name: Exit of 1.5 m
    use: test
    source: Green Guide, 82 per metre and minute
    scenario: exit.yaml
    set: {exits.out.line: [[0, -0.75], [0, 0.75]], groups.crowd.area: {box: [-4.8, -5, -0.3, 5]}}
    measures: [{flow: out, measured: [1.886, 2.05], within: 0}]
  - name: Exit of 2 m
    use: fit
    source: Green Guide, 82 per metre and minute
    scenario: exit.yaml
    set: {exits.out.line: [[0, -1], [0, 1]], groups.crowd.area: {box: [-5.6, -5, -0.3, 5]}}
    measures: [{flow: out, measured: [2.515, 2.733], within: 0}]
  - name: Exit of 3 m
    use: test
    source: Green Guide, 82 per metre and minute
    scenario: exit.yaml
    set: {exits.out.line: [[0, -1.5], [0, 1.5]], groups.crowd.area: {box: [-7.3, -5, -0.3, 5]}}
    measures: [{flow: out, measured: [3.772, 4.1], within: 0}]
  - name: Exit of 5 m
    use: fit
    source: Green Guide, 82 per metre and minute
    scenario: exit.yaml
    set: {exits.out.line: [[0, -2.5], [0, 2.5]], groups.crowd.area: {box: [-10.6, -5, -0.3, 5]}}
    measures: [{flow: out, measured: [6.287, 6.833], within: 0}]
  - name: Passage of 1.1 m
    use: fit
    source: Green Guide, 82 per metre and minute
    scenario: door.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -0.55, 8, 0.55]}, {box: [8, -5, 11, 5]}]
      exits.out.line: [[11, -5], [11, 5]]
      groups.crowd.area: {box: [-4.1, -5, -0.3, 5]}
    measures: [{flow: out, measured: [1.383, 1.503], within: 0}]
  - name: Passage of 1.5 m
    use: test
    source: Green Guide, 82 per metre and minute
    scenario: door.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -0.75, 8, 0.75]}, {box: [8, -5, 11, 5]}]
      exits.out.line: [[11, -5], [11, 5]]
      groups.crowd.area: {box: [-4.8, -5, -0.3, 5]}
    measures: [{flow: out, measured: [1.886, 2.05], within: 0}]
  - name: Passage of 2 m
    use: fit
    source: Green Guide, 82 per metre and minute
    scenario: door.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -1, 8, 1]}, {box: [8, -5, 11, 5]}]
      exits.out.line: [[11, -5], [11, 5]]
      groups.crowd.area: {box: [-5.6, -5, -0.3, 5]}
    measures: [{flow: out, measured: [2.515, 2.733], within: 0}]
  - name: Passage of 3 m
    use: test
    source: Green Guide, 82 per metre and minute
    scenario: door.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -1.5, 8, 1.5]}, {box: [8, -5, 11, 5]}]
      exits.out.line: [[11, -5], [11, 5]]
      groups.crowd.area: {box: [-7.3, -5, -0.3, 5]}
    measures: [{flow: out, measured: [3.772, 4.1], within: 0}]
  - name: Passage of 5 m
    use: fit
    source: Green Guide, 82 per metre and minute
    scenario: door.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -2.5, 8, 2.5]}, {box: [8, -5, 11, 5]}]
      exits.out.line: [[11, -5], [11, 5]]
      groups.crowd.area: {box: [-10.6, -5, -0.3, 5]}
    measures: [{flow: out, measured: [6.287, 6.833], within: 0}]
  - name: Flight of 1.1 m, down
    use: fit
    source: Green Guide, 66 per metre and minute
    scenario: flight.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -0.55, 8, 0.55]}, {box: [8, -5, 11, 5]}]
      groups.crowd.area: {box: [-4.1, -5, -0.3, 5]}
    measures: [{flow: out, measured: [1.113, 1.21], within: 0}]
  - name: Flight of 1.5 m, down
    use: test
    source: Green Guide, 66 per metre and minute
    scenario: flight.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -0.75, 8, 0.75]}, {box: [8, -5, 11, 5]}]
      groups.crowd.area: {box: [-4.8, -5, -0.3, 5]}
    measures: [{flow: out, measured: [1.518, 1.65], within: 0}]
  - name: Flight of 2 m, down
    use: fit
    source: Green Guide, 66 per metre and minute
    scenario: flight.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -1, 8, 1]}, {box: [8, -5, 11, 5]}]
      groups.crowd.area: {box: [-5.6, -5, -0.3, 5]}
    measures: [{flow: out, measured: [2.024, 2.2], within: 0}]
  - name: Flight of 3 m, down
    use: test
    source: Green Guide, 66 per metre and minute
    scenario: flight.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -1.5, 8, 1.5]}, {box: [8, -5, 11, 5]}]
      groups.crowd.area: {box: [-7.3, -5, -0.3, 5]}
    measures: [{flow: out, measured: [3.036, 3.3], within: 0}]
  - name: Flight of 5 m, down
    use: fit
    source: Green Guide, 66 per metre and minute
    scenario: flight.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -2.5, 8, 2.5]}, {box: [8, -5, 11, 5]}]
      groups.crowd.area: {box: [-10.6, -5, -0.3, 5]}
    measures: [{flow: out, measured: [5.06, 5.5], within: 0}]
  - name: Flight of 1.1 m, up
    use: fit
    source: Green Guide, 66 per metre and minute
    scenario: flight.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -0.55, 8, 0.55]}, {box: [8, -5, 11, 5]}]
      groups.crowd.area: {box: [-4.1, -5, -0.3, 5]}
      stairs.flight.bottom: [0, 0, 0]
      stairs.flight.top: [8, 0, 4.5]
    measures: [{flow: out, measured: [1.113, 1.21], within: 0}]
  - name: Flight of 1.5 m, up
    use: test
    source: Green Guide, 66 per metre and minute
    scenario: flight.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -0.75, 8, 0.75]}, {box: [8, -5, 11, 5]}]
      groups.crowd.area: {box: [-4.8, -5, -0.3, 5]}
      stairs.flight.bottom: [0, 0, 0]
      stairs.flight.top: [8, 0, 4.5]
    measures: [{flow: out, measured: [1.518, 1.65], within: 0}]
  - name: Flight of 2 m, up
    use: fit
    source: Green Guide, 66 per metre and minute
    scenario: flight.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -1, 8, 1]}, {box: [8, -5, 11, 5]}]
      groups.crowd.area: {box: [-5.6, -5, -0.3, 5]}
      stairs.flight.bottom: [0, 0, 0]
      stairs.flight.top: [8, 0, 4.5]
    measures: [{flow: out, measured: [2.024, 2.2], within: 0}]
  - name: Flight of 3 m, up
    use: test
    source: Green Guide, 66 per metre and minute
    scenario: flight.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -1.5, 8, 1.5]}, {box: [8, -5, 11, 5]}]
      groups.crowd.area: {box: [-7.3, -5, -0.3, 5]}
      stairs.flight.bottom: [0, 0, 0]
      stairs.flight.top: [8, 0, 4.5]
    measures: [{flow: out, measured: [3.036, 3.3], within: 0}]
  - name: Flight of 5 m, up
    use: fit
    source: Green Guide, 66 per metre and minute
    scenario: flight.yaml
    set:
      floors.rooms.walkable: [{box: [-16, -5, 0, 5]}, {box: [0, -2.5, 8, 2.5]}, {box: [8, -5, 11, 5]}]
      groups.crowd.area: {box: [-10.6, -5, -0.3, 5]}
      stairs.flight.bottom: [0, 0, 0]
      stairs.flight.top: [8, 0, 4.5]
    measures: [{flow: out, measured: [5.06, 5.5], within: 0}]
