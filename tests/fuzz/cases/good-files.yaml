#set groups.fans.speed={normal: [1.3, 0.2]}
#set model.name=hybrid
units: cm
file_units: m
floors: [{walkable: [plan.wkt, plan.geojson], height: {values: hill.asc}}]
exits: [&door {name: west, line: [[0, 100], [0, 300]]}, {<<: *door, name: spare, shut: 5}]
groups: [{name: fans, positions: people.csv}]
guidance: [{flow: flow.csv, groups: [fans]}]
