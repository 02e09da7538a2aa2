# Counterflow between two rooms. People have arrived once they are 2 m into the other.
time: {limit: 900}
floors: [{walkable: [{box: [0, 0, 10, 10]}, {box: [10, 4, 20, 6]}, {box: [20, 0, 30, 10]}]}]
exits:
  - {name: east, line: [[22, 0], [22, 10]]}
  - {name: west, line: [[8, 0], [8, 10]]}
groups:
  - {name: crossing, area: {box: [0, 0, 3, 10]}, count: 100, exits: [east]}
  - {name: against, area: {box: [27, 0, 30, 10]}, count: 100, exits: [west]}
