// A student's exercises, kept in this browser and nowhere else.
import { post } from "./shared.js";

const KEY = "trendsheet.history.1";
const MOST_EXERCISES = 500;
const MOST_NOTEBOOKS = 30;

// A private window may refuse storage. Practice then works, and is not remembered.
function load() {
  try {
    const stored = JSON.parse(localStorage.getItem(KEY));
    return Array.isArray(stored) ? stored.filter((each) => each?.result) : [];
  } catch {
    return [];
  }
}

function store(exercises) {
  try {
    localStorage.setItem(KEY, JSON.stringify(exercises));
  } catch {
    // As above.
  }
}

export const isEmpty = () => load().length === 0;
export const forgetAll = () => store([]);
export const notebookOf = (id) => load().find((each) => each.id === id)?.notebook ?? {};

export function remember(id, notebook, result) {
  const all = load();
  const earlier = all.find((each) => each.id === id);
  // Doing an exercise again, with its answers known, earns no new score.
  const kept = earlier?.repeated ? earlier : { id, result };
  const exercises = [...all.filter((each) => each !== earlier), { ...kept, notebook }];
  for (const old of exercises.slice(0, -MOST_NOTEBOOKS)) delete old.notebook;
  store(exercises.slice(-MOST_EXERCISES));
}

export function startAgain(id) {
  const cleared = (each) => ({ id, result: each.result, repeated: each.result.finished });
  store(load().map((each) => (each.id === id ? cleared(each) : each)));
}

export const overview = (url) => post(url, { results: load().map((each) => each.result) });
