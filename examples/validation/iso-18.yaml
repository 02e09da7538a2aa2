# One person walks 100 m through smoke.
floors: [{walkable: {box: [-1, 0, 100, 2]}}]
smoke: [{area: {box: [-1, 0, 100, 2]}, extinction: 1}]
exits: [{line: [[100, 0], [100, 2]]}]
groups: [{positions: [[0, 1]], speed: 1.25}]
