// The four maps, and their colours.

// People per m² at which the levels B to F begin, after Fruin's Pedestrian Planning and Design.
const FRUIN = {
  walkways: [0.31, 0.43, 0.72, 1.08, 2.15],
  stairs: [0.54, 0.72, 1.08, 1.54, 2.69],
  queues: [0.83, 1.08, 1.54, 3.59, 5.38],
};
// From light to dark, so that they keep their order in grey and for the colour-blind.
const LEVEL_COLOURS = ["#d5e6f4", "#a9d6cf", "#b9d468", "#f2b93b", "#e8702a", "#b3172b", "#5e0c3a"];
const HEAT_COLOURS = ["#d5e6f4", "#fbdf8a", "#f7b04a", "#e8702a", "#b3172b", "#5e0c3a"];
const TIME_COLOURS = ["#e3f0c8", "#a9dbb0", "#62bdb8", "#3592bd", "#2a5ba6", "#232a72"];

// s up to the last arrival.
const evacuationSpan = (summary) => 10 * summary.significant_time || summary.simulated_time;

function rangeLabels(limits, write) {
  const upTo = limits.map((limit) => (limit === 0 ? "none" : `≤ ${write(limit)}`));
  return [...upTo, `> ${write(limits.at(-1))}`];
}

// A value has the colour of the first limit that it does not exceed. `duration` is in s.
function mapLayers(duration, fruin = "walkways") {
  const tick = roundTime(duration / 100);
  const stride = tick * Math.max(Math.round(duration / 6 / tick), 1);
  // Level F has no end, so it is parted where congestion begins.
  const levels = FRUIN[fruin].at(-1) < 4 ? [...FRUIN[fruin], 4] : FRUIN[fruin];
  const layer = (key, title, unit, colours, limits, write) => {
    return { key, title, unit, colours, limits, write, labels: rangeLabels(limits, write) };
  };
  const time = (seconds) => clock(seconds, duration < 100 ? 1 : 0);
  const density = layer("peak_density", "Peak density", `people per m², Fruin's levels for ${fruin}`,
    LEVEL_COLOURS, levels, (value) => figure(value, 2));
  density.labels = density.labels.map((label, level) => `${"ABCDEFF"[level]} ${label.replace(".00", "")}`);
  return [
    density,
    layer("congested_time", "Time above 4 per m²", `min:s; significant above ${time(duration / 10)}`,
      HEAT_COLOURS, [0, 0.02, 0.1, 0.25, 0.5].map((share) => share * duration), time),
    layer("peak_pressure", "Crowd pressure", "1/s², where denser than 2.15 per m²",
      HEAT_COLOURS, [0, 0.02, 0.1, 0.25, 0.5], (value) => String(Number(value.toFixed(3)))),
    layer("clear_time", "Time to clear", "min:s",
      TIME_COLOURS, [1, 2, 3, 4, 5].map((number) => number * stride), (value) => clock(value, 0)),
  ];
}

function layerLegend(layer) {
  const swatch = (number) => el("i", { style: `background:${layer.colours[number]}` });
  return el("div.legend", layer.labels.map((label, number) => el("span", swatch(number), label)));
}

function fruinChoice(onChange) {
  return choice("Fruin's levels for", Object.keys(FRUIN).map((kind) => [kind, kind]), onChange);
}

// A canvas with a pixel for each cell. Cells near which nobody came stay clear.
function paintLayer(plan, grid, layer) {
  const canvas = el("canvas", { width: grid.columns, height: grid.rows });
  const image = new ImageData(grid.columns, grid.rows);
  const colours = layer.colours.map((hex) => [1, 3, 5].map((at) => parseInt(hex.substr(at, 2), 16)));
  const limits = layer.limits.map((limit) => limit / plan.units[layer.key] + 1e-3);
  const values = grid[layer.key];
  for (let cell = 0; cell < values.length; cell++) {
    if (grid.clear_time[cell] === 0) continue;
    let level = 0;
    while (values[cell] > limits[level]) level++;
    image.data.set(colours[level], 4 * cell);
    image.data[4 * cell + 3] = 255;
  }
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}
