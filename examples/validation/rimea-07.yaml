# Fifty adults abreast, with speeds by age. The spread within an age is our assumption.
profiles:
  - {name: age-20, speed: {normal: [1.62, 0.15]}}
  - {name: age-30, speed: {normal: [1.54, 0.15]}}
  - {name: age-40, speed: {normal: [1.48, 0.15]}}
  - {name: age-50, speed: {normal: [1.41, 0.15]}}
  - {name: age-60, speed: {normal: [1.27, 0.15]}}
  - {name: age-70, speed: {normal: [1.07, 0.15]}}
floors: [{walkable: {box: [0, 0, 30, 150]}}]
exits: [{line: [[30, 0], [30, 150]]}]
groups:
  - positions: rimea-07.csv
    profiles: {age-20: 16, age-30: 18, age-40: 18, age-50: 16, age-60: 16, age-70: 16}
