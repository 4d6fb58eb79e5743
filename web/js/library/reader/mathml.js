// Copies a formula from a stored article. Browsers implement only MathML Core, so the older features that pages still
// use, `<mfenced>` and `mathvariant`, are rewritten in its terms.

import { h, setChildren } from "../../ui/dom.js";

const NAMESPACE = "http://www.w3.org/1998/Math/MathML";
const ALLOWED_ELEMENTS = new Set(
  `math merror mfrac mi mmultiscripts mn mo mover mpadded mphantom mprescripts mroot mrow ms mspace msqrt mstyle msub
  msubsup msup mtable mtd mtext mtr munder munderover`.split(/\s+/),
);
const ALLOWED_ATTRIBUTES = `accent accentunder columnspan dir display displaystyle fence form largeop linethickness
  mathvariant movablelimits rowspan scriptlevel separator stretchy symmetric`.split(/\s+/);
/** An annotation repeats the formula in another notation, such as TeX. */
const DROPPED_ELEMENTS = "annotation, annotation-xml, script, style";

/**
 * Unicode's mathematical alphabets: the code point of "A", and the letters that are encoded outside that range.
 * @type {Map<string | null, [number, string]>}
 */
const ALPHABETS = new Map([
  ["bold", [0x1d400, ""]],
  ["bold-italic", [0x1d468, ""]],
  ["script", [0x1d49c, "ℬℰℱℋℐℒℳℛℯℊℴ"]],
  ["fraktur", [0x1d504, "ℭℌℑℜℨ"]],
  ["double-struck", [0x1d538, "ℂℍℕℙℚℝℤ"]],
]);

/**
 * Returns a copy of a `<math>` element, in a wrapper that scrolls sideways if the formula is too wide.
 * @param {Element} math
 */
export function renderFormula(math) {
  const isBlock = math.getAttribute("display") === "block";
  return h("span", { class: isBlock ? "formula block" : "formula", tabindex: isBlock && 0 }, ...copy(math));
}

/**
 * @param {Node} node
 * @returns {(Element | string)[]}
 */
function copy(node) {
  if (node instanceof Text) return [inVariant(node.data, node.parentElement)];
  if (!(node instanceof Element) || node.matches(DROPPED_ELEMENTS)) return [];
  const children = [...node.childNodes].flatMap(copy);
  if (node.localName === "mfenced") return [fenced(node, children)];

  // Any other element becomes a row, because a fraction or a script needs an exact number of children.
  const element = create(ALLOWED_ELEMENTS.has(node.localName) ? node.localName : "mrow", children);
  for (const name of ALLOWED_ATTRIBUTES) {
    const value = node.getAttribute(name);
    if (value !== null) element.setAttribute(name, value);
  }
  return [element];
}

/**
 * @param {string} name
 * @param {(Element | string)[]} children
 */
function create(name, children) {
  const element = document.createElementNS(NAMESPACE, name);
  setChildren(element, ...children);
  return element;
}

/**
 * Writes out the brackets and separators that an `<mfenced>` element implies.
 * @param {Element} source
 * @param {(Element | string)[]} children
 */
function fenced(source, children) {
  /** @param {string} symbol */
  const operator = (symbol) => create("mo", [symbol]);
  const separators = [...(source.getAttribute("separators") ?? ",").replace(/\s/g, "")];
  const items = children
    .filter((child) => child instanceof Element)
    .flatMap((child, index) => {
      const separator = index > 0 && (separators[index - 1] ?? separators.at(-1));
      return separator ? [operator(separator), child] : [child];
    });
  const [open, close] = [source.getAttribute("open") ?? "(", source.getAttribute("close") ?? ")"];
  return create("mrow", [operator(open), ...items, operator(close)]);
}

/**
 * Replaces Latin letters with those of the alphabet that `mathvariant` names, such as ℝ for a double-struck R.
 * @param {string} text
 * @param {Element | null} parent
 */
function inVariant(text, parent) {
  const alphabet = ALPHABETS.get(parent?.closest("[mathvariant]")?.getAttribute("mathvariant") ?? null);
  if (!alphabet) return text;
  const [start, exceptions] = alphabet;
  return text.replace(/[A-Za-z]/g, (letter) => {
    const index = letter.charCodeAt(0) - (letter <= "Z" ? "A".charCodeAt(0) : "a".charCodeAt(0) - 26);
    return [...exceptions].find((other) => other.normalize("NFKC") === letter) ?? String.fromCodePoint(start + index);
  });
}
