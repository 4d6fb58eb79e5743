import { request } from "./http.js";

/** @import { Tag } from "./types.js" */

/** @type {Tag[]} */
let known = [];

/** The tags from the last `loadTags` call, sorted by name. */
export const knownTags = () => known;

export async function loadTags() {
  known = (await request("GET", "tags"))._embedded.tags;
}

/**
 * Folds case and accents, for comparing what was typed with a tag.
 * @param {string} text
 */
const fold = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** @type {(a: string, b: string) => boolean} */
export const isSameTag = (a, b) => a.toLowerCase() === b.toLowerCase();

/**
 * Whether `tag` is `parent` or is nested under it.
 * @type {(tag: string, parent: string) => boolean}
 */
export const isSameOrNested = (tag, parent) => `${tag}/`.toLowerCase().startsWith(`${parent}/`.toLowerCase());

/**
 * Returns the known tags that contain the text. Prefix matches come first, then the most used.
 * @param {string} text
 */
export function findTags(text) {
  const query = fold(text.trim());
  return known
    .map((tag) => ({ tag, position: fold(tag.name).indexOf(query) }))
    .filter(({ position }) => position >= 0)
    .sort((a, b) => Math.sign(a.position) - Math.sign(b.position) || b.tag.count - a.tag.count)
    .map(({ tag }) => tag);
}
