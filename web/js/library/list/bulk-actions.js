import { applyBulkAction, countBookmarks } from "../../api/bookmarks.js";
import { button, field, iconButton } from "../../ui/controls.js";
import { openConfirmDialog } from "../../ui/dialog.js";
import { byId, h } from "../../ui/dom.js";
import { plural } from "../../ui/format.js";
import { Draft } from "../../ui/forms/drafts.js";
import { TagInput } from "../../ui/forms/tag-input.js";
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
   * @param {number[] | URLSearchParams} [target]
   */
  async function apply(action, tags, target = selection.target) {
    const { changed, deletion } = await applyBulkAction({ action, tags }, target);
    selection.clear();
    const count = plural(changed, "bookmark");
    if (action === "delete") offerUndo(`${count} deleted.`, { type: "restoreDeletion", deletion });
    else toast(action === "refresh" ? `${count} will be fetched again.` : `${count} changed.`);
  }

  /** @type {(action: string, label: string) => HTMLElement} */
  const tagButton = (action, label) =>
    button(label, () => {
      const tags = new TagInput();
      openConfirmDialog({
        title: label,
        content: [field("Tags", tags.input, tags.element)],
        draft: new Draft(`bulk.${action}`, { tags }),
        confirm: "Apply",
        action: () => apply(action, tags.value),
      });
    });

  async function deleteSelected() {
    if (!selection.isWholeList) return apply("delete");
    const { target } = selection;
    const { count, hasMore } = Array.isArray(target)
      ? { count: target.length, hasMore: false }
      : await countBookmarks(target);
    openConfirmDialog({
      title: `Delete ${hasMore ? "more than " : ""}${plural(count, "bookmark")}?`,
      content: [h("p", {}, "Everything in this list goes to the trash, including what you have not scrolled to.")],
      confirm: "Delete all",
      action: () => apply("delete", undefined, target),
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
