import { renameTag } from "../../api/bookmarks.js";
import { isSameOrNested, isSameTag, knownTags } from "../../api/tags.js";
import { field } from "../../ui/controls.js";
import { openConfirmDialog } from "../../ui/dialog.js";
import { h } from "../../ui/dom.js";
import { plural } from "../../ui/format.js";
import { completeTags } from "../../ui/forms/completion.js";
import { Draft } from "../../ui/forms/drafts.js";
import { toast } from "../../ui/toast.js";
import { currentView, navigate, viewWith } from "../view.js";

/** @param {string} from */
export function openRenameDialog(from) {
  const input = h("input", { type: "text", required: true, value: from });
  const draft = new Draft(`rename.${from}`, { name: input });
  const hint = h("p", { class: "hint", "aria-live": "polite" });

  function updateHint() {
    const to = input.value.trim();
    const isMerge = !isSameTag(to, from) && knownTags().some(({ name }) => isSameTag(name, to));
    hint.textContent = isMerge
      ? `“${to}” exists, so the two will be merged. That cannot be undone.`
      : "Nested tags move along. The name of another tag merges the two.";
  }

  const options = completeTags(input, (name) => {
    input.value = name;
    draft.update();
    updateHint();
  });
  input.addEventListener("input", updateHint);
  updateHint();
  openConfirmDialog({
    title: `Rename “${from}”`,
    content: [field("New name", input, h("div", { class: "with-options" }, input, options)), hint],
    draft,
    confirm: "Rename",
    action: () => rename(from, input.value.trim()),
  });
  input.select();
}

/**
 * @param {string} from
 * @param {string} to
 */
async function rename(from, to) {
  const { changed } = await renameTag(from, to);
  const filters = currentView().getAll("tag");
  const tag = filters.map((name) => (isSameOrNested(name, from) ? to + name.slice(from.length) : name));
  navigate(viewWith({ tag }), { replace: true });
  toast(`${plural(changed, "bookmark")} changed.`);
}
