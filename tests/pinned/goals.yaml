# People with goals of their own, who find their way round the walls by a roadmap.
time: {limit: 20}
grid: {tile: 3}
floors:
  - walkable: {box: [-9, -5, 9, 5]}
    obstacles: [{box: [-3, -2, -2.5, 3]}, [[1, -1], [3, 0], [1, 2]], {box: [4, -5, 4.3, -1]}]
groups:
  - {name: walkers, positions: goals.csv, roadmap: true, speed: {uniform: [1.2, 1.6]}}
  - {name: party, positions: [[0, 4], [0.6, 4.2], [-0.5, 3.6]], goal: [-6, -3], goal_radius: 1, speed: 1.2}
