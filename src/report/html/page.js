// The page as a whole: the summary, the filters, the three lists and the keys.

const byId = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/**
 * The file or pair that was picked in the overview.
 * @type {number[]}
 */
let chosenFiles = [];

function showSummary() {
  const title = report.folder === "" ? "Repeated passages" : `Repeated passages in ${report.folder}`;
  document.title = title;
  document.querySelector("h1")?.replaceChildren(title);
  byId("footer").append(
    `Made by twicetold ${report.version}. Similarity is the share of the first copy's words that a copy keeps.`,
  );

  const files = new Set(report.groups.flatMap((group) => group.copies.map((copy) => copy.file)));
  const facts = selectGroups({ path: "", kind: "fact", similarity: 0, files: [] });
  const tile = (/** @type {number | string} */ figure, /** @type {string} */ meaning) =>
    element("div", element("dt", figure.toLocaleString("en")), element("dd", meaning));
  byId("summary").append(
    tile(percent(report.repeatedWords, report.words), `of ${count(report.words, "word")} lie in repeated passages`),
    tile(
      files.size,
      `of ${count(report.files.length, "file")} ${files.size === 1 ? "holds" : "hold"} a repeated passage`,
    ),
    tile(report.groups.length, `${report.groups.length === 1 ? "group" : "groups"} of copies`),
    tile(facts.length, `of the groups ${facts.length === 1 ? "differs" : "differ"} in a number or a negation`),
  );

  const notes = report.groups.length === 0 ? ["No passage is repeated.", ...report.notes] : report.notes;
  byId("notes").append(...notes.map((note) => element("p", note)));
  if (report.skipped.length > 0) {
    const list = element("ul");
    report.skipped.forEach(({ path, reason }) => list.append(element("li", `${path}: ${reason}`)));
    const label = `Skipped or cut short: ${count(report.skipped.length, "file")}`;
    byId("notes").append(element("details", element("summary", label), list));
  }
}

/** @returns {Filter} */
function currentFilter() {
  return {
    path: byId("path").value.trim().toLowerCase(),
    kind: byId("kind").value,
    similarity: Number(byId("similarity").value),
    files: chosenFiles,
  };
}

function showFindings() {
  const filter = currentFilter();
  const groups = selectGroups(filter);
  const total = count(report.groups.length, "group");
  byId("count").textContent =
    groups.length < report.groups.length ? `${groups.length.toLocaleString("en")} of ${total}` : total;
  byId("least").textContent = `${filter.similarity}%`;
  byId("chosen").hidden = chosenFiles.length === 0;
  byId("chosen").textContent =
    `✕ ${chosenFiles.map((file) => report.files[file].path.split("/").at(-1)).join(" and ")}`;

  const empty = "Nothing passes the filters.";
  fillList(byId("files"), fileHeat(groups), fileRow, { first: 14, step: 50, empty });
  fillList(byId("pairs"), sharingPairs(groups), pairRow, {
    first: 7,
    step: 25,
    empty: "No two files share a passage.",
  });
  const card = (/** @type {[Group, Group[]]} */ [group, folded]) => groupCard(group, filter, folded);
  fillList(byId("groups"), foldGroups(groups), card, { first: 25, step: 50, empty });
}

/** @param {number[]} files */
function choose(files) {
  chosenFiles = files;
  showFindings();
  byId("groups-title").focus({ preventScroll: true });
  byId("groups-title").scrollIntoView();
}

/** @param {ReturnType<typeof fileHeat>[number]} heat */
function fileRow({ file, words, cells }) {
  const strip = element("span.strip");
  strip.title = `${words.toLocaleString("en")} of ${count(report.files[file].words, "word")}`;
  for (const { heat, differs } of cells()) {
    const cell = element(differs ? "span.differs" : "span.same");
    // Even a sliver of a long file stays visible.
    cell.style.opacity = String(heat > 0 ? 0.2 + 0.8 * heat : 0);
    strip.append(cell);
  }
  const share = element("span.figure", percent(words, report.files[file].words));
  return button(".row", () => choose([file]), pathLabel(report.files[file].path), strip, share);
}

/** @param {ReturnType<typeof sharingPairs>[number]} pair */
function pairRow({ files, words, groups }) {
  const paths = files.map((file) => pathLabel(report.files[file].path));
  const figures = element("span.figure", count(words, "word"), element("br"), count(groups, "group"));
  return button(".row", () => choose(files), ...paths, figures);
}

function enableFilters() {
  const least = report.groups.reduce(
    (least, group) => group.copies.reduce((least, copy) => Math.min(least, copy.similarity), least),
    80,
  );
  byId("similarity").min = byId("similarity").defaultValue = String(least);
  byId("pairs-hint").append(`Passages that occur in more than ${MAX_PAIR_FILES} files are left out.`);

  // Several key presses within a frame cost one update.
  let frame = 0;
  const update = () => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(showFindings);
  };
  const filters = byId("filters");
  filters.addEventListener("input", update);
  filters.addEventListener("submit", (event) => event.preventDefault());
  filters.addEventListener("reset", () => {
    chosenFiles = [];
    update();
  });
  byId("chosen").addEventListener("click", () => {
    chosenFiles = [];
    byId("path").focus();
    update();
  });
}

/** @param {number} step */
function moveBetweenGroups(step) {
  const cards = () => [
    .../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".stale, #groups > * > .group")),
  ];
  const current = cards().findIndex((card) => card.contains(document.activeElement));
  const next = Math.max(0, current + step);
  if (next === cards().length) {
    /** @type {HTMLElement | null} */ (document.querySelector("#groups > .more > button"))?.click();
  }
  const card = cards().at(next);
  card?.focus({ preventScroll: true });
  card?.scrollIntoView();
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const isTyping = event.target instanceof Element && event.target.matches("input[type=search], select");
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) {
    return;
  }
  if (event.key === "/") {
    event.preventDefault();
    byId("path").focus();
  } else if (event.key === "j" || event.key === "k") {
    moveBetweenGroups(event.key === "j" ? 1 : -1);
  }
}

function switchTheme() {
  const scheme = getComputedStyle(document.documentElement).colorScheme;
  const isDark = scheme === "light dark" ? matchMedia("(prefers-color-scheme: dark)").matches : scheme === "dark";
  document.documentElement.style.colorScheme = isDark ? "light" : "dark";
}

showSummary();
if (report.history) {
  showHistory(byId("history"), report.history);
}
byId("no-history").hidden = report.history !== null || report.groups.length === 0;
byId("theme").addEventListener("click", switchTheme);
if (report.groups.length > 0) {
  enableFilters();
  showFindings();
  byId("findings").hidden = false;
  document.addEventListener("keydown", onKey);
}
