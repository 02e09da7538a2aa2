# The bottleneck of 3 m of the Jülich run AO_300, whose people wait in a half circle at 3 per m².
time: {limit: 200}
floors:
  - name: hall
    walkable: [{box: [-8, -9.2, 10, -0.53]}, {box: [-0.6, -0.53, 2.4, 0.53]}, {box: [-4, 0.53, 6, 6]}]
exits: [{name: out, line: [[-4, 6], [6, 6]]}]
groups:
  - area: [[-7.7, -0.53], [-6.5, -4.8], [-3.4, -8], [0.9, -9.1], [5.2, -8], [8.3, -4.8], [9.5, -0.53]]
    count: 348
    urgency: hurried
