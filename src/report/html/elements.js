// Building blocks of the page. Text only ever enters it as text nodes, never as markup.

/* exported element, button, disclosure, pathLabel, placeLink, fillList, count, percent */

/** VS Code gives this to a page that it shows. A browser has no way to an editor. */
const editor = /** @type {{ acquireVsCodeApi?: () => { postMessage(message: object): void } }} */ (
  globalThis
).acquireVsCodeApi?.();

/**
 * @param {string} name A tag and its classes, as in `span.badge.number`.
 * @param {(Node | string)[]} children
 */
function element(name, ...children) {
  const [tag, ...classes] = name.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes);
  node.append(...children);
  return node;
}

/**
 * @param {string} classes
 * @param {() => void} onClick
 * @param {(Node | string)[]} children
 */
function button(classes, onClick, ...children) {
  const node = element(`button${classes}`, ...children);
  node.setAttribute("type", "button");
  node.addEventListener("click", onClick);
  return node;
}

/**
 * A line that opens. Its content is drawn only then.
 * @param {(Node | string)[]} label
 * @param {() => HTMLElement[]} render
 */
function disclosure(label, render) {
  const node = element("details", element("summary", ...label));
  node.addEventListener("toggle", () => node.append(...render()), { once: true });
  return node;
}

/** @param {string} path */
function pathLabel(path) {
  const label = element("span.path", element("bdi", path));
  label.title = path;
  return label;
}

/**
 * A place that opens in the editor, if one shows the page.
 * @param {string} place Such as `guide/setup.md:12`.
 */
function placeLink(place) {
  const [, path, line] = /^(.*):(\d+)$/s.exec(place) ?? [];
  const open = () => editor?.postMessage({ path, line: Number(line) });
  return editor ? button(".place", open, pathLabel(place)) : pathLabel(place);
}

/**
 * Fills a list a page at a time, which keeps a report of any size quick.
 * @template Item
 * @param {HTMLElement} list
 * @param {Item[]} items
 * @param {(item: Item) => HTMLElement} render
 * @param {{ first: number, step: number, empty?: string }} paging
 */
function fillList(list, items, render, { first, step, empty = "" }) {
  const extend = (/** @type {number} */ from, /** @type {number} */ to) => {
    const added = items.slice(from, to).map(render);
    list.append(...added.map((node) => element("li", node)));
    if (to < items.length) {
      const showMore = () => {
        more.remove();
        extend(to, to + step)[0].focus();
      };
      const left = items.length - to;
      const label = left > step ? `Show ${step} more of ${left.toLocaleString("en")}` : `Show ${left} more`;
      const more = element("li.more", button("", showMore, label));
      list.append(more);
    }
    return added;
  };
  list.replaceChildren(...(items.length === 0 ? [element("li.empty", empty)] : []));
  extend(0, first);
}

/**
 * @param {number} number
 * @param {string} one
 * @param {string} many
 */
function count(number, one, many = `${one}s`) {
  return `${number.toLocaleString("en")} ${number === 1 ? one : many}`;
}

/**
 * @param {number} part
 * @param {number} whole
 */
function percent(part, whole) {
  const share = part === 0 ? 0 : (100 * part) / whole;
  return share > 0 && share < 1 ? "<1%" : `${Math.round(share)}%`;
}
