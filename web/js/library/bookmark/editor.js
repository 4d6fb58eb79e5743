import { editBookmark } from "../../api/bookmarks.js";
import { emitChange } from "../../api/changes.js";
import { button, field, onSubmit } from "../../ui/controls.js";
import { directionOf } from "../../ui/direction.js";
import { h } from "../../ui/dom.js";
import { Draft, hasDraft } from "../../ui/forms/drafts.js";
import { applyTagChanges, TagInput } from "../../ui/forms/tag-input.js";
import { summaryText } from "../../ui/summary.js";
import { toast } from "../../ui/toast.js";

/** @import { Bookmark, Edit } from "../../api/types.js" */

const DESCRIPTION_HINT = "If you change this, it replaces the summary. Clear it to get the summary back.";

/**
 * The key includes the creation time, because a new database at the same address reuses ids.
 * @param {Bookmark} bookmark
 */
const draftKey = ({ id, created }) => `bookmark.${id}.${created}`;

/** @param {Bookmark} bookmark */
export const hasUnsavedEdit = (bookmark) => hasDraft(draftKey(bookmark));

/**
 * Builds the edit form. It sends only the fields that the user changed, so that concurrent updates are not overwritten.
 * @param {() => Bookmark} getLatest
 * @param {{close: () => void, reopen: () => void}} host shows and hides the form
 */
export function editorForm(getLatest, { close, reopen }) {
  const original = getLatest();
  const fields = createFields(original);
  const draft = new Draft(draftKey(original), fields);
  followDirection(fields.title, original.language);
  followDirection(fields.own_description, original.own_description ? null : original.language);

  function finish() {
    close();
    // The list keeps a bookmark while it is being edited, even if it no longer matches the filters.
    emitChange({ type: "reload" });
  }

  function cancel() {
    finish();
    draft.discard();
    if (draft.isEmpty) return;
    const run = () => {
      draft.update();
      reopen();
    };
    toast("Your changes were discarded.", { label: "Undo", run });
  }

  const form = layOut(fields, cancel);
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || event.isComposing) return;
    event.preventDefault();
    finish();
    if (!draft.isEmpty) toast("Your changes are kept as a draft. Press Edit to continue.");
  });
  onSubmit(form, async () => {
    const sent = draft.changes;
    const edit = toEdit(sent, getLatest());
    if (Object.keys(edit).length > 0) await editBookmark(original.id, edit);
    // On a slow connection the user may have typed more since.
    if (JSON.stringify(draft.changes) !== JSON.stringify(sent)) return toast("Saved, except for your latest changes.");
    finish();
    draft.discard();
  });
  return form;
}

/**
 * Creates the form's controls, each under the name of the API field that it edits.
 * @param {Bookmark} bookmark
 */
function createFields(bookmark) {
  const { title, url, note, tags, unread, archived, shared } = bookmark;
  return {
    title: withText(h("input", { type: "text", placeholder: "The page's own title" }), title),
    url: withText(
      h("input", { type: "text", inputmode: "url", required: true, autocapitalize: "none", spellcheck: "false" }),
      url,
    ),
    // The description starts as the summary, so that the user can correct it.
    own_description: withText(h("textarea", { rows: 3 }), summaryText(bookmark)),
    note: withText(h("textarea", { rows: 2, dir: "auto" }), note),
    tags: new TagInput(tags),
    unread: h("input", { type: "checkbox", checked: unread }),
    archived: h("input", { type: "checkbox", checked: archived }),
    shared: h("input", { type: "checkbox", checked: shared }),
  };
}

/**
 * Sets a control's `value` property, which unlike the attribute puts the caret at the end.
 * @template {HTMLInputElement | HTMLTextAreaElement} Control
 * @param {Control} control
 * @param {string | null} text
 */
function withText(control, text) {
  control.value = text ?? "";
  return control;
}

/**
 * @param {ReturnType<typeof createFields>} fields
 * @param {() => void} cancel
 */
function layOut({ title, url, own_description, note, tags, unread, archived, shared }, cancel) {
  const flags = Object.entries({ Unread: unread, Archived: archived, Shared: shared });
  return h(
    "form",
    { class: "editor stack", "aria-label": "Edit bookmark" },
    field("Title", title),
    field("URL", url),
    field("Description", own_description, h("div", {}, own_description, h("p", { class: "hint" }, DESCRIPTION_HINT))),
    field("Note", note),
    field("Tags", tags.input, tags.element),
    h(
      "div",
      { class: "buttons" },
      h("div", { class: "flags" }, ...flags.map(([label, box]) => h("label", { class: "check" }, box, label))),
      button("Cancel", cancel),
      h("button", { class: "primary" }, "Save changes"),
    ),
  );
}

/**
 * Converts the form's changes to the body of a PATCH request.
 * @param {Record<string, {before: any, after: any}>} changes
 * @param {Bookmark} latest
 * @returns {Edit}
 */
function toEdit({ tags, own_description, ...others }, latest) {
  const edit = Object.fromEntries(Object.entries(others).map(([name, { after }]) => [name, after]));
  if (tags) edit.tags = applyTagChanges(tags.before, tags.after, latest.tags);
  // A stray space must neither turn the summary into the user's own description nor hide it.
  const description = own_description?.after.trim();
  if (description !== own_description?.before.trim()) edit.own_description = description;
  return edit;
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
