# An evenly filled corridor. From 10 to 30 s, neither end is felt in its middle.
time: {limit: 31}
floors: [{name: corridor, walkable: {box: [0, 0, 140, 1.8]}}]
exits: [{name: out, line: [[140, 0], [140, 1.8]]}]
groups: [{name: crowd, area: {box: [0, 0, 140, 1.8]}, density: 1.56}]
