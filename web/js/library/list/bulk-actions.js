import { applyBulkAction, restoreDeletion } from "../../api/bookmarks.js";
import { button, field, iconButton } from "../../ui/controls.js";
import { openConfirmDialog } from "../../ui/dialog.js";
import { byId, h } from "../../ui/dom.js";
import { plural } from "../../ui/format.js";
import { TagInput } from "../../ui/tag-input.js";
import { toast } from "../../ui/toast.js";
import { offerUndo } from "../undo.js";

/**
 * Adds the buttons to the action bar that appears while bookmarks are selected.
 * @param {import("./selection.js").Selection} selection
 */
export function setUpBulkActions(selection) {
  /**
   * @param {string} action
   * @param {string[]} [tags]
   */
  async function apply(action, tags) {
    const { changed, deletion } = await applyBulkAction({ action, tags }, selection.target);
    selection.clear();
    const count = plural(changed, "bookmark");
    if (action === "delete") offerUndo(`${count} deleted.`, () => restoreDeletion(deletion));
    else toast(action === "refresh" ? `${count} will be fetched again.` : `${count} changed.`);
  }

  /** @type {(action: string, label: string) => HTMLElement} */
  const tagButton = (action, label) =>
    button(label, () => {
      const tags = new TagInput();
      openConfirmDialog({
        title: label,
        content: [field("Tags", tags.input, tags.element)],
        confirm: "Apply",
        action: () => apply(action, tags.value),
      });
    });

  function deleteSelected() {
    if (Array.isArray(selection.target)) return apply("delete");
    return openConfirmDialog({
      title: "Delete the whole list?",
      content: [h("p", {}, "This deletes every bookmark in this list, including those that you have not scrolled to.")],
      confirm: "Delete all",
      action: () => apply("delete"),
    });
  }

  byId("bulk-actions").append(
    tagButton("tag", "Add tags"),
    tagButton("untag", "Remove tags"),
    button("Mark read", () => apply("read")),
    button("Mark unread", () => apply("unread")),
    button("Archive", () => apply("archive")),
    button("Unarchive", () => apply("unarchive")),
    button("Fetch again", () => apply("refresh")),
    button("Delete", deleteSelected, { class: "danger" }),
  );
  byId("bulk").append(iconButton("close", "Clear selection", () => selection.clear()));
}
