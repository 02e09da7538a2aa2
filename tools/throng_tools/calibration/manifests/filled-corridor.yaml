# An evenly filled corridor. Neither end is felt from 30 to 60 m within 20 s.
time: {limit: 21}
floors: [{name: corridor, walkable: {box: [0, 0, 110, 1.8]}}]
exits: [{name: out, line: [[110, 0], [110, 1.8]]}]
groups: [{name: crowd, area: {box: [0, -10, 110, 10]}, density: 1}]
