# The 4 m corridor of the Jülich experiment bi_corr_400_b_03, with people at even intervals.
time: {limit: 600}
floors: [{walkable: {box: [-6.5, 0, 5.5, 4]}}]
exits:
  - {name: east, line: [[5.5, 0], [5.5, 4]]}
  - {name: west, line: [[-6.5, 0], [-6.5, 4]]}
sources:
  - {name: eastward, area: {box: [-5.6, 0, -5.4, 4]}, count: 240, begin: 4, end: 123, exits: [east]}
  - {name: westward, area: {box: [4.4, 0, 4.6, 4]}, count: 240, begin: 4, end: 123, exits: [west]}
output: {fps: 5}
