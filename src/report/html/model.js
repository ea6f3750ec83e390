// The report's data, and what the page works out from it. The page's scripts are joined into one.

/* exported report, isFact, kindsOf, matchingCopies, selectGroups, foldGroups, fileHeat, sharingPairs, MAX_PAIR_FILES */

/**
 * @typedef {[start: number, end: number]} Extent
 * @typedef {{ kind: string, from: Extent, to: Extent }} Change In the first copy's text, and in this one's.
 * @typedef {object} Copy
 * @property {number} file An index into the report's files.
 * @property {number} line
 * @property {Extent} extent In the words of the file.
 * @property {number} text An index into the report's texts.
 * @property {number} similarity
 * @property {"identical" | "punctuation" | "edited"} likeness
 * @property {Change[]} changes
 * @typedef {{ rank: string, under: number | null, words: number, copies: Copy[],
 *   extractable: { command: string, saved: number } | null }} Group
 * @typedef {{ id: string, diff: [tag: string, text: string][], edited: string,
 *   copies: { place: string, lag: string }[] }} Fix
 * @typedef {{ date: string, commit: string, subject: string, kind: string, fixes: Fix[] }} StaleEntry
 * @typedef {{ headline: string, complete: boolean, entries: StaleEntry[] }} PastFixes
 * @typedef {{ path: string, kind: string, similarity: number, files: number[] }} Filter
 * @typedef {{ path: string, reason: string }} Skip
 */

/**
 * @type {{ folder: string, version: string, words: number, repeatedWords: number, texts: string[],
 *   files: { path: string, words: number }[], groups: Group[], history: PastFixes | null, skipped: Skip[],
 *   notes: string[] }}
 */
const report = JSON.parse(document.getElementById("data")?.textContent ?? "");

const CELLS_PER_FILE = 80;

/** A notice that occurs in every file says nothing about any two of them. */
const MAX_PAIR_FILES = 50;

/** @param {string} kind */
function isFact(kind) {
  return kind === "number" || kind === "negation";
}

/** @param {Copy} copy */
function kindsOf(copy) {
  return copy.likeness === "edited" ? copy.changes.map((change) => change.kind) : [copy.likeness];
}

/**
 * The copies after the first that pass the filter.
 * @param {Group} group
 * @param {Filter} filter
 */
function matchingCopies({ copies: [first, ...others] }, { path, kind, similarity, files }) {
  const isOnPath = (/** @type {Copy} */ copy) => report.files[copy.file].path.toLowerCase().includes(path);
  if (!files.every((file) => first.file === file || others.some((copy) => copy.file === file))) {
    return [];
  }
  const wanted = files.filter((file) => file !== first.file);
  return others.filter(
    (copy) =>
      copy.similarity >= similarity &&
      (kind === "" || kindsOf(copy).some((found) => (kind === "fact" ? isFact(found) : found === kind))) &&
      (path === "" || isOnPath(first) || isOnPath(copy)) &&
      (wanted.length === 0 || wanted.includes(copy.file)),
  );
}

/** @param {Filter} filter */
function selectGroups(filter) {
  return report.groups.filter((group) => matchingCopies(group, filter).length > 0);
}

/**
 * These groups, each with those that are folded under it. One whose higher group is not among them stands alone.
 * @param {Group[]} groups
 */
function foldGroups(groups) {
  /** @type {Map<Group, Group[]>} */
  const entries = new Map();
  for (const group of groups) {
    const folded = group.under === null ? undefined : entries.get(report.groups[group.under]);
    if (folded) {
      folded.push(group);
    } else {
      entries.set(group, []);
    }
  }
  return [...entries];
}

/**
 * The files of these groups, those with the most repeated words first.
 * @param {Group[]} groups
 */
function fileHeat(groups) {
  /** @type {Map<number, { all: Extent[], differing: Extent[] }>} */
  const files = new Map();
  for (const { copies } of groups) {
    const differs = copies.some((copy) => copy.likeness !== "identical");
    for (const { file, extent } of copies) {
      const extents = entry(files, file, () => ({ all: [], differing: [] }));
      extents.all.push(extent);
      if (differs) {
        extents.differing.push(extent);
      }
    }
  }
  return [...files]
    .map(([file, { all, differing }]) => ({
      file,
      words: covered(all),
      cells: () => cells(union(all), union(differing), report.files[file].words),
    }))
    .sort((a, b) => b.words - a.words || a.file - b.file);
}

/**
 * How much of each slice of a file is repeated, and whether mostly with differences.
 * @param {Extent[]} all
 * @param {Extent[]} differing
 * @param {number} words
 */
function cells(all, differing, words) {
  const width = words / CELLS_PER_FILE;
  return Array.from({ length: CELLS_PER_FILE }, (_, cell) => {
    const from = cell * width;
    const share = (/** @type {Extent[]} */ extents) =>
      extents.reduce((sum, [start, end]) => sum + Math.max(0, Math.min(end, from + width) - Math.max(start, from)), 0) /
      width;
    const heat = share(all);
    return { heat, differs: share(differing) > heat / 2 };
  });
}

/**
 * The pairs of files in these groups, by the words that both have of the other.
 * @param {Group[]} groups
 */
function sharingPairs(groups) {
  /** @type {Map<number, { files: number[], groups: number, left: Extent[], right: Extent[] }>} */
  const pairs = new Map();
  for (const { copies } of groups) {
    /** @type {Map<number, Extent[]>} */
    const byFile = new Map();
    for (const { file, extent } of copies) {
      entry(byFile, file, () => []).push(extent);
    }
    for (const [a, left] of byFile.size <= MAX_PAIR_FILES ? byFile : []) {
      for (const [b, right] of byFile) {
        if (a < b) {
          const pair = entry(pairs, a * report.files.length + b, () => ({
            files: [a, b],
            groups: 0,
            left: [],
            right: [],
          }));
          pair.groups += 1;
          left.forEach((extent) => pair.left.push(extent));
          right.forEach((extent) => pair.right.push(extent));
        }
      }
    }
  }
  return [...pairs.values()]
    .map(({ files, groups, left, right }) => ({ files, groups, words: Math.min(covered(left), covered(right)) }))
    .sort((a, b) => b.words - a.words);
}

/**
 * Copies of different groups may overlap, and a word counts once.
 * @param {Extent[]} extents
 */
function covered(extents) {
  return union(extents).reduce((sum, [start, end]) => sum + end - start, 0);
}

/** @param {Extent[]} extents */
function union(extents) {
  /** @type {Extent[]} */
  const joined = [];
  for (const [start, end] of extents.toSorted((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && start <= last[1]) {
      last[1] = Math.max(last[1], end);
    } else {
      joined.push([start, end]);
    }
  }
  return joined;
}

/**
 * @template Value
 * @param {Map<number, Value>} map
 * @param {number} key
 * @param {() => NoInfer<Value>} create
 */
function entry(map, key, create) {
  const value = map.get(key) ?? create();
  map.set(key, value);
  return value;
}
