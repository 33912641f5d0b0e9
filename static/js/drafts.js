// What this browser holds of one work and the server may not: typed values, and pressed Checks.
// Every tab of the work sees them all.

const { work } = document.getElementById("unsent").dataset;
// For when storage is off or full. Then only this tab has them, and warns before it is left.
const inMemory = new Map();

function write(id, record) {
  try {
    localStorage.setItem(id, JSON.stringify(record));
    inMemory.delete(id);
  } catch {
    inMemory.set(id, record);
  }
}

function read(id) {
  try {
    return inMemory.get(id) ?? JSON.parse(localStorage.getItem(id));
  } catch {
    return null;
  }
}

function erase(id) {
  inMemory.delete(id);
  try {
    localStorage.removeItem(id);
  } catch {
    // Storage is off.
  }
}

function idsOf(kind, tag = work) {
  const ids = [...inMemory.keys()];
  try {
    ids.push(...Object.keys(localStorage));
  } catch {
    // Storage is off.
  }
  return [...new Set(ids)].filter((id) => id.startsWith(`${kind}:${tag}:`)).sort();
}

export const isOfThisWork = (id) => id?.split(":")[1] === work;

// A draft is { id, key, text, replaces }, where `replaces` lists the texts that the server may hold
// in its place. Each edit makes a draft with a new id, so no tab can erase a text that it has not
// seen. Earlier releases wrote ids without the random part, and those are read too.
export const drafts = {
  get(id) {
    const { text, replaces } = read(id) ?? {};
    const key = id.match(/:entry:(.+)/)?.[1];
    if (!key || typeof text !== "string") return null;
    return { id, key, text, replaces: Array.isArray(replaces) ? replaces.map(String) : [""] };
  },

  all: () => drafts.of(work),

  of: (tag) => idsOf("draft", tag).map(drafts.get).filter(Boolean),

  add(key, text, replaces) {
    const id = `draft:${work}:${Math.random().toString(36).slice(2)}:entry:${key}`;
    write(id, { text, replaces: [...new Set(replaces)] });
    return drafts.get(id);
  },

  // Before it is sent: the server may store it even if no answer comes back.
  markSent({ id, text, replaces }) {
    if (!replaces.includes(text)) write(id, { text, replaces: [...replaces, text] });
  },

  remove({ id, text }) {
    if (drafts.get(id)?.text === text) erase(id);
  },
};

// A check is { id, address, form }: a stage's form as it stood when Check was pressed. So a value
// that is typed later costs no try.
export const checks = {
  all: () => idsOf("check").map((id) => ({ id, ...read(id) })).filter(({ form }) => typeof form === "string"),

  add(address, form) {
    write(`check:${work}:${address}`, { address, form: String(form) });
  },

  remove({ id, form }) {
    if (read(id)?.form === form) erase(id);
  },
};
