import { applyBulkAction, countBookmarks } from "../../api/bookmarks.js";
import { button, field, iconButton } from "../../ui/controls.js";
import { openConfirmDialog } from "../../ui/dialog.js";
import { byId, h } from "../../ui/dom.js";
import { formatNumber, plural } from "../../ui/format.js";
import { Draft } from "../../ui/forms/drafts.js";
import { TagInput } from "../../ui/forms/tag-input.js";
import { toast } from "../../ui/toast.js";
import { describeCount } from "../search/match-kinds.js";
import { offerUndo } from "../undo.js";

/** @import { Target } from "./selection.js" */
/** @typedef {{label: string, action: string, tags?: string[]}} Request */

/**
 * Adds the buttons to the action bar that appears while bookmarks are selected.
 * @param {import("./selection.js").Selection} selection
 */
export function setUpBulkActions(selection) {
  /** @type {(request: Request, target: Target) => Promise<void>} */
  async function apply({ action, tags }, { ids, params }) {
    const { changed, deletion } = await applyBulkAction({ action, tags }, ids ?? params);
    selection.clear();
    const count = plural(changed, "bookmark");
    if (action === "delete") offerUndo(`${count} deleted.`, { type: "restoreDeletion", deletion });
    else toast(action === "refresh" ? `${count} will be fetched again.` : `${count} changed.`);
  }

  /**
   * Applies an action, but asks first if a whole list no longer has the number of bookmarks that the user was told.
   * @type {(request: Request, target: Target) => Promise<void>}
   */
  async function applyIfUnchanged(request, target) {
    const count = target.ids ? target.count : await countBookmarks(target.params);
    if (count === null || count === target.count) return apply(request, target);
    const before = target.count === null ? "" : `, not ${formatNumber(target.count)}`;
    // It asks only once, since a list may change all the time during an import.
    openConfirmDialog({
      title: `The list now has ${describeCount(count, target.params)}${before}`,
      content: [h("p", {}, "Nothing has been changed yet. If you go on, this applies to all that it has by then.")],
      confirm: request.label,
      action: () => apply(request, target),
    });
  }

  /** @type {(action: string, label: string) => HTMLElement} */
  const actionButton = (action, label) => button(label, () => applyIfUnchanged({ label, action }, selection.target));

  /** @type {(action: string, label: string) => HTMLElement} */
  const tagButton = (action, label) =>
    button(label, async () => {
      const target = await counted(selection.target);
      const tags = new TagInput();
      const amount = target.isWholeList
        ? describeCount(target.count, target.params)
        : plural(target.count, "selected bookmark");
      openConfirmDialog({
        title: label,
        content: [h("p", {}, `This applies to ${amount}.`), field("Tags", tags.input, tags.element)],
        draft: new Draft(`bulk.${action}`, { tags }),
        confirm: "Apply",
        action: () => applyIfUnchanged({ label, action, tags: tags.value }, target),
      });
    });

  async function deleteSelected() {
    const request = { label: "Delete all", action: "delete" };
    const target = await counted(selection.target);
    if (!target.isWholeList) return apply(request, target);
    const subject = target.params.has("q") ? "Every exact match of this search" : "Everything in this list";
    const explanation = `${subject} goes to the trash, including what you have not scrolled to.`;
    openConfirmDialog({
      title: `Delete ${plural(target.count, "bookmark")}?`,
      content: [h("p", {}, explanation, target.leftOut && ` The ${target.leftOut} stay.`)],
      confirm: request.label,
      action: () => applyIfUnchanged(request, target),
    });
  }

  byId("bulk-actions").append(
    tagButton("tag", "Add tags"),
    tagButton("untag", "Remove tags"),
    actionButton("read", "Mark read"),
    actionButton("unread", "Mark unread"),
    actionButton("archive", "Archive"),
    actionButton("unarchive", "Unarchive"),
    actionButton("refresh", "Fetch again"),
    button("Delete", deleteSelected, { class: "danger" }),
  );
  byId("bulk").append(iconButton("close", "Clear selection", () => selection.clear()));
}

/**
 * Returns the target with its present count, for a dialog to name.
 * @param {Target} target
 */
async function counted(target) {
  return { ...target, count: target.ids?.length ?? (await countBookmarks(target.params)) };
}
