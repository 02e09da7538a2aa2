floors: [{walkable: {box: [0, 0, 6000, 4000]}}]
exits: [{line: [[0, 1000], [0, 1900]]}]
groups: [{positions: [[500, 500], [1200, 500]]}]
