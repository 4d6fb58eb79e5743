import { saveBookmark } from "../api/bookmarks.js";
import { onSubmit } from "../ui/controls.js";
import { byId } from "../ui/dom.js";
import { Draft } from "../ui/forms/drafts.js";
import { TagInput } from "../ui/forms/tag-input.js";
import { toast } from "../ui/toast.js";
import { openInReader } from "./bookmark/actions.js";
import { currentView, listParams, navigate, passesFilters } from "./view.js";

export function setUpSaveForm() {
  const form = byId("save", HTMLFormElement);
  const url = byId("save-url", HTMLInputElement);
  const note = byId("save-note", HTMLTextAreaElement);
  const unread = byId("save-unread", HTMLInputElement);
  const tags = new TagInput();
  tags.input.ariaLabel = "Tags";
  note.after(tags.element);
  const draft = new Draft("new", { url, note, tags });

  byId("save-button", HTMLButtonElement).disabled = false;
  onSubmit(form, async () => {
    const sent = { url: url.value, note: note.value, tags: tags.value, ...(unread.checked && { unread: true }) };
    const { bookmark, isNew } = await saveBookmark(sent);
    // Clear only unchanged fields: on a slow connection the user may already have typed the next link.
    if (url.value === sent.url) url.value = "";
    if (note.value === sent.note) note.value = "";
    if (`${tags.value}` === `${sent.tags}`) tags.value = [];
    draft.update();
    if (!isNew) return toast("That link was already saved.", { label: "Show", run: () => openInReader(bookmark) });

    toast("Saved.");
    const mayHideBookmark = ["q", "sort", "duplicates", "trash"].some((name) => currentView().has(name));
    if (mayHideBookmark || !passesFilters(bookmark, listParams())) navigate(new URLSearchParams());
  });
}
