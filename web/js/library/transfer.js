// Import and export.

import { exportUrl, importFile } from "../api/bookmarks.js";
import { openDialog } from "../ui/dialog.js";
import { byId, fill, h, icon } from "../ui/dom.js";
import { formatNumber, plural } from "../ui/format.js";
import { messageOf, toast } from "../ui/toast.js";

const MOST_SKIPPED_SHOWN = 500;
const EXPORTS = [
  ["json", "JSON", "Everything, with the pages' text. Importing it restores the library exactly."],
  ["html", "HTML", "The bookmarks file that browsers and other services read."],
  ["csv", "CSV", "A row for each bookmark, for spreadsheets."],
];

const dialog = byId("import", HTMLDialogElement);
const chooser = byId("import-file", HTMLInputElement);
const outcome = byId("import-outcome");

export function setUpTransfer() {
  for (const id of ["open-import", "welcome-import"]) byId(id).addEventListener("click", openImport);
  byId("import-close").addEventListener("click", () => dialog.close());
  byId("open-export").addEventListener("click", openExport);
  chooser.addEventListener("change", () => importFiles([...(chooser.files ?? [])]));
  acceptDrops();
}

function openImport() {
  if (!chooser.disabled) fill(outcome);
  dialog.showModal();
}

function acceptDrops() {
  /** @param {DragEvent} event */
  function follow(event) {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", event.type === "dragover");
    if (event.type === "drop") importFiles([...event.dataTransfer.files]);
  }
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) addEventListener(type, follow);
}

/** @param {File[]} files */
async function importFiles(files) {
  if (chooser.disabled) return toast("Another import is still under way.");
  openImport();
  chooser.disabled = true;
  for (const file of files) await importOne(file, outcome.appendChild(h("div", { class: "report" })));
  chooser.disabled = false;
  chooser.value = "";
  if (!dialog.open) toast("The import has ended.", { label: "Show report", run: () => dialog.showModal() });
}

/**
 * @param {File} file
 * @param {HTMLElement} place
 */
async function importOne(file, place) {
  const name = h("h3", {}, file.name);
  const bar = h("progress", { "aria-label": `Importing ${file.name}` });
  fill(place, name, bar);
  const scrape = byId("import-fetch", HTMLInputElement).checked;
  /** @param {number} share */
  const onProgress = (share) => (share < 1 ? (bar.value = share) : bar.removeAttribute("value"));
  try {
    fill(place, name, ...describe(await importFile(file, { scrape, onProgress }), scrape));
  } catch (error) {
    fill(place, name, h("p", { class: "problem" }, messageOf(error)));
  }
}

/**
 * @param {import("../api/types.js").ImportReport} report
 * @param {boolean} scrape
 */
function describe({ imported, duplicates, skipped }, scrape) {
  const rows = skipped
    .slice(0, MOST_SKIPPED_SHOWN)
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
      { class: "choice", href: exportUrl(format) },
      icon("download"),
      h("strong", {}, name),
      " ",
      h("span", {}, purpose),
    ),
  );
  openDialog("Export", h("div", { class: "stack" }, ...choices));
}
