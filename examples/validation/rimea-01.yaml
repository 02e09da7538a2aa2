# One person walks 40 m.
floors: [{walkable: {box: [-1, 0, 40, 2]}}]
exits: [{line: [[40, 0], [40, 2]]}]
groups: [{positions: [[0, 1]], speed: 1.33}]
