# Each person sets off after a delay of their own.
floors: [{walkable: {box: [0, 0, 8, 5]}}]
exits: [{line: [[8, 2], [8, 3]]}]
groups: [{area: {box: [0, 0, 7, 5]}, count: 10, delay: {uniform: [10, 100]}}]
output: {fps: 10}
