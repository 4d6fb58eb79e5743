// An event bus for changes to the library, both those made in this tab and those that the server reports.

/** @import { Change } from "./types.js" */

/** @type {Set<(change: Change) => void>} */
const listeners = new Set();

/**
 * @param {(change: Change) => void} listener
 * @returns {() => void} a function that removes the listener
 */
export function onChange(listener) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** @param {Change} change */
export function emitChange(change) {
  for (const listener of [...listeners]) listener(change);
}

/**
 * Awaits a response, and returns it with the changes emitted while waiting, which may be newer than the response.
 * @template T
 * @param {Promise<T>} response
 * @returns {Promise<[T, Change[]]>}
 */
export async function withConcurrentChanges(response) {
  /** @type {Change[]} */
  const changes = [];
  const stop = onChange((change) => changes.push(change));
  try {
    return [await response, changes];
  } finally {
    stop();
  }
}
