// Draws one floor. All places are local metres, with north up.

const COLOURS = ["#1f77b4", "#d62728", "#2ca02c", "#9467bd", "#8c564b", "#e377c2", "#17becf"];
const ARROW_PIXELS = 26;

export class Picture {
  constructor(canvas) {
    this.canvas = canvas;
    this.pen = canvas.getContext("2d");
    this.centre = [0, 0];
    this.scale = 1; // pixels a metre
  }

  fit(rings) {
    const low = [Infinity, Infinity];
    const high = [-Infinity, -Infinity];
    for (const point of rings.flat()) {
      for (const k of [0, 1]) {
        low[k] = Math.min(low[k], point[k]);
        high[k] = Math.max(high[k], point[k]);
      }
    }
    this.centre = [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2];
    const { clientWidth, clientHeight } = this.canvas;
    this.scale = 0.9 * Math.min(clientWidth / (high[0] - low[0]), clientHeight / (high[1] - low[1]));
  }

  placeOf({ offsetX, offsetY }) {
    return [
      this.centre[0] + (offsetX - this.canvas.clientWidth / 2) / this.scale,
      this.centre[1] - (offsetY - this.canvas.clientHeight / 2) / this.scale,
    ];
  }

  // Moves the picture so that a place lies under the pointer.
  hold(place, event) {
    const now = this.placeOf(event);
    this.centre = this.centre.map((value, k) => value + place[k] - now[k]);
  }

  zoom(event) {
    const place = this.placeOf(event);
    this.scale = Math.min(Math.max(this.scale * Math.exp(-event.deltaY / 500), 0.1), 300);
    this.hold(place, event);
  }

  // Where to show arrows.
  lattice() {
    const pitch = ARROW_PIXELS / this.scale;
    const corner = this.placeOf({ offsetX: 0, offsetY: this.canvas.clientHeight });
    const [x, y] = corner.map((value) => (Math.floor(value / pitch) + 0.5) * pitch);
    const across = (pixels) => Math.min(Math.ceil(pixels / ARROW_PIXELS) + 1, 256);
    return { x, y, pitch, columns: across(this.canvas.clientWidth), rows: across(this.canvas.clientHeight) };
  }

  clear() {
    const ratio = window.devicePixelRatio;
    this.canvas.width = this.canvas.clientWidth * ratio;
    this.canvas.height = this.canvas.clientHeight * ratio;
    this.pen.translate(this.canvas.width / 2, this.canvas.height / 2);
    this.pen.scale(this.scale * ratio, -this.scale * ratio);
    this.pen.translate(-this.centre[0], -this.centre[1]);
    this.pen.lineCap = this.pen.lineJoin = "round";
  }

  lines(lines, colour, width, closed = false) {
    this.pen.beginPath();
    for (const line of lines) {
      line.forEach((point, i) => (i ? this.pen.lineTo(...point) : this.pen.moveTo(...point)));
      if (closed) this.pen.lineTo(...line[0]);
    }
    this.pen.strokeStyle = colour;
    this.pen.lineWidth = width;
    this.pen.stroke();
  }

  floor({ rings, exits, links }) {
    this.lines(rings, "#555", 2 / this.scale, true);
    this.pen.fillStyle = "white";
    this.pen.fill("evenodd");
    this.lines(exits.flat(), "limegreen", 4 / this.scale, true);
    this.lines(links.flat(), "darkorange", 4 / this.scale);
  }

  stroke(points, width) {
    this.lines([points], "#ffb30040", width);
  }

  // Routes in grey, and in brown where there is guidance.
  field({ x, y, pitch, columns, values }) {
    const arrows = [[], []];
    for (let i = 0; i < values.length / 4; i++) {
      const [dx, dy, gx, gy] = values.subarray(4 * i, 4 * i + 4);
      const middle = [x + (i % columns) * pitch, y + Math.floor(i / columns) * pitch];
      const at = (ahead, left) => [
        middle[0] + pitch * (ahead * dx - left * dy),
        middle[1] + pitch * (ahead * dy + left * dx),
      ];
      if (dx || dy) {
        arrows[gx || gy ? 1 : 0].push([at(-0.3, 0), at(0.3, 0)], [at(0.1, 0.12), at(0.3, 0), at(0.1, -0.12)]);
      }
    }
    this.lines(arrows[0], "#aaa", 1 / this.scale);
    this.lines(arrows[1], "#a66300", 1.3 / this.scale);
  }

  disc(x, y, radius, colour) {
    this.pen.beginPath();
    this.pen.arc(x, y, Math.max(radius, 1 / this.scale), 0, 2 * Math.PI);
    this.pen.fillStyle = colour;
    this.pen.fill();
  }

  people(people, floor) {
    for (let i = 0; i < people.length; i += 5) {
      if (people[i + 3] === floor) {
        this.disc(people[i], people[i + 1], people[i + 2], COLOURS[people[i + 4] % COLOURS.length]);
      }
    }
  }
}
