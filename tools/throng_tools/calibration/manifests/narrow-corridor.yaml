# The corridor of 1.8 m of the Jülich runs uo-*-180-*. Recordings supply the people.
time: {limit: 200}
floors:
  - name: corridor
    walkable: [{box: [-0.7, 4, 2.9, 8.5]}, {box: [0, -4.2, 1.8, 4]}, {box: [-1, -6.5, 2.8, -4.2]}]
exits: [{name: out, line: [[-1, -6.5], [2.8, -6.5]]}]
groups: [{area: {box: [-0.7, 4, 2.9, 8.5]}, count: 40}]
