floors:
- {name: a, walkable: [{box: [0, 0, 20, 10]}, 'SRID=25832;POLYGON ((0 10, 5 10, 0 12.5, 0 10))'],
   obstacles: [[6, 6], [7, 6], [7, 7.25]],
   height: {box: [0, 0, 20, 10], values: [[0, 0.1], [0, 0.1]]}}
- {name: b, elevation: 1, walkable: {box: [20, 4, 26, 6]}}
links: [{between: [a, b], line: [[20, 4], [20, 6]]}]
stairs: [{floor: b, bottom: [20, 5, 0.1], top: [26, 5, 3]}]
zones: [{floor: a, area: {box: [1, 1, 2, 2]}, speed_factor: 0.5}]
gates: [{floor: a, area: {box: [3, 1, 4, 2]}, period: 9, open: [1, 5]}]
smoke: [{floor: a, area: {box: [1, 1, 2, 2]}, extinction: [[0, 1], [5, 2]]}]
movers: [{floor: a, path: [[0, 9, 1], [10, 9, 9]], radius: 0.5}]
exits: [{name: top, floor: a, line: [[0, 1], [0, 2.2]]},
        {name: line, floor: b, area: {box: [25, 4, 26, 6]}}]
doors: [{floor: b, line: [[22, 4], [22, 6]], shut: [[1, 2], 5], max_flow: 1}]
waypoints: [{name: w, floor: a, point: [12, 3], radius: 2}]
groups:
- {floor: a, area: &area {box: [1, 1, 5, 5]}, density: 1, profiles: {slow: 1}, exits: {top: 0.5, line: 0.5}}
- {floor: a, positions: [[8, 8.1]], goal: [[0, 2, 8], [9, 3, 8]], route: [w]}
sources: [{floor: a, area: *area, count: 5, rate: 1, goal: [15, 5]}]
guidance:
- {floor: a, stroke: [[1, 1], [9, 2]], width: 3}
- {floor: a, lanes: [[1, 1], [9, 1]], area: *area}
- {floor: a, vortex: [5, 5]}
- {floor: a, uniform: [1, 2]}
measure: {lines: [{floor: a, line: [[10, 0], [10, 10]]}], areas: [{floor: a, area: *area}]}
profiles: [{name: slow, speed: {normal: [0.8, 0.2], min: 0.3}, radius: {uniform: [0.2, 0.3]}, delay: {lognormal: [5, 2]}}]
