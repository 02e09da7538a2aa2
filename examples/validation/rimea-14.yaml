# To the exit it is about 62 m on the level, or 26 m over a bridge, of which 10 m are stairs.
floors:
  - name: ground
    walkable: [{box: [0, 0, 6, 4]}, {box: [0, 0, 2, 22]}, {box: [0, 20, 30, 22]},
               {box: [28, 0, 30, 22]}, {box: [24, 0, 30, 4]}]
  - {name: bridge, elevation: 3, walkable: {box: [6, 0, 24, 2]}}
stairs:
  - {floor: bridge, area: {box: [6, 0, 11, 2]}, bottom: [6, 1, 0], top: [11, 1, 3]}
  - {floor: bridge, area: {box: [19, 0, 24, 2]}, bottom: [24, 1, 0], top: [19, 1, 3]}
links:
  - {name: up, between: [ground, bridge], line: [[6, 0], [6, 2]]}
  - {name: down, between: [bridge, ground], line: [[24, 0], [24, 2]]}
exits: [{floor: ground, line: [[27, 0], [29, 0]]}]
groups: [{floor: ground, area: {box: [0, 0, 5, 4]}, count: 20}]
