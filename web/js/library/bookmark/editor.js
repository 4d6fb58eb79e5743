import { editBookmark } from "../../api/bookmarks.js";
import { emitChange } from "../../api/changes.js";
import { button, field, onSubmit } from "../../ui/controls.js";
import { h } from "../../ui/dom.js";
import { TagInput } from "../../ui/tag-input.js";

/** @import { Bookmark, Edit } from "../../api/types.js" */

const FLAG_LABELS = { unread: "Unread", archived: "Archived", shared: "Shared" };

/**
 * Builds the edit form. It sends only the fields that the user changed, so that concurrent updates are not overwritten.
 * @param {() => Bookmark} getLatest
 * @param {() => void} close
 */
export function editorForm(getLatest, close) {
  const original = getLatest();
  const texts = {
    title: h("input", { type: "text", dir: "auto", placeholder: "The page's own title" }),
    url: h("input", { type: "text", inputmode: "url", required: true, autocapitalize: "none", spellcheck: "false" }),
    description: h("textarea", { rows: 1, dir: "auto", placeholder: "The page's own description" }),
    note: h("textarea", { rows: 2, dir: "auto" }),
  };
  for (const name of keysOf(texts)) texts[name].value = original[name] ?? "";
  const flags = keysOf(FLAG_LABELS).map((name) => ({
    name,
    checkbox: h("input", { type: "checkbox", checked: original[name] }),
  }));
  const tags = new TagInput(original.tags);

  /** @returns {[string, string | boolean][]} */
  const values = () => [
    ...keysOf(texts).map((name) => /** @type {[string, string]} */ ([name, texts[name].value])),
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
    field("Description", texts.description),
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
