// One group: its first copy beside another, with the differing words marked, and the list of copies.

/* exported groupCard */

/** The characters that stay in view on either side of a change. */
const CONTEXT = 160;

/** The most changes that the line of a copy spells out. */
const GIST_CHANGES = 6;

/** The changes that a diff shows until it is asked for all. A copied page can have hundreds. */
const DIFF_CHANGES = 12;

const KINDS = ["number", "negation", "code", "wording", "punctuation"];

/**
 * @param {Group} group
 * @param {Filter} filter
 * @param {Group[]} folded
 */
function groupCard(group, filter, folded = []) {
  const [first, ...others] = group.copies;
  const matching = matchingCopies(group, filter);
  const mostTelling =
    matching.find((copy) => kindsOf(copy).some(isFact)) ??
    matching.find((copy) => copy.likeness === "edited") ??
    matching[0];

  const diff = element("div.diff", ...diffCells(first, mostTelling));
  const card = element("article.group", heading(group), diff);
  card.tabIndex = -1;
  if (others.length > 1) {
    const list = element("ol.copies");
    list.ariaLabel = "The copy to compare with the first";
    const row = (/** @type {Copy} */ copy) => {
      const choose = () => {
        list.querySelector('[aria-pressed="true"]')?.setAttribute("aria-pressed", "false");
        node.ariaPressed = "true";
        diff.replaceChildren(...diffCells(first, copy));
      };
      const similarity = element("span.figure", `${copy.similarity}%`);
      const node = button(".row", choose, placeLabel(copy), similarity, element("span.gist", gist(first, copy)));
      node.ariaPressed = String(copy === mostTelling);
      return node;
    };
    fillList(list, [mostTelling, ...others.filter((copy) => copy !== mostTelling)], row, { first: 5, step: 100 });
    card.append(list);
  }
  if (group.extractable !== null) {
    const { command, saved } = group.extractable;
    card.append(
      element("p.extractable", `Can be extracted, saving ${count(saved, "word")}: `, element("code", command)),
    );
  }
  if (folded.length > 0) {
    const list = element("ol.folded");
    list.ariaLabel = "Groups that mostly repeat this one";
    fillList(list, folded, (lower) => foldedLine(lower, filter), { first: 3, step: 50 });
    card.append(list);
  }
  return card;
}

/**
 * @param {Group} group
 * @param {Filter} filter
 * @returns {HTMLElement}
 */
function foldedLine(group, filter) {
  const facts = badges(group).filter((badge) => isFact(badge.textContent ?? ""));
  const label = [`${group.rank}. Overlapping group at `, placeLabel(group.copies[0]), `: ${size(group)}`, ...facts];
  const line = disclosure(label, () => [groupCard(group, filter)]);
  // So that "Show more" can move the focus here.
  line.tabIndex = -1;
  return line;
}

/** @param {Group} group */
function heading(group) {
  return element("div.heading", element("span.rank", `${group.rank}.`), element("h3", size(group)), ...badges(group));
}

/** @param {Group} group */
function size({ words, copies }) {
  return `${count(copies.length, "copy", "copies")} of ${count(words, "word")}`;
}

/** @param {Group} group */
function badges({ copies }) {
  const found = new Set(copies.flatMap(kindsOf));
  const kinds = KINDS.filter((kind) => found.has(kind));
  return (kinds.length > 0 ? kinds : ["identical"]).map((kind) => element(`span.badge.${kind}`, kind));
}

/** @param {Copy} copy */
function placeLabel({ file, line }, draw = pathLabel) {
  return draw(`${report.files[file].path}:${line}`);
}

/**
 * @param {Copy} first
 * @param {Copy} copy
 */
function gist(first, copy) {
  if (copy.likeness !== "edited") {
    return copy.likeness === "identical" ? "identical" : "same words, other punctuation or markup";
  }
  const changes = copy.changes.toSorted((a, b) => Number(isFact(b.kind)) - Number(isFact(a.kind)));
  const parts = changes.slice(0, GIST_CHANGES).map(({ from, to }) => {
    const [before, after] = [report.texts[first.text].slice(...from), report.texts[copy.text].slice(...to)];
    return before && after ? `${before} → ${after}` : before ? `− ${before}` : `+ ${after}`;
  });
  return [...parts, ...(changes.length > GIST_CHANGES ? ["…"] : [])].join(" · ");
}

/**
 * The cells of a two-column grid. Long unchanged stretches are folded, which also keeps the sides level.
 * @param {Copy} first
 * @param {Copy} copy
 * @param {number} limit
 * @returns {HTMLElement[]}
 */
function diffCells(first, copy, limit = DIFF_CHANGES) {
  const [left, right] = [report.texts[first.text], report.texts[copy.text]];
  const verdict = copy.likeness === "edited" ? `${copy.similarity}% alike` : gist(first, copy);
  const cells = [
    element("div.caption", placeLabel(first, placeLink)),
    element("div.caption.right", placeLabel(copy, placeLink), element("span.figure", verdict)),
  ];
  /** @type {HTMLElement[]} */
  let row = [];
  const write = (/** @type {(Node | string)[]} */ ...sides) => {
    if (row.length === 0) {
      row = textCells();
      cells.push(...row);
    }
    sides.forEach((side, index) => row[index].append(side));
  };
  const writeUnchanged = (/** @type {string[]} */ sides, /** @type {number} */ head, /** @type {number} */ tail) => {
    if (sides.some((side) => side.length < head + tail + CONTEXT)) {
      return write(...sides);
    }
    const parts = sides.map((side) => splitAround(side, head, tail));
    write(...parts.map((part) => part[0]));
    cells.push(fold(parts.map((part) => part[1])));
    row = [];
    if (tail > 0) {
      write(...parts.map((part) => part[2]));
    }
  };

  let [leftAt, rightAt] = [0, 0];
  for (const [index, { kind, from, to }] of copy.changes.entries()) {
    if (index >= limit && left.length - leftAt > 4 * CONTEXT) {
      write(" …", " …");
      return [...cells, showRest(first, copy, copy.changes.length - index)];
    }
    writeUnchanged(
      [left.slice(leftAt, from[0]), right.slice(rightAt, to[0])],
      index > 0 ? CONTEXT : CONTEXT / 2,
      CONTEXT,
    );
    write(mark("del", kind, left.slice(...from)), mark("ins", kind, right.slice(...to)));
    [leftAt, rightAt] = [from[1], to[1]];
  }
  writeUnchanged([left.slice(leftAt), right.slice(rightAt)], copy.changes.length > 0 ? CONTEXT : 2 * CONTEXT, 0);
  return cells;
}

/**
 * @param {Copy} first
 * @param {Copy} copy
 * @param {number} changes
 */
function showRest(first, copy, changes) {
  const showAll = () => {
    const diff = node.parentElement;
    diff?.replaceChildren(...diffCells(first, copy, Infinity));
    diff?.parentElement?.focus({ preventScroll: true });
  };
  const node = button(".fold.rest", showAll, `⋯ show the rest, with ${count(changes, "more change")} ⋯`);
  return node;
}

function textCells() {
  const cells = [element("div.text"), element("div.text.right")];
  cells.forEach((cell) => (cell.dir = "auto"));
  return cells;
}

/**
 * @param {"del" | "ins"} tag
 * @param {string} kind
 * @param {string} text
 */
function mark(tag, kind, text) {
  if (text === "") {
    return "";
  }
  const node = element(`${tag}.${kind}`, text);
  node.title = kind;
  return node;
}

/**
 * Cuts a text in three, at spaces where it has some, so that the ends are about this long.
 * @param {string} text
 * @param {number} head
 * @param {number} tail
 */
function splitAround(text, head, tail) {
  const cut = (/** @type {number} */ at) => {
    const space = text.slice(at, at + CONTEXT / 4).search(/\s/);
    const isInsidePair = /[\udc00-\udfff]/.test(text.charAt(at));
    return at + (space >= 0 ? space + 1 : Number(isInsidePair));
  };
  const [from, to] = [cut(head), cut(text.length - tail)];
  return [text.slice(0, from), text.slice(from, to), text.slice(to)];
}

/** @param {string[]} sides */
function fold(sides) {
  const unfold = () => {
    const cells = textCells();
    cells.forEach((cell, index) => cell.append(sides[index]));
    node.replaceWith(...cells);
    cells[0].tabIndex = -1;
    cells[0].focus({ preventScroll: true });
  };
  const node = button(".fold", unfold, "⋯ show the same words ⋯");
  return node;
}
