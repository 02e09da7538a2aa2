# Three storeys of small rooms with four people each, and one stair of two flights a storey.
floors:
  - {name: ground, walkable: rimea-08-ground.wkt}
  - name: lower-stair
    elevation: 1.5
    walkable: &well [{box: [8.9, 11, 10.9, 14]}, {box: [11.1, 11, 13.1, 14]}, {box: [8.9, 13.5, 13.1, 15.5]}]
  - {name: first, elevation: 3, walkable: rimea-08-upper.wkt}
  - {name: upper-stair, elevation: 4.5, walkable: *well}
  - {name: second, elevation: 6, walkable: rimea-08-upper.wkt}
stairs:
  - {floor: lower-stair, area: &west {box: [8.9, 11, 10.9, 13.5]}, bottom: [9.9, 11, 0], top: [9.9, 13.5, 1.5]}
  - {floor: lower-stair, area: &east {box: [11.1, 11, 13.1, 13.5]}, bottom: [12.1, 13.5, 1.5], top: [12.1, 11, 3]}
  - {floor: upper-stair, area: *west, bottom: [9.9, 11, 3], top: [9.9, 13.5, 4.5]}
  - {floor: upper-stair, area: *east, bottom: [12.1, 13.5, 4.5], top: [12.1, 11, 6]}
links:
  - {between: [lower-stair, ground], line: [[8.9, 11], [10.9, 11]]}
  - {between: [first, lower-stair], line: [[11.1, 11], [13.1, 11]]}
  - {between: [upper-stair, first], line: [[8.9, 11], [10.9, 11]]}
  - {between: [second, upper-stair], line: [[11.1, 11], [13.1, 11]]}
exits: [{floor: ground, line: [[10, 0], [12, 0]]}]
groups:
  - {name: ground, floor: ground, positions: rimea-08-ground.csv}
  - {name: first, floor: first, positions: rimea-08-upper.csv}
  - {name: second, floor: second, positions: rimea-08-upper.csv}
