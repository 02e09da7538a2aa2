# A concourse feeds a narrow platform through a wide gate, and the platform has a narrow way out.
name: platform
floors:
  - walkable: [{box: [0, 0, 30, 20]}, {box: [30, 8, 38, 12]}]
doors: [{name: gate, line: [[30.5, 8], [30.5, 12]]}]
exits: [{name: train, line: [[38, 9.4], [38, 10.6]]}]
groups: [{name: fans, area: {box: [2, 2, 26, 18]}, count: 300}]
measure:
  areas: [{name: platform, area: {box: [30.5, 8, 38, 12]}}]
