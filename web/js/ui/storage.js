// Browser storage for one account's unsaved text and undo history. Keys name the server and the account, so that
// someone else who logs in on the same browser does not get them.

import { apiRoot } from "../api/address.js";

let prefix = "";
/** @type {(() => void)[]} */
const waiting = [];

/**
 * Selects the account's part of the storage. Until this is called, nothing is read or written.
 * @param {string | null} accountName null in open mode
 */
export function openStorage(accountName) {
  prefix = `gistmark.${JSON.stringify([apiRoot.href, accountName])}.`;
  for (const callback of waiting.splice(0)) callback();
}

/**
 * Calls the function now if the storage is open, and otherwise when it opens.
 * @param {() => void} callback
 */
export function whenStorageOpens(callback) {
  if (prefix) callback();
  else waiting.push(callback);
}

/**
 * @param {Storage} storage
 * @param {string} key
 * @returns {any} the stored value, or null
 */
export function readStored(storage, key) {
  return prefix ? JSON.parse(storage.getItem(prefix + key) ?? "null") : null;
}

/**
 * Stores a value, or removes it if it is null.
 * @param {Storage} storage
 * @param {string} key
 * @param {unknown} value
 * @returns {boolean} false if the storage is full or not yet open
 */
export function writeStored(storage, key, value) {
  if (!prefix) return false;
  try {
    if (value === null) storage.removeItem(prefix + key);
    else storage.setItem(prefix + key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** Removes everything that is stored for the account. */
export function clearStorage() {
  for (const storage of [localStorage, sessionStorage]) {
    for (const key of Object.keys(storage)) if (prefix && key.startsWith(prefix)) storage.removeItem(key);
  }
}
