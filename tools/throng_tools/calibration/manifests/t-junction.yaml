# Two crowds at 3 per m² feed the arms of a junction of corridors of 2.4 m.
time: {limit: 66}
floors:
  - walkable:
      - {box: [-16, -2.3, -8, 4.7]}
      - {box: [-8, 0, 8, 2.4]}
      - {box: [8, -2.3, 16, 4.7]}
      - {box: [-1.2, 0, 1.2, 9]}
exits: [{name: out, line: [[-1.2, 9], [1.2, 9]]}]
groups:
  - {area: {box: [-16, -2.3, -8, 4.7]}, density: 3}
  - {area: {box: [8, -2.3, 16, 4.7]}, density: 3}
