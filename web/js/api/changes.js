// Every change to the library passes through here, whether this page made it or the server announced it.

/** @import { Change } from "./types.js" */

/** @type {Set<(change: Change) => void>} */
const listeners = new Set();

/**
 * @param {(change: Change) => void} listener
 * @returns {() => void} stops listening
 */
export function onChange(listener) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** @param {Change} change */
export function announce(change) {
  for (const listener of [...listeners]) listener(change);
}

/**
 * Awaits an answer, and also gives the changes announced meanwhile, which may be newer than it.
 * @template T
 * @param {Promise<T>} answer
 * @returns {Promise<[T, Change[]]>}
 */
export async function withChangesMeanwhile(answer) {
  /** @type {Change[]} */
  const changes = [];
  const stop = onChange((change) => changes.push(change));
  try {
    return [await answer, changes];
  } finally {
    stop();
  }
}
