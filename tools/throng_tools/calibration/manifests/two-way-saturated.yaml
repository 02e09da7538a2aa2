# Two crowds at 3 per m² enter a corridor of 3.6 m from its ends, through openings of 2.5 m. Beyond
# it they leave to either side, clear of those who still wait.
time: {limit: 56}
floors:
  - walkable:
      - {box: [-17, -1.7, -8.2, 5.3]}
      - {box: [-8.2, 0.55, -8, 3.05]}
      - {box: [-8, -0.4, -4, 4]}
      - {box: [-4, 0, 4, 3.6]}
      - {box: [4, -0.4, 8, 4]}
      - {box: [8, 0.55, 8.2, 3.05]}
      - {box: [8.2, -1.7, 17, 5.3]}
exits:
  - {name: south-west, line: [[-8, -0.4], [-4, -0.4]]}
  - {name: north-west, line: [[-8, 4], [-4, 4]]}
  - {name: south-east, line: [[4, -0.4], [8, -0.4]]}
  - {name: north-east, line: [[4, 4], [8, 4]]}
groups:
  - {area: {box: [-17, -1.7, -8.2, 5.3]}, density: 3, exits: [south-east, north-east]}
  - {area: {box: [8.2, -1.7, 17, 5.3]}, density: 3, exits: [south-west, north-west]}
