# A crowd climbs a stair. For the way down, swap the places of its bottom and top.
floors: [{walkable: [{box: [-10, -5, 0, 5]}, {box: [0, -1, 10, 1]}]}]
stairs: [{name: flight, area: {box: [2, -1, 7, 1]}, bottom: [2, 0, 0], top: [7, 0, 3]}]
exits: [{line: [[10, -1], [10, 1]]}]
groups: [{area: {box: [-10, -5, 0, 5]}, count: 100}]
measure: {interval: 0.2, areas: [{area: {box: [2, -1, 7, 1]}}]}
