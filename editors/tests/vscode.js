// The packaged extension, as a writer meets it in VS Code.
//
// Starting VS Code is slow, so each test is a whole sitting rather than one step.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { commitAll, eventually, finish, folderWith, HANDBOOK, replaceIn, screenshot, SERVER, test } from "./harness.js";
import { openWorkbench } from "./vscode-driver.js";

const LENS = ".codelens-decoration a";
const TOAST = ".notification-toast";
const STATUS = ".statusbar-item";
const TREE_ROW = '[aria-label="Duplicates"] .monaco-list-row';
const NOTHING = /^$/;

function handbook(files) {
  const folder = folderWith(files, "handbook");
  fs.cpSync(HANDBOOK, folder, { recursive: true });
  return folder;
}

/** A PATH whose `git` notes each call that the server makes. */
function loggingGit() {
  const real = execSync("command -v git", { encoding: "utf8" }).trim();
  const script = `#!/bin/sh
[ "$(cat /proc/$PPID/comm)" = twicetold ] && echo "$*" >>"$0.log"
exec "${real}" "$@"
`;
  const folder = folderWith({ git: script, "git.log": "" });
  fs.chmodSync(join(folder, "git"), 0o755);
  return { path: `${folder}:${process.env.PATH}`, calls: () => fs.readFileSync(join(folder, "git.log"), "utf8") };
}

await test("highlights, lens, peek, next copy, compare, tree and report", async () => {
  const folder = handbook();
  const code = await openWorkbench(folder, "reference/configuration.md");
  await code.highlights("differingBackground", /^If the vault does not answer .* reason to the log/);
  await code.highlights("wordBackground", /^60/);
  await code.sees(".squiggly-info");
  assert.match(code.server().program, /twicetold\.twicetold-.*\/server\/twicetold$/);

  await code.click(LENS, "4 copies");
  await code.sees(".peekview-widget", "Locations (3)");
  await code.sees(".peekview-widget", "troubleshooting.md");
  await screenshot(code.page, "vscode-peek");
  await code.press("Escape");
  await code.seesNo(".peekview-widget");

  await code.goTo(14, 5);
  await code.press("Control+k", "]");
  await code.isAt(11, "first-backup.md");
  await code.command("Twicetold: Go to Previous Copy");
  await code.isAt(14, "configuration.md");

  await code.command("Twicetold: Compare with a Copy");
  await code.click(".quick-input-list .monaco-list-row", "restore.md");
  await code.sees(".tab.active", "configuration.md:14 ↔ restore.md:12");
  await code.sees(".editor.original .view-line", "within 60");
  await code.sees(".editor.modified .view-line", "within 30");
  await code.sees(".monaco-diff-editor .char-insert");
  await screenshot(code.page, "vscode-compare");

  await code.click(STATUS, "Twicetold");
  await code.click(TREE_ROW, "4× If the vault");
  await code.click(TREE_ROW, "guide/restore.md:12");
  await code.isAt(12, "restore.md");
  // Before the edit, as the refresh that follows it moves the rows.
  await code.click(TREE_ROW, "2× Keep a");
  await code.sees(TREE_ROW, "guide/restore.md:20");
  await code.replace("printed", "spare");
  await code.sees(TREE_ROW, "spare");
  await screenshot(code.page, "vscode-tree");
  const row = await code.sees(TREE_ROW, "spare");
  await row.hover();
  await row.getByRole("button", { name: "Compare with the First Copy" }).click();
  await code.sees(".monaco-diff-editor .view-line", "spare");

  await code.command("Twicetold: Open Workspace Report");
  const report = code.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  await report.getByRole("heading", { name: "Repeated passages in handbook" }).waitFor();
  assert.equal(await report.locator("ins.number").first().textContent(), "60");
  await screenshot(code.page, "vscode-report");

  await code.click(STATUS, "Twicetold");
  await code.command("Twicetold: Save Workspace Report As");
  await code.sees(".quick-input-list .monaco-list-row", "reference");
  await code.click(".quick-input-widget .monaco-button", "OK");
  await eventually(() => assert.match(fs.readFileSync(join(folder, "twicetold-report.html"), "utf8"), /spare/));
  await code.seesNo(TOAST);
});

await test("searching: quietly, live, on command, and with other settings", async () => {
  const sentence = "Our café 🙂 opens at nine and closes at five on every working day";
  const files = {
    "hours.md": `# Hours\n\n${sentence}.\n\nSomething else.\n\n🙂 Née: ${sentence.replace("five", "six")}.\n`,
    "typo.adoc": "Exceptionaly gud marmalade\n\nExceptionally good marmalade\n",
  };
  const code = await openWorkbench(handbook(files), "hours.md");
  await code.sees(STATUS, /^\s*Twicetold\s*$/);
  await code.goTo(3);
  await code.press("Shift+End");
  await code.highlights("matchBackground", /^Our café 🙂 opens .* working day$/);
  await code.highlights("wordBackground", /six$/);
  await code.sees(STATUS, "1 copy found");
  await code.sees(LENS, "92%");
  await code.seesNo(`${TOAST}, .peekview-widget`);
  await screenshot(code.page, "vscode-search");

  await code.replace("six", "five");
  await code.sees(LENS, "100%");
  await code.click(STATUS, "1 copy found");
  await code.highlights("matchBackground", NOTHING);

  await code.goTo(5, 3);
  await code.press("Shift+Alt+d");
  await code.sees(TOAST, "No copies found");

  await code.open("typo.adoc");
  code.changeSettings({ "twicetold.unit": "char", "twicetold.matcher": "greedy" });
  await eventually(async () => {
    await code.press("Shift+Alt+d");
    await code.page.locator(".peekview-widget").waitFor({ timeout: 2000 });
  });
  await code.sees(".peekview-widget .monaco-list-row", "Exceptionally good marmalade");
});

await test("an edit leaves copies behind, and the quick fix can be undone", async () => {
  const folder = handbook();
  const code = await openWorkbench(folder, "guide/restore.md");
  await code.sees(LENS, "4 copies");
  await code.replace("five", "seven");
  await code.sees(".squiggly-warning");
  await code.sees(LENS, "left behind");

  await code.quickFix("Apply this edit to 3 other copies");
  await code.seesNo(".squiggly-warning");
  await code.click(".tab.dirty", "configuration.md");
  await code.sees(".view-line", "seven failed attempts");
  await code.sees(".view-line", "within 60 seconds");
  assert.match(fs.readFileSync(join(folder, "reference/configuration.md"), "utf8"), /five failed/);

  await code.press("Control+z");
  await code.sees(".view-line", "five failed attempts");
  await code.seesNo(".tab.dirty", /configuration|first-backup|troubleshooting/);
  await code.click(".tab", "restore.md");
  await code.sees(".squiggly-warning");

  await code.quickFix("Keep them different");
  await code.seesNo(".squiggly-warning");
});

await test("a stale copy takes the fix that its copy got, and a setting turns the warning off", async () => {
  const folder = handbook();
  commitAll(folder);
  replaceIn(folder, "guide/restore.md", "five", "seven");
  commitAll(folder, "Try more often");
  const code = await openWorkbench(folder, "guide/first-backup.md");
  await code.sees(LENS, "Lacks a fix that its copy got");
  await code.highlights("wordBackground", /five/);
  await code.press("Control+Shift+m");
  await code.sees(".markers-panel", 'Fixed in guide/restore.md in March 2024: "five" is "seven" there');
  await screenshot(code.page, "vscode-stale");

  await code.click(".view-line", "five failed attempts");
  await code.quickFix("Apply the fix from guide/restore.md");
  await code.sees(".view-line", "seven failed attempts");
  await code.seesNo(LENS, "Lacks a fix");
  // The other stale copies are left alone, so this edit has now left them behind.
  await code.sees(LENS, "2 copies left behind");
  await code.press("Control+z");
  await code.sees(LENS, "Lacks a fix");
  await code.sees(".squiggly-warning");

  code.changeSettings({ "twicetold.severities.staleCopy": "off" });
  await code.seesNo(".squiggly-warning");
  await code.seesNo(LENS, "Lacks a fix");
});

await test("an untrusted workspace cannot choose the server, and a missing or crashed one says what to do", async () => {
  const trap = join(folderWith({ trap: '#!/bin/sh\ntouch "$0.sprung"\n' }), "trap");
  fs.chmodSync(trap, 0o755);
  const folder = handbook({ ".vscode/settings.json": JSON.stringify({ "twicetold.serverPath": trap }) });
  const code = await openWorkbench(folder, "guide/restore.md", { trusted: false });
  await code.sees(STATUS, "Restricted Mode");
  await code.sees(LENS, "4 copies");
  assert.equal(fs.existsSync(`${trap}.sprung`), false);

  process.kill(code.server().id, "SIGKILL");
  await code.sees(TOAST, "stopped unexpectedly");
  await code.highlights("differingBackground", NOTHING);
  await screenshot(code.page, "vscode-crash");
  await code.click(`${TOAST} .monaco-button`, "Restart");
  await code.highlights("differingBackground", /^If the vault/);

  code.changeSettings({ "twicetold.serverPath": "/nowhere/twicetold" });
  await code.sees(TOAST, 'cannot run "/nowhere/twicetold". Correct the setting');
  await code.sees(STATUS, "Twicetold stopped");
  code.changeSettings({ "twicetold.serverPath": SERVER });
  await code.highlights("differingBackground", /^If the vault/);
  assert.equal(code.server().program, SERVER);
});

await test("git runs only once the workspace is trusted", async () => {
  const folder = handbook({ ".vscode/settings.json": JSON.stringify({ "twicetold.git": true }) });
  commitAll(folder);
  // Only git can tell of this edit.
  replaceIn(folder, "guide/restore.md", "five", "seven");

  const git = loggingGit();
  const code = await openWorkbench(folder, "guide/restore.md", { trusted: false, path: git.path });
  await code.sees(STATUS, "Restricted Mode");
  await code.sees(LENS, "4 copies");
  await code.replace("printed", "spare");
  await code.sees(LENS, "1 copy left behind");
  assert.equal(git.calls(), "");
  await code.seesNo(LENS, "3 copies left behind");

  await code.click(STATUS, "Restricted Mode");
  await code.click(".workspace-trust-editor .monaco-button", /^Trust(?! Parent)/);
  await code.seesNo(STATUS, "Restricted Mode");
  await code.open("restore.md");
  await code.sees(LENS, "3 copies left behind");
  assert.notEqual(git.calls(), "");
});

await finish();
