// Shows how far the search indexes are built, for example after an upgrade or an import.

import { byId } from "../ui/dom.js";
import { plural } from "../ui/format.js";

/** Each save is indexed a moment later. So a backlog is shown only if it is this large, or lasts this long. */
const LARGE_BACKLOG = 50;
const LONG_WAIT_MS = 5000;

const notice = byId("indexing");
/** @type {number | null} */
let waitingSince = null;

/** @param {import("../api/types.js").Stats} stats */
export function showIndexing({ indexing, total }) {
  waitingSince = indexing > 0 ? (waitingSince ?? performance.now()) : null;
  if (waitingSince === null) notice.hidden = true;
  else if (indexing >= LARGE_BACKLOG || performance.now() - waitingSince >= LONG_WAIT_MS) notice.hidden = false;
  byId("indexing-left").textContent = `${plural(indexing, "bookmark")} left`;
  Object.assign(byId("indexing-progress", HTMLProgressElement), { max: total || 1, value: total - indexing || 0 });
}
