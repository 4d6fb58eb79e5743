import { editBookmark } from "../../api/bookmarks.js";
import { emitChange } from "../../api/changes.js";
import { button, field, onSubmit } from "../../ui/controls.js";
import { directionOf } from "../../ui/direction.js";
import { h } from "../../ui/dom.js";
import { summaryText } from "../../ui/summary.js";
import { TagInput } from "../../ui/tag-input.js";

/** @import { Bookmark, Edit } from "../../api/types.js" */

const DESCRIPTION_HINT = "If you change this, it replaces the summary. Clear it to get the summary back.";
const FLAG_LABELS = { unread: "Unread", archived: "Archived", shared: "Shared" };

/**
 * Builds the edit form. It sends only the fields that the user changed, so that concurrent updates are not overwritten.
 * @param {() => Bookmark} getLatest
 * @param {() => void} close
 */
export function editorForm(getLatest, close) {
  const original = getLatest();
  const texts = {
    title: h("input", { type: "text", placeholder: "The page's own title" }),
    url: h("input", { type: "text", inputmode: "url", required: true, autocapitalize: "none", spellcheck: "false" }),
    own_description: h("textarea", { rows: 3 }),
    note: h("textarea", { rows: 2, dir: "auto" }),
  };
  // The description starts as the summary, so that the user can correct it. It is only sent if they change it.
  const startingTexts = { ...original, own_description: summaryText(original) };
  for (const name of keysOf(texts)) texts[name].value = startingTexts[name] ?? "";
  followDirection(texts.title, original.language);
  followDirection(texts.own_description, original.own_description ? null : original.language);
  const flags = keysOf(FLAG_LABELS).map((name) => ({
    name,
    checkbox: h("input", { type: "checkbox", checked: original[name] }),
  }));
  const tags = new TagInput(original.tags);

  /**
   * The description is trimmed, so that a stray space neither turns the summary into the user's own nor hides it.
   * @param {keyof typeof texts} name
   */
  const textOf = (name) => (name === "own_description" ? texts[name].value.trim() : texts[name].value);

  /** @returns {[string, string | boolean][]} */
  const values = () => [
    ...keysOf(texts).map((name) => /** @type {[string, string]} */ ([name, textOf(name)])),
    ...flags.map(({ name, checkbox }) => /** @type {[string, boolean]} */ ([name, checkbox.checked])),
  ];
  // The initial values are read from the controls, because the controls normalise line endings.
  const initial = new Map(values());

  function finish() {
    close();
    // The list keeps a bookmark while it is being edited, even if it no longer matches the filters.
    emitChange({ type: "reload" });
  }

  const form = h(
    "form",
    { class: "editor stack", "aria-label": "Edit bookmark" },
    field("Title", texts.title),
    field("URL", texts.url),
    field(
      "Description",
      texts.own_description,
      h("div", {}, texts.own_description, h("p", { class: "hint" }, DESCRIPTION_HINT)),
    ),
    field("Note", texts.note),
    field("Tags", tags.input, tags.element),
    h(
      "div",
      { class: "buttons" },
      h(
        "div",
        { class: "flags" },
        ...flags.map(({ name, checkbox }) => h("label", { class: "check" }, checkbox, FLAG_LABELS[name])),
      ),
      button("Cancel", finish),
      h("button", { class: "primary" }, "Save changes"),
    ),
  );
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || event.isComposing) return;
    event.preventDefault();
    finish();
  });
  onSubmit(form, async () => {
    const changed = Object.fromEntries(values().filter(([name, value]) => value !== initial.get(name)));
    const edit = { ...changed, ...tagEdit(original.tags, tags.value, getLatest().tags) };
    if (Object.keys(edit).length > 0) await editBookmark(original.id, edit);
    finish();
  });
  return form;
}

/**
 * Keeps a field's text direction in step with its text.
 * @param {HTMLInputElement | HTMLTextAreaElement} input
 * @param {string | null} [language]
 */
function followDirection(input, language) {
  const update = () => (input.dir = directionOf(input.value, language));
  input.addEventListener("input", update);
  update();
}

/**
 * Applies the user's tag additions and removals to the bookmark's current tags.
 * @param {string[]} before
 * @param {string[]} after
 * @param {string[]} current
 * @returns {Edit}
 */
function tagEdit(before, after, current) {
  const added = after.filter((tag) => !before.includes(tag));
  const removed = before.filter((tag) => !after.includes(tag));
  if (added.length + removed.length === 0) return {};
  return { tags: [...new Set([...current.filter((tag) => !removed.includes(tag)), ...added])] };
}

/** @type {<T extends object>(object: T) => (keyof T)[]} */
const keysOf = (object) => /** @type {any} */ (Object.keys(object));
