// What the browser suites share: running tests, waiting, scratch workspaces and Chromium.

import { execFileSync, execSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { chromium } from "playwright-core";

/** Long, because it only runs out when a test fails or the machine is very busy. */
const TIMEOUT_MS = 1000 * Number(process.env.TWICETOLD_TIMEOUT ?? 90);

export const SERVER = process.env.TWICETOLD_SERVER;
export const HANDBOOK = join(import.meta.dirname, "../../examples/handbook");

const browser = await chromium.launch({
  executablePath: execSync("command -v chromium", { encoding: "utf8" }).trim(),
  args: ["--disable-gpu", "--disable-quic"],
  timeout: 0,
});

/** What to do when the current test ends, last first. */
const cleanUps = [];
let currentPage;

export async function test(name, body) {
  if (!name.includes(process.env.TWICETOLD_ONLY ?? "")) {
    return;
  }
  // A real browser can miss a click on a busy machine. A fault fails twice, and a first failure is shown.
  if (!(await attempt(name, body, "# trying again"))) {
    await attempt(name, body, "not ok");
  }
}

async function attempt(name, body, verdictOnFailure) {
  const start = Date.now();
  try {
    await body();
    console.log(`ok - ${name} (${((Date.now() - start) / 1000).toFixed(1)} s)`);
    return true;
  } catch (error) {
    console.log(`${verdictOnFailure} - ${name}\n${error.stack.replace(/^/gm, "    ")}`);
    await screenshot(currentPage, `failed-${name.replace(/\W+/g, "-")}`).catch(() => {});
    return false;
  } finally {
    while (cleanUps.length > 0) {
      await cleanUps.pop()();
    }
  }
}

export function afterTest(cleanUp) {
  cleanUps.push(cleanUp);
}

export async function finish() {
  await browser.close();
}

/** Repeats `check` until it stops throwing, and fails with its last complaint. */
export async function eventually(check) {
  const deadline = Date.now() + TIMEOUT_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await pause(100);
    }
  }
}

/** A page in a browser profile of its own. */
export async function newPage(options = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  context.setDefaultTimeout(TIMEOUT_MS);
  currentPage = await context.newPage();
  return currentPage;
}

export async function screenshot(page, name) {
  const folder = process.env.TWICETOLD_SCREENSHOTS;
  if (folder) {
    await page.screenshot({ path: join(folder, `${name}.png`) });
  }
}

/** A new folder with these files, by relative path. `editors/test` removes it. */
export function folderWith(files = {}, name = "docs") {
  const folder = join(fs.mkdtempSync(join(tmpdir(), "test-")), name);
  fs.mkdirSync(folder);
  for (const [path, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, path)), { recursive: true });
    fs.writeFileSync(join(folder, path), text);
  }
  return folder;
}

/** Commits all that is in `folder`, which becomes a repository if it is none. */
export function commitAll(folder, subject = "Start") {
  const git = (...args) => execFileSync("git", args, { cwd: folder, stdio: "pipe" });
  git("init");
  git("add", ".");
  const author = ["-c", "user.name=Test", "-c", "user.email=test@invalid"];
  git(...author, "commit", "--date", "2024-03-10T12:00:00Z", "-m", subject);
}

export function replaceIn(folder, path, from, to) {
  const file = join(folder, path);
  fs.writeFileSync(file, fs.readFileSync(file, "utf8").replaceAll(from, to));
}
