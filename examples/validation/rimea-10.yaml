# Twelve rooms with assigned exits. The fourth on each side is nearer to the one that it must not use.
floors: [{walkable: rimea-10.wkt}]
exits:
  - {name: main, line: [[0, 5], [0, 6]]}
  - {name: side, line: [[18, 5], [18, 6]]}
groups:
  - name: main
    exits: [main]
    positions: [[1, 2.5], [2, 2.5], [4, 2.5], [5, 2.5], [7, 2.5], [8, 2.5], [10, 2.5], [11, 2.5],
                [1, 8.5], [2, 8.5], [4, 8.5], [5, 8.5], [7, 8.5], [10, 8.5], [11, 8.5]]
  - name: side
    exits: [side]
    positions: [[13, 2.5], [14, 2.5], [16, 2.5], [17, 2.5], [13, 8.5], [14, 8.5], [16, 8.5], [17, 8.5]]
