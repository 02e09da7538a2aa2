# The seats that vomitory 2 of the example stadium's lower tier serves.
time: {limit: 1800}
floors: [{walkable: stadium-block.wkt}]
zones: [{area: stadium-block-steps.wkt, speed_factor: 0.7}]
exits: [{line: [[78.0, -8.25], [78.0, -5.75]]}]
groups: [{positions: stadium-block.csv}]
