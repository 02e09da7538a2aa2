# Two crowds go down a stair of 1.3 m, which turns on its landings. They merge on the first floor.
time: {limit: 400}
floors:
  - {name: second, elevation: 7, walkable: [{box: [0, 0, 2.8, 1.5]}, {box: [0.8, 1.5, 2, 1.8]}, {box: [-3, 1.8, 6, 7]}]}
  - {name: upper-stair, elevation: 5.25, walkable: &flights [{box: [0, -3, 1.3, 0]}, {box: [0, -4.3, 2.8, -3]}, {box: [1.5, -3, 2.8, 0]}]}
  - {name: first, elevation: 3.5, walkable: [{box: [0, 0, 2.8, 1.5]}, {box: [0.8, 1.5, 2, 1.8]}, {box: [-3, 1.8, 6, 7]}]}
  - {name: lower-stair, elevation: 1.75, walkable: *flights}
  - {name: ground, walkable: {box: [0, 0, 4, 4]}}
links:
  - {between: [second, upper-stair], line: [[0, 0], [1.3, 0]]}
  - {between: [upper-stair, first], line: [[1.5, 0], [2.8, 0]]}
  - {between: [first, lower-stair], line: [[0, 0], [1.3, 0]]}
  - {between: [lower-stair, ground], line: [[1.5, 0], [2.8, 0]]}
stairs:
  - {floor: upper-stair, area: {box: [0, -3, 1.3, 0]}, bottom: [0.65, -3, 5.25], top: [0.65, 0, 7]}
  - {floor: upper-stair, area: {box: [1.5, -3, 2.8, 0]}, bottom: [2.15, 0, 3.5], top: [2.15, -3, 5.25]}
  - {floor: lower-stair, area: {box: [0, -3, 1.3, 0]}, bottom: [0.65, -3, 1.75], top: [0.65, 0, 3.5]}
  - {floor: lower-stair, area: {box: [1.5, -3, 2.8, 0]}, bottom: [2.15, 0, 0], top: [2.15, -3, 1.75]}
exits: [{name: out, floor: ground, line: [[0, 4], [4, 4]]}]
groups:
  - {name: second, floor: second, area: {box: [-3, 2, 6, 7]}, count: 70}
  - {name: first, floor: first, area: {box: [-3, 2, 6, 7]}, count: 70}
