// Keeps what the user has typed in a form until it is saved or discarded, so that it survives closing the form,
// navigating, reloading, and logging in again.

import { readStored, whenStorageOpens, writeStored } from "../storage.js";
import { applyTagChanges, TagInput } from "./tag-input.js";

/** @typedef {HTMLInputElement | HTMLTextAreaElement | TagInput} Field */
/** @typedef {string | boolean | string[]} Value */
/** @typedef {Record<string, {before: Value, after: Value}>} Changes the changed fields, by name */

/**
 * Drafts that did not fit in the browser's storage. They would be lost with the tab, so leaving it asks first.
 * @type {Map<string, Changes>}
 */
const inMemory = new Map();
addEventListener("beforeunload", (event) => inMemory.size > 0 && event.preventDefault());

/** @type {(() => void)[]} */
const listeners = [];

/** @param {() => void} listener called when any draft is written or removed in this tab */
export function onDraftChange(listener) {
  listeners.push(listener);
}

/** @type {(key: string) => Changes | null} */
const load = (key) => inMemory.get(key) ?? readStored(localStorage, `draft.${key}`);

/** @param {string} key */
export const hasDraft = (key) => load(key) !== null;

/**
 * @param {string} key
 * @param {Changes | null} changes
 */
function store(key, changes) {
  inMemory.delete(key);
  if (!writeStored(localStorage, `draft.${key}`, changes) && changes) inMemory.set(key, changes);
  for (const listener of listeners) listener();
}

/** The unsaved changes of one form. Only changed fields are kept, so the others show current values next time. */
export class Draft {
  #key;
  #fields;
  #initial;
  #isDiscarded = false;

  /**
   * Puts any earlier draft back into the fields, and records their changes from now on.
   * @param {string} key names the form and what it edits
   * @param {Record<string, Field>} fields with their initial values. Never pass a password field.
   */
  constructor(key, fields) {
    this.#key = key;
    this.#fields = fields;
    this.#initial = new Map(Object.entries(fields).map(([name, field]) => [name, valueOf(field)]));
    whenStorageOpens(() => {
      this.#restore();
      for (const field of Object.values(fields)) {
        const element = field instanceof TagInput ? field.element : field;
        for (const type of ["input", "change"])
          element.addEventListener(type, () => this.#isDiscarded || this.update());
      }
    });
  }

  /** The fields whose values differ from their initial ones. */
  get changes() {
    /** @type {Changes} */
    const changes = {};
    for (const [name, before] of this.#initial) {
      const after = valueOf(this.#fields[name]);
      if (JSON.stringify(after) !== JSON.stringify(before)) changes[name] = { before, after };
    }
    return changes;
  }

  get isEmpty() {
    return Object.keys(this.changes).length === 0;
  }

  /** Records the fields as they are now. Call this after setting a value from code, which fires no event. */
  update() {
    store(this.#key, this.isEmpty ? null : this.changes);
  }

  /** Removes the stored draft and stops recording, since a field may still fire `change` when it loses the focus. */
  discard() {
    this.#isDiscarded = true;
    store(this.#key, null);
  }

  #restore() {
    // The user may have started typing before the storage opened, and that text is the newer.
    const typed = this.changes;
    for (const [name, change] of Object.entries(load(this.#key) ?? {})) {
      if (name in this.#fields && !(name in typed)) applyChange(this.#fields[name], change);
    }
    this.update();
  }
}

/** @type {(field: Field) => field is HTMLInputElement} */
const isCheckbox = (field) => field instanceof HTMLInputElement && field.type === "checkbox";

/** @type {(field: Field) => Value} */
const valueOf = (field) => (isCheckbox(field) ? field.checked : field.value);

/**
 * @param {Field} field
 * @param {{before: any, after: any}} change
 */
function applyChange(field, { before, after }) {
  if (field instanceof TagInput) field.value = applyTagChanges(before, after, field.value);
  else if (typeof after === "string") field.value = after;
  else if (isCheckbox(field)) field.checked = after;
}
