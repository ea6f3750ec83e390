// The HTML report, as its reader meets it in Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  afterTest,
  commitAll,
  eventually,
  finish,
  folderWith,
  HANDBOOK,
  newPage,
  replaceIn,
  screenshot,
  SERVER,
  test,
} from "./harness.js";

/** Words that no other call returns, so that only intended passages are alike. */
function freshWords(count) {
  const letters = (number) => [...number.toString(26)].map((digit) => (parseInt(digit, 26) + 10).toString(36)).join("");
  return Array.from({ length: count }, () => `w${letters(freshWords.next++)}`).join(" ");
}
freshWords.next = 0;

function twicetoldReport(folder, ...flags) {
  return execFileSync(SERVER, ["report", ...flags], { cwd: folder, maxBuffer: Infinity, stdio: "pipe" });
}

/** Opens the folder's report. `problems` gathers script errors, dialogs and requests for anything else. */
async function openReport(folder, { flags = [], ...options } = {}) {
  const path = join(folderWith(), "report.html");
  twicetoldReport(folder, "--format", "html", "--output", path, ...flags);
  const page = await newPage(options);
  afterTest(() => page.context().close());
  const url = pathToFileURL(path).href;
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("request", (request) => request.url() !== url && problems.push(request.url()));
  page.on("dialog", (dialog) => problems.push(dialog.message()) && dialog.dismiss());
  await page.goto(url);
  const texts = (selector) => page.locator(selector).allTextContents();
  const shows = (selector, expected) => eventually(async () => assert.deepEqual(await texts(selector), expected));
  return { page, problems, texts, shows };
}

/** One group of each kind, each in a pair of files. */
function oneOfEachKind() {
  const pairs = {
    number: ["30", "60"],
    negation: ["never", "always"],
    code: ["`alpha`", "`omega`"],
    wording: ["red green blue", "cats dogs birds"],
    punctuation: ["x < y", "x > y"],
    identical: ["same", "same"],
  };
  const files = Object.entries(pairs).flatMap(([kind, middles]) => {
    const [before, after] = [freshWords(12), freshWords(12)];
    return middles.map((middle, index) => [`${kind}/${index}.md`, `${before} ${middle} ${after}.\n`]);
  });
  return folderWith(Object.fromEntries(files));
}

await test("the handbook's report agrees with the JSON, and needs nothing else", async () => {
  const { page, problems, texts } = await openReport(HANDBOOK);
  const json = JSON.parse(twicetoldReport(HANDBOOK, "--format", "json"));
  const files = new Set(json.groups.flatMap((group) => group.copies.map((copy) => copy.path)));
  assert.equal(await page.title(), "Repeated passages in handbook");
  assert.deepEqual((await texts("#summary dt")).slice(0, 3), [
    `${Math.round((100 * json.repeated_words) / json.words)}%`,
    String(files.size),
    String(json.groups.length),
  ]);
  assert.deepEqual(new Set(await texts("#files .path")), files);
  assert.deepEqual(
    await texts(".caption:not(.right) .path"),
    json.groups.map(({ copies: [first] }) => `${first.path}:${first.start.line}`),
  );
  assert.deepEqual(
    [await texts("del.number"), await texts("ins.number")].map((marks) => marks[0]),
    ["30", "60"],
  );
  assert.deepEqual(problems, []);
  await screenshot(page, "report");
});

await test("another copy can be put beside the first", async () => {
  const { page, shows } = await openReport(HANDBOOK);
  await page.locator(".group").first().getByRole("button", { name: "guide/restore.md" }).click();
  await shows("#groups > :first-child .caption.right > *", ["guide/restore.md:12", "identical"]);
  await shows("#groups > :first-child ins", []);
});

await test("markup and quotes in documents and names stay text", async () => {
  const attack = `</script><script>alert("x")</script> <!-- <img src=x onerror='alert(1)'> /*script*/ &amp; \u2028`;
  const names = [`a<b>"'/</script>.txt`, `<img src=x onerror=alert(1)>&amp;"'.txt`];
  const [before, after] = [freshWords(12), freshWords(12)];
  const folder = folderWith(
    {
      [names[0]]: `${before} ${attack} 🙂 30 ${after}.`,
      [names[1]]: `${before} ${attack} 🙂 60 ${after}.`,
      "<i>binary.txt": "\0\0\0\x01\x02\0\x03",
    },
    `<h1>"'`,
  );
  const { page, problems, texts } = await openReport(folder);
  assert.deepEqual((await texts("#files .path")).sort(), names.sort());
  assert.ok((await texts(".text"))[0].includes(attack.slice(0, -2)));
  assert.deepEqual((await texts("del, ins")).sort(), ["30", "60"]);
  assert.deepEqual(await texts("h1"), [`Repeated passages in <h1>"'`]);
  assert.match((await texts("#notes li"))[0], /^<i>binary\.txt: /);
  assert.equal(await page.locator("script").count(), 2);
  assert.equal(await page.locator("img, b, i").count(), 0);
  assert.deepEqual(problems, []);
});

await test("the filters narrow groups, heat map and pairs alike", async () => {
  const { page, shows } = await openReport(oneOfEachKind());
  await shows("#count", ["6 groups"]);
  for (const kind of ["number", "negation", "code", "wording", "punctuation", "identical"]) {
    await page.getByLabel("Kind of change").selectOption(kind);
    await shows(".badge", [kind]);
    await shows("#files .path", [`${kind}/0.md`, `${kind}/1.md`]);
    await shows("#pairs .path", [`${kind}/0.md`, `${kind}/1.md`]);
  }
  await page.getByRole("button", { name: "Reset" }).click();
  await page.getByLabel("Similarity").fill("90");
  await shows("#count", ["5 of 6 groups"]);
  await page.getByLabel("Path").fill("PUNCTUATION/1");
  await shows("del, ins", ["x <", "x >"]);
  await page.getByLabel("Path").fill("wording");
  await shows("#groups li", ["Nothing passes the filters."]);
  await page.getByRole("button", { name: "Reset" }).click();
  await shows("#count", ["6 groups"]);
});

await test("the heat map shows where a file repeats, and pairs count the shared words", async () => {
  const [long, short] = [`${freshWords(40)}.\n\n`, `${freshWords(25)}.\n\n`];
  const folder = folderWith({ "a.md": `${freshWords(120)}.\n\n${long}`, "b.md": long + short, "c.md": short });
  const { page, shows } = await openReport(folder);
  const row = page.locator("#files .row", { hasText: "a.md" });
  const heat = await row.locator(".strip > *").evaluateAll((cells) => cells.map((cell) => cell.style.opacity).join(""));
  assert.equal(heat, "0".repeat(60) + "1".repeat(20));
  await shows("#files .figure", ["100%", "25%", "100%"]);
  await shows("#pairs .row", ["a.mdb.md40 words1 group", "b.mdc.md25 words1 group"]);
  await page.locator("#pairs .row").last().click();
  await shows("h3", ["2 copies of 25 words"]);
  await page.locator("#chosen").click();
  await shows("#count", ["2 groups"]);
});

await test("long unchanged text is folded, and unfolds whole", async () => {
  const [before, after] = [freshWords(300), freshWords(300)];
  const folder = folderWith({ "a.md": `${before} 30 ${after}`, "b.md": `${before} 60 ${after}` });
  const { page, texts } = await openReport(folder);
  assert.ok((await texts(".text.right")).join("").length < 500);
  await page.locator(".fold").first().click();
  await page.locator(".fold").click();
  assert.equal((await texts(".text.right")).join(""), `${before} 60 ${after}`);
});

await test("a copied page shows its first changes, and the rest on request", async () => {
  const stretches = Array.from({ length: 31 }, () => freshWords(20));
  const { page, shows } = await openReport(
    folderWith({ "a.md": stretches.join(" 1 "), "b.md": stretches.join(" 2 ") }),
  );
  await shows("ins", Array(12).fill("2"));
  await page.getByRole("button", { name: "18 more changes" }).click();
  await shows("ins", Array(30).fill("2"));
});

await test("the keyboard alone works the page", async () => {
  const { page, shows } = await openReport(oneOfEachKind());
  for (const key of "jjjk") {
    await page.keyboard.press(key);
  }
  await shows(".group:focus .rank", ["2."]);
  await page.keyboard.press("/");
  await page.keyboard.type("code");
  await shows("#count", ["1 of 6 groups"]);
  for (let presses = 0; presses < 4; presses++) {
    await page.keyboard.press("Tab");
  }
  await page.keyboard.press("Enter");
  await shows("#chosen", ["✕ 0.md"]);
});

await test("the page follows the system's theme, and can be switched", async () => {
  const { page } = await openReport(HANDBOOK, { colorScheme: "dark" });
  const red = () =>
    page.evaluate(() => Number(getComputedStyle(document.documentElement).backgroundColor.match(/\d+/)[0]));
  assert.ok((await red()) < 60);
  await page.getByRole("button", { name: "Light / dark" }).click();
  assert.ok((await red()) > 200);
});

await test("a group that mostly repeats a higher one is a line under it, which opens", async () => {
  const [before, shared, after] = [90, 30, 90].map((length) => `${freshWords(length)}.\n\n`);
  const copied = before + shared + after;
  const { page, problems, shows } = await openReport(folderWith({ "a.md": copied, "b.md": copied, "c.md": shared }));
  await shows("h3", ["2 copies of 210 words"]);
  await page.getByText(/^1\.1\. Overlapping group at .*: 3 copies of 30 words$/).click();
  await shows("h3", ["2 copies of 210 words", "3 copies of 30 words"]);
  await page.getByLabel("Path").fill("c.md");
  await shows("#groups > * > .group h3", ["3 copies of 30 words"]);
  assert.deepEqual(problems, []);
});

/** A commit with this subject fixes a number in `a.md` alone, and another rewords five passages there. */
function historyWithStaleCopies(subject) {
  const passage = (middle) => `${freshWords(15)} ${middle} ${freshWords(15)}.\n\n`;
  const passages = [
    passage("<img src=x> waits 30 seconds"),
    ...Array.from({ length: 5 }, () => passage("in order to")),
  ];
  const text = () => passages.map((shared) => `${shared}${freshWords(60)}.\n\n`).join("");
  const folder = folderWith({ "a.txt": text(), "<b>.txt": text() });
  commitAll(folder);
  replaceIn(folder, "a.txt", "30", "60");
  commitAll(folder, subject);
  replaceIn(folder, "a.txt", "in order to", "so as to");
  commitAll(folder, "Reword");
  return folder;
}

await test("with the history, stale copies come first, and a commit's subject stays text", async () => {
  const subject = `Wait </script><i onclick="alert(1)">longer</i> /*script*/`;
  const folder = historyWithStaleCopies(subject);
  const { page, problems, texts, shows } = await openReport(folder, { flags: ["--history"] });
  const { stale } = JSON.parse(twicetoldReport(folder, "--history", "--format", "json"));
  assert.equal(await page.locator("h2:visible").first().textContent(), "Stale copies");
  await shows(".stale h3", [subject, "Reword"]);
  assert.equal((await texts(".stale .figure"))[0], `2024-03-10 · ${stale[0].commit.id.slice(0, 10)}`);
  await shows(".fix :is(del, ins)", ["30", "60"]);
  await shows(".fix li > *", ["a.txt:1", "has the fix", "<b>.txt:1", "still has the old words"]);
  assert.match((await texts(".fix .text"))[0], /<img src=x>/);
  await page.getByText("5 rewordings of this commit").click();
  await shows(
    ".fix code",
    stale.map(({ id }) => `twicetold stale --fix ${id}`),
  );
  assert.equal(await page.locator("img, b, i, .warning, #no-history:visible").count(), 0);
  assert.deepEqual(problems, []);
});

await test("the page says when the history was not read, or only in part", async () => {
  const folder = historyWithStaleCopies("Wait longer");
  const plain = await openReport(folder);
  assert.match(await plain.page.locator("#no-history:visible").textContent(), /twicetold stale/);
  assert.equal(await plain.page.locator("#history").isVisible(), false);

  const shallow = folderWith();
  execFileSync("git", ["clone", "--depth", "1", pathToFileURL(folder).href, shallow], { stdio: "pipe" });
  const { texts } = await openReport(shallow, { flags: ["--history"] });
  assert.match((await texts("#history .warning"))[0], /incomplete/);
  assert.match((await texts("#notes li")).join(), /shallow/);
});

await test("a workspace without repeats says so", async () => {
  const { page, problems, shows } = await openReport(folderWith({ "a.md": freshWords(50) }));
  await shows("#notes p", ["No passage is repeated."]);
  assert.equal(await page.locator("#findings").isVisible(), false);
  assert.deepEqual(problems, []);
});

await test("of 10,000 groups only a page is drawn, and any can be found", async () => {
  const files = {};
  for (let file = 0; file < 500; file++) {
    const paragraphs = Array.from({ length: 20 }, () => freshWords(22));
    for (const side of ["left", "right"]) {
      // Unique text keeps the paragraphs from joining into one stretch.
      files[`${side}/page-${file}.md`] = paragraphs.map((text) => `${text}.\n\n${freshWords(30)}.\n\n`).join("");
    }
  }
  const { page, problems, shows } = await openReport(folderWith(files));
  await shows("#count", ["10,000 groups"]);
  assert.ok((await page.locator("*").count()) < 3000);
  await page.locator("#groups > .more button").click();
  await shows(".group:focus .rank", ["26."]);
  await page.getByLabel("Path").fill("page-499.");
  await shows("#count", ["20 of 10,000 groups"]);
  assert.deepEqual(problems, []);
});

await finish();
