// Elements, tables and figures in words. Text only ever becomes a text node, so a name stays text.

function openPage(show) {
  const main = document.querySelector("main");
  const data = JSON.parse(document.getElementById("data").textContent);
  show(main, data).then(
    () => (document.body.dataset.state = "ready"),
    (error) => {
      document.body.dataset.state = "failed";
      main.append(el("p.warning", `This browser cannot show all of the report: ${error}`));
    },
  );
}

function fill(node, parts) {
  for (const part of parts.flat(Infinity)) {
    if (part instanceof Node || typeof part === "string") {
      node.append(part);
    } else if (part) {
      for (const [key, value] of Object.entries(part)) {
        if (key.startsWith("on")) node.addEventListener(key.slice(2), value);
        else node.setAttribute(key, value);
      }
    }
  }
  return node;
}

// el("p.note", {id: "x"}, "text", child): parts are text, nodes, attributes, or nothing.
function el(kind, ...parts) {
  const [tag, ...classes] = kind.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes);
  return fill(node, parts);
}

function svg(tag, ...parts) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), parts);
}

function section(id, title, ...parts) {
  return el("section", { id }, el("h2", title), parts);
}

function contents(main) {
  const links = [...main.querySelectorAll("section > h2")].map((heading) =>
    el("a", { href: `#${heading.parentNode.id}` }, heading.textContent),
  );
  return el("nav", links);
}

function card(label, value, note, tone = "") {
  return el(`div.card${tone}`, el("div.label", label), el("div.value", value), el("div.note", note));
}

function choice(label, options, onChange) {
  const select = el(
    "select",
    { "aria-label": label, onchange: () => onChange(select.value) },
    options.map(([value, text]) => el("option", { value }, text)),
  );
  return { select, node: el("label", label, select) };
}

const NONE = "–";
const isKnown = (value) => value !== null && value !== undefined;

// Made once: toLocaleString makes one for each call, which a stadium's tables would feel.
const FORMATS = [0, 1, 2].map(
  (digits) => new Intl.NumberFormat("en", { minimumFractionDigits: digits, maximumFractionDigits: digits }),
);
const figure = (value, decimals = 0) => (isKnown(value) ? FORMATS[decimals].format(value) : NONE);

function counted(count, one, several) {
  return `${figure(count)} ${count === 1 ? one : several}`;
}

const people = (count) => counted(count, "person", "people");

function minutesAndSeconds(time, decimals) {
  const rounded = Number(time.toFixed(decimals));
  return [Math.floor(rounded / 60), (rounded % 60).toFixed(decimals)];
}

// "7:33.5"
function clock(time, decimals = 1) {
  if (!isKnown(time)) return NONE;
  if (time < 0) return `−${clock(-time, decimals)}`;
  const [minutes, seconds] = minutesAndSeconds(time, decimals);
  return `${minutes}:${seconds.padStart(decimals ? 3 + decimals : 2, "0")}`;
}

// "7 min 33.5 s"
function spoken(time, decimals = 1) {
  const [minutes, seconds] = minutesAndSeconds(time, decimals);
  return minutes > 0 ? `${minutes} min ${seconds} s` : `${seconds} s`;
}

function bar(share) {
  return el("span.bar", el("span", { style: `width:${100 * (share || 0)}%` }));
}

function compareValues(one, other) {
  if (typeof one === "string") return one.localeCompare(other, "en", { numeric: true });
  return (other ?? -Infinity) - (one ?? -Infinity) || 0;
}

const FOLDED_ROWS = 12;

// A column has a `title`, a row's `value` to sort by, and how to `show` that; without, it is text.
function table(id, columns, rows) {
  const body = el("tbody");
  const tag = (name, column) => (column.show ? `${name}.number` : name);
  const draw = () => {
    const cells = (row) =>
      columns.map((column) => {
        const value = column.value(row);
        return el(tag("td", column), column.show ? column.show(value, row) : value);
      });
    body.replaceChildren();
    for (const row of rows) body.append(el("tr", cells(row)));
  };
  const sortBy = (column) => () => {
    rows = [...rows].sort((one, other) => compareValues(column.value(one), column.value(other)));
    draw();
  };
  const head = columns.map((column) =>
    el(tag("th", column), column.title && el("button", { onclick: sortBy(column) }, column.title)),
  );
  draw();
  const frame = el("div.table", el("table", { id }, el("thead", el("tr", head)), body));
  if (rows.length > FOLDED_ROWS + 2) {
    const unfold = () => frame.classList.remove("folded");
    frame.classList.add("folded");
    frame.append(el("button.more", { onclick: unfold }, `Show all ${figure(rows.length)}`));
  }
  return frame;
}

const named = (items) => Object.entries(items ?? {}).map(([name, item]) => ({ ...item, name }));
const highest = (values) => values.reduce((most, value) => Math.max(most, value ?? 0), 0);
const textColumn = (title, key) => ({ title, value: (row) => row[key] });
const timeColumn = (title, key) => ({ ...textColumn(title, key), show: (time) => clock(time) });

function numberColumn(title, key, decimals = 0) {
  return { ...textColumn(title, key), show: (value) => figure(value, decimals) };
}

function barColumn(key, most) {
  return { ...textColumn("", key), show: (value) => bar(value / most) };
}

async function unpack(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).arrayBuffer();
}
