model: {name: social-force, calibration: none}
floors: [{walkable: {box: [0, 0, 9, 9]}}]
exits: [{line: [[0, 1], [0, 3]]}]
sources:
- {area: {box: [1, 1, 3, 3]}, rate: 2, begin: 1, end: 9}
- {positions: people.csv, times: {normal: [9, 2]}}
- {positions: [[4, 4]], end: 5, model: power-law}
