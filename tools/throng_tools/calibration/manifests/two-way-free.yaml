# Two streams pass each other in a corridor of 3.6 m, at about 1 person per m².
time: {limit: 61}
floors: [{walkable: {box: [-10, 0, 10, 3.6]}}]
exits:
  - {name: east, line: [[10, 0], [10, 3.6]]}
  - {name: west, line: [[-10, 0], [-10, 3.6]]}
sources:
  - {area: {box: [-9.5, 0, -8.5, 3.6]}, rate: 2.1, end: 60, exits: [east]}
  - {area: {box: [8.5, 0, 9.5, 3.6]}, rate: 2.1, end: 60, exits: [west]}
