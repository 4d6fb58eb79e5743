/** How many rows stay in the DOM above and below the first visible row. */
const ROWS_ABOVE = 40;
const ROWS_BELOW = 80;
/** The rendered range moves this many rows at a time, so that most scroll events change nothing. */
const STEP = 10;
const ESTIMATED_HEIGHT = 160;

/**
 * Shows a list of any length with a bounded number of rows in the DOM. Two spacers take the place of the other rows,
 * using the height that each row had when it was last rendered.
 * @template {{id: number}} Item
 */
export class VirtualList {
  /** @type {Item[]} */
  #items = [];
  /** @type {Map<number, HTMLElement>} */
  #rows = new Map();
  /** @type {Map<number, number>} */
  #heights = new Map();
  #start = 0;
  #topSpacer = document.createElement("div");
  #bottomSpacer = document.createElement("div");
  #list;
  #hooks;

  /**
   * @param {HTMLElement} list
   * @param {object} hooks
   * @param {(item: Item) => HTMLElement} hooks.row returns the same element for as long as the item is rendered
   * @param {(id: number) => void} hooks.onRowRemoved called when an item's row is removed from the DOM
   * @param {(count: number) => void} hooks.onRangeNeeded called with the number of items that should be loaded
   */
  constructor(list, hooks) {
    this.#list = list;
    this.#hooks = hooks;
    list.before(this.#topSpacer);
    list.after(this.#bottomSpacer);
    for (const event of ["scroll", "resize"]) addEventListener(event, () => this.#syncWithScroll(), { passive: true });
  }

  /** @param {Item[]} items */
  show(items) {
    this.#items = items;
    this.#render(this.#start < items.length ? this.#start : 0);
    this.#syncWithScroll();
  }

  /** Moves the rendered range to match the scroll position. */
  #syncWithScroll() {
    if (!this.#list.offsetParent) return;
    const first = this.#firstOnScreen();
    const start = Math.max(0, first - (first % STEP) - ROWS_ABOVE);
    if (start !== this.#start) this.#render(start);
    this.#hooks.onRangeNeeded(first + ROWS_BELOW / 2);
  }

  #firstOnScreen() {
    const { top, bottom } = this.#list.getBoundingClientRect();
    if (top <= 0 && bottom > 0) {
      return (
        this.#start +
        Math.max(
          0,
          [...this.#list.children].findIndex((row) => row.getBoundingClientRect().bottom > 0),
        )
      );
    }
    let y = this.#topSpacer.getBoundingClientRect().top;
    const index = this.#items.findIndex((item) => (y += this.#heightOf(item)) > 0);
    return index < 0 ? Math.max(0, this.#items.length - 1) : index;
  }

  /** @param {Item} item */
  #heightOf({ id }) {
    return this.#heights.get(id) ?? ESTIMATED_HEIGHT;
  }

  /** @param {number} start */
  #render(start) {
    for (const [id, row] of this.#rows) this.#heights.set(id, row.getBoundingClientRect().height || ESTIMATED_HEIGHT);
    const restoreScroll = this.#saveScrollPosition();
    const end = start + ROWS_ABOVE + ROWS_BELOW;
    const rows = new Map(this.#items.slice(start, end).map((item) => [item.id, this.#hooks.row(item)]));
    for (const [id, row] of this.#rows) {
      if (rows.has(id)) continue;
      row.remove();
      this.#hooks.onRowRemoved(id);
    }
    this.#arrange([...rows.values()]);
    this.#rows = rows;
    this.#start = start;
    this.#sizeSpacer(this.#topSpacer, this.#items.slice(0, start));
    this.#sizeSpacer(this.#bottomSpacer, this.#items.slice(end));
    restoreScroll();
  }

  /** Returns a function that scrolls the visible rows back to their current position after a change above them. */
  #saveScrollPosition() {
    const onScreen = [...this.#rows.values()]
      .map((row) => ({ row, box: row.getBoundingClientRect() }))
      .filter(({ box }) => box.bottom > 0 && box.top < innerHeight);
    return () => {
      // Do not compensate at the top of the list, so that a new row comes into view.
      if (!onScreen[0] || onScreen[0].box.top > 0) return;
      const anchor = onScreen.find(({ row }) => row.isConnected);
      const shift = anchor ? anchor.row.getBoundingClientRect().top - anchor.box.top : 0;
      if (Math.abs(shift) >= 1) scrollBy(0, shift);
    };
  }

  /**
   * Puts the rows in order. Moving a row would take its focus, so the focused row stays and the others move around it.
   * @param {HTMLElement[]} rows
   */
  #arrange(rows) {
    let next = this.#list.firstElementChild;
    for (const row of rows) {
      if (row === next || row.contains(document.activeElement)) next = row.nextElementSibling;
      else this.#list.insertBefore(row, next);
    }
  }

  /**
   * @param {HTMLElement} spacer
   * @param {Item[]} items
   */
  #sizeSpacer(spacer, items) {
    spacer.style.height = `${items.reduce((sum, item) => sum + this.#heightOf(item), 0)}px`;
  }
}
