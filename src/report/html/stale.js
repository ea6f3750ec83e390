// The fixes that never reached a copy, each with the commit that made it.

/* exported showHistory */

/**
 * @param {HTMLElement} section
 * @param {PastFixes} history
 */
function showHistory(section, { headline, complete, entries }) {
  const list = element("ol");
  const cards = entries.map((entry, index) => ({ ...entry, rank: index + 1 }));
  fillList(list, cards, entryCard, { first: 10, step: 50 });
  const gap = "The history is incomplete, so there may be more. The list of what was skipped, below, says why.";
  section.append(
    element("p.headline", headline),
    ...(complete ? [] : [element("p.warning", gap)]),
    ...(entries.length > 0 ? [list] : []),
  );
  section.hidden = false;
}

/** @param {StaleEntry & { rank: number }} entry */
function entryCard({ rank, date, commit, subject, kind, fixes }) {
  const title = element(
    "div.heading",
    element("span.rank", `${rank}.`),
    element("h3", element("bdi", subject)),
    element("span.figure", `${date} · `, element("code", commit.slice(0, 10))),
    element(`span.badge.${kind}`, kind),
  );
  const label = `${count(fixes.length, "rewording")} of this commit did not reach a copy`;
  const body = fixes.length === 1 ? fixView(fixes[0]) : disclosure([label], () => fixes.map(fixView));
  const card = element("article.stale", title, body);
  card.tabIndex = -1;
  return card;
}

/** @param {Fix} fix */
function fixView({ id, diff, edited, copies }) {
  const words = element("p.text", ...diff.map(([tag, text]) => element(tag, text)));
  words.dir = "auto";
  const place = (/** @type {string} */ label, /** @type {string} */ state) =>
    element("li", placeLink(label), element("span", state));
  return element(
    "div.fix",
    words,
    element("ul", place(edited, "has the fix"), ...copies.map((copy) => place(copy.place, copy.lag))),
    element("p.hint", "To carry it over: ", element("code", `twicetold stale --fix ${id}`)),
  );
}
