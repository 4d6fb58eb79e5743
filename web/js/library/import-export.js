// The import and export dialogs.

import { exportUrl, importFile } from "../api/bookmarks.js";
import { openDialog } from "../ui/dialog.js";
import { byId, h, icon, setChildren } from "../ui/dom.js";
import { formatNumber, plural } from "../ui/format.js";
import { errorMessage, toast } from "../ui/toast.js";

const MAX_SKIPPED_SHOWN = 500;
const EXPORTS = [
  ["json", "JSON", "Every bookmark, with its page's text. Import it to restore your bookmarks."],
  ["html", "HTML", "The bookmarks file that browsers and other services read."],
  ["csv", "CSV", "A row for each bookmark, for spreadsheets."],
];

const dialog = byId("import", HTMLDialogElement);
const fileInput = byId("import-file", HTMLInputElement);
const reports = byId("import-reports");

export function setUpImportExport() {
  for (const id of ["open-import", "welcome-import"]) byId(id).addEventListener("click", openImport);
  byId("import-close").addEventListener("click", () => dialog.close());
  byId("open-export").addEventListener("click", openExport);
  fileInput.addEventListener("change", () => importFiles([...(fileInput.files ?? [])]));
  acceptDrops();
}

function openImport() {
  if (!fileInput.disabled) setChildren(reports);
  dialog.showModal();
}

function acceptDrops() {
  /** @param {DragEvent} event */
  function onDrag(event) {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", event.type === "dragover");
    if (event.type === "drop") importFiles([...event.dataTransfer.files]);
  }
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) addEventListener(type, onDrag);
}

/** @param {File[]} files */
async function importFiles(files) {
  if (fileInput.disabled) return toast("Another import is still under way.");
  openImport();
  fileInput.disabled = true;
  for (const file of files) await importOne(file, reports.appendChild(h("div", { class: "report" })));
  fileInput.disabled = false;
  fileInput.value = "";
  if (!dialog.open) toast("The import has ended.", { label: "Show report", run: () => dialog.showModal() });
}

/**
 * @param {File} file
 * @param {HTMLElement} container
 */
async function importOne(file, container) {
  const name = h("h3", {}, file.name);
  const bar = h("progress", { "aria-label": `Importing ${file.name}` });
  setChildren(container, name, bar);
  const scrape = byId("import-fetch", HTMLInputElement).checked;
  /** @param {number} fraction */
  const onProgress = (fraction) => (fraction < 1 ? (bar.value = fraction) : bar.removeAttribute("value"));
  try {
    setChildren(container, name, ...renderReport(await importFile(file, { scrape, onProgress }), scrape));
  } catch (error) {
    setChildren(container, name, h("p", { class: "error" }, errorMessage(error)));
  }
}

/**
 * @param {import("../api/types.js").ImportReport} report
 * @param {boolean} scrape
 */
function renderReport({ imported, duplicates, skipped }, scrape) {
  const rows = skipped
    .slice(0, MAX_SKIPPED_SHOWN)
    .map(({ entry, reason }) => h("li", {}, h("code", {}, `${entry}`), ` ${reason}`));
  if (skipped.length > rows.length) rows.push(h("li", {}, `and ${formatNumber(skipped.length - rows.length)} more`));
  return [
    h(
      "p",
      {},
      `${plural(imported, "bookmark")} imported, ${formatNumber(duplicates)} already saved, ${formatNumber(skipped.length)} skipped.`,
    ),
    scrape && imported > 0 && h("p", { class: "hint" }, "Pages are fetched in the background; you can close this."),
    rows.length > 0 && h("ul", { class: "skipped", tabindex: 0, "aria-label": "Skipped entries" }, ...rows),
  ];
}

function openExport() {
  const choices = EXPORTS.map(([format, name, purpose]) =>
    h(
      "a",
      { class: "export-option", href: exportUrl(format) },
      icon("download"),
      h("strong", {}, name),
      " ",
      h("span", {}, purpose),
    ),
  );
  openDialog("Export", h("div", { class: "stack" }, ...choices));
}
