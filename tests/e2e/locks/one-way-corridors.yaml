# Two one-way corridors side by side, each with its door half way along, and a hurried crowd for each.
floors:
- {name: floor-0, elevation: 0, walkable: 'POLYGON ((8.65034 9.85233, 13.65034 9.85233, 13.65034 10.52233,
    20.15034 10.52233, 20.15034 3.52233, 13.65034 3.52233, 13.65034 6.87233, 8.65034 6.87233, 8.65034
    3.52233, 0.15034 3.52233, 0.15034 10.52233, 8.65034 10.52233, 8.65034 9.85233), (8.65034 8.72233,
    8.65034 7.48233, 13.65034 7.48233, 13.65034 8.72233, 8.65034 8.72233))'}
doors:
- floor: floor-0
  line:
  - [11.15034, 6.87233]
  - [11.15034, 7.48233]
  one_way: true
- floor: floor-0
  line:
  - [11.15034, 9.85233]
  - [11.15034, 8.72233]
  one_way: true
exits:
- name: west
  floor: floor-0
  line:
  - [0.15034, 3.52233]
  - [0.15034, 10.52233]
- name: east
  floor: floor-0
  line:
  - [20.15034, 4.86233]
  - [20.15034, 5.78233]
groups:
- floor: floor-0
  area: POLYGON ((8.65034 3.52233, 8.65034 10.52233, 0.15034 10.52233, 0.15034 3.52233, 8.65034 3.52233))
  count: 146
  exits: [east]
  radius: 0.16
  urgency: hurried
- floor: floor-0
  area: POLYGON ((20.15034 3.52233, 20.15034 10.52233, 13.65034 10.52233, 13.65034 3.52233, 20.15034 3.52233))
  count: 83
  exits: [west]
  radius: 0.16
  urgency: hurried
