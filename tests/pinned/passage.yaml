# Two files meet in a passage that is too narrow for two, so people turn their shoulders. It is
# drawn in millimetres and far from the origin, as a surveyed plan is.
units: mm
time: {limit: 25}
grid: {tile: 2}
floors:
  - walkable:
      - {box: [500000, 800000, 502000, 803000]}
      - "POLYGON ((502000 801250, 507000 801250, 507000 801750, 502000 801750, 502000 801250))"
      - {box: [507000, 800000, 509000, 803000]}
exits:
  - {name: west, line: [[500000, 800000], [500000, 803000]]}
  - {name: east, line: [[509000, 800000], [509000, 803000]]}
groups:
  - {positions: [[501500, 801500], [501000, 801000], [500800, 802000]], exits: [east], speed: 1.3}
  - {positions: [[507500, 801450], [508000, 802100], [508300, 801000]], exits: [west], speed: 1.2}
