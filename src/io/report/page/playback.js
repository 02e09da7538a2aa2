// The crowd in motion. src/io/report/playback.c has the format.

const SPEED_LIMITS = [0.15, 0.4, 0.8]; // m/s
const SPEED_COLOURS = ["#b3172b", "#e8702a", "#3b9c8c", "#1f5fa8"];
const SPEED_LEGEND = {
  colours: SPEED_COLOURS,
  labels: rangeLabels(SPEED_LIMITS, (speed) => `${speed} m/s`),
};
const BODY_RADIUS = 0.17; // m, as drawn

function numberReader(buffer) {
  const bytes = new Uint8Array(buffer);
  let at = 0;
  return () => {
    let number = bytes[at] & 127;
    for (let shift = 7; bytes[at++] > 127; shift += 7) number |= (bytes[at] & 127) << shift;
    return number;
  };
}

// Frames, each with its people's slots in order, their floors, and their places on the plan.
async function unpackFrames(playback, plan) {
  const [who, moves] = (await Promise.all([playback.who, playback.moves].map(unpack))).map(numberReader);
  const signed = (number) => (number >>> 1) ^ -(number & 1);
  const [xs, ys, floors] = [0, 0, 0].map(() => new Int32Array(playback.slots));
  const [west, south] = [playback.x - plan.origin[0], playback.y - plan.origin[1]];
  return playback.counts.map((count) => {
    const frame = { slot: new Int32Array(count), floor: new Uint16Array(count), x: new Float32Array(count), y: new Float32Array(count) };
    for (let i = 0, slot = -1; i < count; i++) {
      const word = who();
      slot += (word >>> 1) + 1;
      if (word & 1) floors[slot] = who();
      frame.slot[i] = slot;
      frame.floor[i] = floors[slot];
      frame.x[i] = west + playback.unit * (xs[slot] += signed(moves()));
      frame.y[i] = south + playback.unit * (ys[slot] += signed(moves()));
    }
    return frame;
  });
}

// The x and y of those on a floor, or on all for -1, in a list for each class of speed.
function crowdAt(frames, interval, time, floor) {
  const classes = SPEED_COLOURS.map(() => []);
  const number = Math.floor(time / interval + 1e-6);
  const now = frames[number];
  // In the last frame, people stand where they are, with the speed that brought them there.
  const next = frames[number + 1] ?? frames[number - 1] ?? now;
  const share = frames[number + 1] ? time / interval - number : 0;
  for (let i = 0, j = 0; now && i < now.slot.length; i++) {
    if (floor >= 0 && now.floor[i] !== floor) continue;
    while (next.slot[j] < now.slot[i]) j++;
    const stays = next.slot[j] === now.slot[i];
    const east = stays ? next.x[j] - now.x[i] : 0;
    const north = stays ? next.y[j] - now.y[i] : 0;
    const speed = stays ? Math.sqrt(east * east + north * north) / interval : Infinity;
    let kind = 0;
    while (speed > SPEED_LIMITS[kind]) kind++;
    classes[kind].push(now.x[i] + share * east, now.y[i] + share * north);
  }
  return classes;
}

function drawCrowd(context, view, classes) {
  const radius = Math.max(BODY_RADIUS * view.scale, 0.8);
  // The slowest last, on top.
  for (let kind = classes.length - 1; kind >= 0; kind--) {
    const places = classes[kind];
    context.fillStyle = SPEED_COLOURS[kind];
    for (let i = 0; i < places.length; i += 2) {
      const x = screenX(view, places[i]);
      const y = screenY(view, places[i + 1]);
      if (x < -radius || y < -radius || x > view.width + radius || y > view.height + radius) continue;
      if (radius < 2) {
        context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
      } else {
        context.beginPath();
        context.arc(x, y, radius, 0, 2 * Math.PI);
        context.fill();
      }
    }
  }
}
