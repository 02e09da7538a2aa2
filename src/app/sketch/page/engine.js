// Calls to the program. sketch/views.h describes the numbers.

async function call(path, query = {}, options = {}) {
  const reply = await fetch(`${path}?${new URLSearchParams(query)}`, options);
  if (!reply.ok) {
    // A message about an edit starts by quoting it.
    throw new Error((await reply.text()).replace(/^--set .*?: (?=guide |mover )/, ""));
  }
  return reply;
}

async function numbers(path, query) {
  return new Float32Array(await (await call(path, query)).arrayBuffer());
}

export const post = (path, query, body) =>
  call(path, query, { method: "POST", body: JSON.stringify(body) });

export const getText = async () => (await call("guidance.yaml")).text();

export const getField = async (lattice) => ({ ...lattice, values: await numbers("field", lattice) });

export async function getPlan() {
  return { guidance: [], movers: [], ...(await (await call("plan")).json()) };
}

export async function getState(moverCount) {
  const all = await numbers("state");
  const [time, inside, ended, playing] = all;
  const split = 4 + 2 * moverCount;
  return { time, inside, ended, playing, movers: all.subarray(4, split), people: all.subarray(split) };
}
