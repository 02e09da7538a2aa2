// The controls, and what the pointer does. The program holds the scenario; this keeps only a copy.
import { getField, getPlan, getState, getText, post } from "./engine.js";
import { Picture } from "./picture.js";

const POINT_PIXELS = 8; // between two points of a stroke
const FIELD_MILLISECONDS = 200;

const element = (id) => document.getElementById(id);
const number = (id) => Number(element(id).value);
const canvas = element("plan");
const picture = new Picture(canvas);
const history = []; // earlier lists of guidance
let plan, state, field;
let gesture = null; // {held}, {mover} or {points}
let queue = Promise.resolve();

const floor = () => plan.floors[number("floor")];
const local = (point) => point.map((value, k) => value - plan.origin[k]);
const onPlan = (point) => point.map((value, k) => Math.round(100 * (value + plan.origin[k])) / 100);
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

// One after another, so that no edit starts from a list that another is changing, and no state is
// read by a plan that is out of date.
function inTurn(work) {
  const done = queue.then(work);
  queue = done.catch(() => {});
  return done;
}

function act(work) {
  inTurn(work).then(
    () => (element("problem").textContent = ""),
    (error) => (element("problem").textContent = error.message),
  );
}

async function reload() {
  plan = await getPlan();
  element("text").value = await getText();
  element("undo").disabled = history.length === 0;
}

function editGuidance(change) {
  act(async () => {
    await post("guidance", {}, change(plan.guidance));
    history.push(plan.guidance);
    await reload();
  });
}

function isShown(guide) {
  const group = plan.groups[number("group")];
  const isFor = !group || !guide.groups || guide.groups.includes(group.name);
  return guide.stroke && guide.floor === floor().name && isFor;
}

function distanceToStroke(place, points) {
  return Math.min(
    ...points.slice(1).map((b, i) => {
      const a = points[i];
      const along = (place[0] - a[0]) * (b[0] - a[0]) + (place[1] - a[1]) * (b[1] - a[1]);
      const share = Math.min(Math.max(along / distance(a, b) ** 2 || 0, 0), 1);
      return distance(place, a.map((value, k) => value + share * (b[k] - value)));
    }),
  );
}

function erase(place) {
  const isHit = (guide) => isShown(guide) && distanceToStroke(place, guide.stroke.map(local)) < guide.width / 2;
  if (plan.guidance.some(isHit)) {
    editGuidance((guides) => guides.filter((guide) => guide !== guides.findLast(isHit)));
  }
}

function freeName(items, stem) {
  let count = 1;
  while (items.some((item) => item.name === `${stem}-${count}`)) count++;
  return `${stem}-${count}`;
}

function addStroke(points) {
  const group = plan.groups[number("group")];
  const stroke = {
    floor: floor().name,
    stroke: points.map(onPlan),
    width: number("width"),
    strength: number("strength"),
    decay: number("decay"),
    ...(group && { groups: [group.name] }),
  };
  editGuidance((guides) => [...guides, { name: freeName(guides, "stroke"), ...stroke }]);
}

function addObstacle(place) {
  act(async () => {
    const mover = { name: freeName(plan.movers, "obstacle"), floor: floor().name, path: onPlan(place) };
    await post("movers", {}, [...plan.movers, mover]);
    await reload();
  });
}

const moverPlace = (index) => state.movers.subarray(2 * index, 2 * index + 2);

canvas.onpointerdown = (event) => {
  const place = picture.placeOf(event);
  const tool = document.querySelector("[name=tool]:checked").value;
  const mover = plan.movers.findIndex(
    (item, i) => item.floor === floor().name && distance(place, moverPlace(i)) < item.radius,
  );
  canvas.setPointerCapture(event.pointerId);
  if (event.button !== 0) gesture = { held: place };
  else if (mover >= 0) gesture = { mover };
  else if (tool === "draw") gesture = { points: [place] };
  else if (tool === "erase") erase(place);
  else addObstacle(place);
};

// Moves that come while one is on its way are merged.
function drag(held, [x, y]) {
  const waits = held.next;
  held.next = { mover: held.mover, x, y };
  if (!waits) {
    act(() => {
      const query = held.next;
      held.next = null;
      return post("drag", query);
    });
  }
}

canvas.onpointermove = (event) => {
  const place = picture.placeOf(event);
  if (gesture?.held) picture.hold(gesture.held, event);
  else if (gesture?.mover >= 0) drag(gesture, place);
  else if (gesture && distance(place, gesture.points.at(-1)) * picture.scale > POINT_PIXELS) gesture.points.push(place);
};

canvas.onpointerup = () => {
  if (gesture?.points?.length > 1) addStroke(gesture.points);
  gesture = null;
};

canvas.onpointercancel = () => (gesture = null);
canvas.oncontextmenu = (event) => event.preventDefault();
canvas.onwheel = (event) => {
  event.preventDefault();
  picture.zoom(event);
};

element("play").onclick = () => act(() => post("play", { speed: state.playing ? 0 : number("speed") }));
element("speed").onchange = () => state.playing && act(() => post("play", { speed: number("speed") }));
element("skip").onclick = () => act(() => post("skip", { seconds: 1 }));
element("restart").onclick = () => act(() => post("restart").then(reload));
element("floor").onchange = () => picture.fit(floor().rings);
element("undo").onclick = () =>
  act(async () => {
    await post("guidance", {}, history.at(-1) ?? plan.guidance);
    history.pop();
    await reload();
  });

function draw() {
  picture.clear();
  picture.floor(floor());
  for (const guide of plan.guidance.filter(isShown)) picture.stroke(guide.stroke.map(local), guide.width);
  if (gesture?.points) picture.stroke(gesture.points, number("width"));
  picture.field(field);
  picture.people(state.people, number("floor"));
  plan.movers.forEach((mover, i) => {
    if (mover.floor === floor().name) picture.disc(...moverPlace(i), mover.radius, "#333c");
  });
  const ending = state.ended ? ", ended" : "";
  element("status").textContent = `${state.time.toFixed(1)} s, ${state.inside} inside${ending}`;
  element("play").textContent = state.playing ? "Pause" : "Play";
}

// With "everyone" chosen, the arrows are those of the first group that has a route.
async function refresh() {
  state = await getState(plan.movers.length);
  if (!field || performance.now() > field.time + FIELD_MILLISECONDS) {
    const group = Math.max(number("group"), plan.groups.findIndex((item) => item.routed), 0);
    field = await getField({ floor: number("floor"), group, ...picture.lattice() });
    field.time = performance.now();
  }
  draw();
}

await reload();
element("name").textContent = document.title = plan.name;
plan.floors.forEach((item, i) => element("floor").add(new Option(item.name, i)));
plan.groups.forEach((item, i) => item.routed && element("group").add(new Option(item.name, i)));
picture.fit(floor().rings);
try {
  for (;;) {
    await inTurn(refresh);
    await new Promise(requestAnimationFrame);
  }
} catch (error) {
  element("problem").textContent = `The program no longer answers (${error.message}). The text above is your guidance.`;
}
