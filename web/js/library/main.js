import { pageUrl } from "../api/address.js";
import { followServer } from "../api/live.js";
import { offerBookmarklet } from "../ui/bookmarklet.js";
import { connect } from "../ui/connect.js";
import { byId } from "../ui/dom.js";
import { setUpBulkActions } from "./bulk.js";
import { setUpDuplicates } from "./duplicates.js";
import { List } from "./list.js";
import { isAnyWaiting, setUpProgress } from "./progress.js";
import { setUpReader } from "./reader.js";
import { setUpSaveForm } from "./save-form.js";
import { setUpSavedSearches } from "./saved-searches.js";
import { setUpSearch } from "./search.js";
import { setUpShortcuts } from "./shortcuts.js";
import { setUpTagTree } from "./tag-tree.js";
import { setUpTransfer } from "./transfer.js";
import { watchView } from "./view.js";

// These need no answer from the API, and a quick user gets to them before it comes.
setUpSaveForm();
setUpSearch();
setUpTransfer();
offerBookmarklet(byId("bookmarklet", HTMLAnchorElement));
byId("open-settings", HTMLAnchorElement).href = pageUrl("settings").href;
watchView(() => byId("sidebar").togglePopover(false));

await connect(() => {
  const list = new List();
  setUpBulkActions(list.selection);
  setUpShortcuts(list);
  setUpProgress();
  setUpTagTree();
  setUpSavedSearches();
  setUpDuplicates();
  setUpReader();
  followServer(isAnyWaiting);
});
