# A corner, between the straight ways as long as its inside and as its outer arc.
floors:
  - {name: short, walkable: {box: [0, 0, 44, 20]}}
  - {name: corner, walkable: [{box: [0, 0, 54, 20]}, {box: [34, 0, 54, 30]}]}
  - {name: long, walkable: {box: [0, 0, 75.4, 20]}}
exits:
  - {floor: short, line: [[44, 0], [44, 20]]}
  - {floor: corner, line: [[34, 30], [54, 30]]}
  - {floor: long, line: [[75.4, 0], [75.4, 20]]}
groups:
  - {name: short, floor: short, area: {box: [0, 0, 6, 20]}, count: 500}
  - {name: corner, floor: corner, area: {box: [0, 0, 6, 20]}, count: 500}
  - {name: long, floor: long, area: {box: [0, 0, 6, 20]}, count: 500}
