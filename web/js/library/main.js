import { uiUrl } from "../api/address.js";
import { subscribeToChanges } from "../api/live.js";
import { setUpBookmarklet } from "../ui/bookmarklet.js";
import { connect } from "../ui/connect.js";
import { byId } from "../ui/dom.js";
import { setUpDuplicates } from "./duplicates.js";
import { setUpImportExport } from "./import-export.js";
import { setUpBulkActions } from "./list/bulk-actions.js";
import { List } from "./list/list.js";
import { setUpReader } from "./reader/reader.js";
import { setUpSaveForm } from "./save-form.js";
import { setUpSavedSearches } from "./search/saved-searches.js";
import { setUpSearch } from "./search/search-bar.js";
import { setUpShortcuts } from "./shortcuts.js";
import { hasPendingFetches, setUpStats } from "./stats.js";
import { setUpTagTree } from "./tags/tree.js";
import { setUpTrash } from "./trash.js";
import { setUpUndo } from "./undo.js";
import { watchView } from "./view.js";

// These need no data from the API, so they are set up first and work before it has answered.
setUpSaveForm();
setUpSearch();
setUpImportExport();
setUpBookmarklet(byId("bookmarklet", HTMLAnchorElement));
byId("open-settings", HTMLAnchorElement).href = uiUrl("settings").href;
watchView(() => byId("sidebar").togglePopover(false));

await connect(() => {
  const list = new List();
  setUpBulkActions(list.selection);
  setUpShortcuts(list);
  setUpStats(() => list.results.refresh());
  setUpTagTree();
  setUpSavedSearches();
  setUpDuplicates();
  setUpTrash();
  setUpReader(list.results);
  setUpUndo();
  subscribeToChanges(hasPendingFetches);
});
