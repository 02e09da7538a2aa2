# The 0.5 m bottleneck of the Jülich experiment 040_c_56_h-, with people at random places.
time: {limit: 600}
floors:
  - walkable:
      - {box: [-2.8, 0, 2.8, 6.7]}
      - [[-0.4, 0], [-0.25, -0.15], [-0.25, -1.1], [0.25, -1.1], [0.25, -0.15], [0.4, 0]]
      - {box: [-2.8, -3, 2.8, -1.1]}
exits: [{line: [[-2.8, -3], [2.8, -3]]}]
groups: [{name: crowd, area: {box: [-2.8, 0, 2.8, 6]}, count: 75}]
output: {fps: 5}
