/** Rows kept in the document above and below the first one on screen. */
const ROWS_ABOVE = 40;
const ROWS_BELOW = 80;
/** The window moves this many rows at a time, so that most scroll events change nothing. */
const STEP = 10;
const GUESSED_HEIGHT = 160;

/**
 * Shows a list of any length with a bounded number of rows in the document. Two spacers stand in for the others,
 * at the height that each row had when it left.
 * @template {{id: number}} Item
 */
export class Scroller {
  /** @type {Item[]} */
  #items = [];
  /** @type {Map<number, HTMLElement>} */
  #rows = new Map();
  /** @type {Map<number, number>} */
  #heights = new Map();
  #start = 0;
  #above = document.createElement("div");
  #below = document.createElement("div");
  #list;
  #hooks;

  /**
   * @param {HTMLElement} list
   * @param {object} hooks
   * @param {(item: Item) => HTMLElement} hooks.row gives the same element for as long as an item is shown
   * @param {(id: number) => void} hooks.left an item's row has left the document
   * @param {(count: number) => void} hooks.reached how many items the user may soon have seen
   */
  constructor(list, hooks) {
    this.#list = list;
    this.#hooks = hooks;
    list.before(this.#above);
    list.after(this.#below);
    for (const event of ["scroll", "resize"]) addEventListener(event, () => this.#follow(), { passive: true });
  }

  /** @param {Item[]} items */
  show(items) {
    this.#items = items;
    this.#render(this.#start < items.length ? this.#start : 0);
    this.#follow();
  }

  /** Moves the window to where the screen is. */
  #follow() {
    if (!this.#list.offsetParent) return;
    const first = this.#firstOnScreen();
    const start = Math.max(0, first - (first % STEP) - ROWS_ABOVE);
    if (start !== this.#start) this.#render(start);
    this.#hooks.reached(first + ROWS_BELOW / 2);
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
    let y = this.#above.getBoundingClientRect().top;
    const index = this.#items.findIndex((item) => (y += this.#heightOf(item)) > 0);
    return index < 0 ? Math.max(0, this.#items.length - 1) : index;
  }

  /** @param {Item} item */
  #heightOf({ id }) {
    return this.#heights.get(id) ?? GUESSED_HEIGHT;
  }

  /** @param {number} start */
  #render(start) {
    for (const [id, row] of this.#rows) this.#heights.set(id, row.getBoundingClientRect().height || GUESSED_HEIGHT);
    const keepPlace = this.#rememberPlace();
    const end = start + ROWS_ABOVE + ROWS_BELOW;
    const rows = new Map(this.#items.slice(start, end).map((item) => [item.id, this.#hooks.row(item)]));
    for (const [id, row] of this.#rows) {
      if (rows.has(id)) continue;
      row.remove();
      this.#hooks.left(id);
    }
    this.#place([...rows.values()]);
    this.#rows = rows;
    this.#start = start;
    this.#standIn(this.#above, this.#items.slice(0, start));
    this.#standIn(this.#below, this.#items.slice(end));
    keepPlace();
  }

  /** Gives a function that scrolls the rows on screen back to where they are now, whatever has changed above them. */
  #rememberPlace() {
    const onScreen = [...this.#rows.values()]
      .map((row) => ({ row, box: row.getBoundingClientRect() }))
      .filter(({ box }) => box.bottom > 0 && box.top < innerHeight);
    return () => {
      // At the top of the list, a new row should come into view.
      if (!onScreen[0] || onScreen[0].box.top > 0) return;
      const anchor = onScreen.find(({ row }) => row.isConnected);
      const shift = anchor ? anchor.row.getBoundingClientRect().top - anchor.box.top : 0;
      if (Math.abs(shift) >= 1) scrollBy(0, shift);
    };
  }

  /**
   * Puts the rows in order. A row that is moved loses the focus, so the others go around the one that has it.
   * @param {HTMLElement[]} rows
   */
  #place(rows) {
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
  #standIn(spacer, items) {
    spacer.style.height = `${items.reduce((sum, item) => sum + this.#heightOf(item), 0)}px`;
  }
}
