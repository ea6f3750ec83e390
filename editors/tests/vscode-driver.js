// Runs VS Code as code-server with the packaged extension, and drives it as a user would.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { afterTest, eventually, folderWith, newPage } from "./harness.js";

const [codeServer, vsix] = process.argv.slice(2);

const QUIET_SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: "off" },
  "files.autoSave": "off",
  "files.hotExit": "off",
  "git.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

const extensions = folderWith();
const environment = { ...process.env, EXTENSIONS_GALLERY: "{}", HOME: folderWith() };
const commandLine = (data, ...flags) => [
  join(codeServer, "out/node/entry.js"),
  ...["--user-data-dir", data, "--extensions-dir", extensions, "--disable-telemetry", "--disable-update-check"],
  ...flags,
];
execFileSync(process.execPath, commandLine(folderWith(), "--install-extension", vsix), {
  env: environment,
  stdio: "pipe",
});

/** Opens `file` of `folder` in a new VS Code, which ends with the test. `path` is its PATH. */
export async function openWorkbench(folder, file, options = {}) {
  const { settings = {}, trusted = true, browser = {}, path = process.env.PATH } = options;
  const data = folderWith({
    "User/settings.json": JSON.stringify({ ...QUIET_SETTINGS, ...settings }),
    "Machine/settings.json": "{}",
  });
  const flags = ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-proxy"];
  // In a process group of its own, so that its extension host and the language server end with it.
  const child = spawn(
    process.execPath,
    commandLine(data, ...flags, ...(trusted ? ["--disable-workspace-trust"] : [])),
    {
      // Unless it was started from a terminal, VS Code takes its PATH from a login shell.
      env: { ...environment, PATH: path, VSCODE_CLI: "1" },
      detached: true,
      stdio: ["ignore", "pipe", "ignore"],
    },
  );
  const exited = once(child, "exit");
  const end = () => process.kill(-child.pid, "SIGKILL");
  process.once("exit", end);
  afterTest(async () => {
    process.off("exit", end);
    end();
    await exited;
  });
  let log = "";
  child.stdout.on("data", (chunk) => (log += chunk));
  const host = await eventually(() => log.match(/listening on http:\/\/([\d.:]+)/)[1]);

  const page = await newPage(browser);
  afterTest(() => page.context().close());
  const payload = JSON.stringify([["openFile", `vscode-remote://${host}${join(folder, file)}`]]);
  await page.goto(`http://${host}/?${new URLSearchParams({ folder, payload })}`);
  await page.locator(".view-line").first().waitFor();
  return new Workbench(page, data, child.pid);
}

class Workbench {
  constructor(page, data, processGroup) {
    Object.assign(this, { page, data, processGroup });
  }

  /** Waits until some visible element matches, and has this text. */
  async sees(selector, text) {
    const found = this.page.locator(selector, { hasText: text }).filter({ visible: true }).first();
    await found.waitFor();
    return found;
  }

  async seesNo(selector, text) {
    const found = this.page.locator(selector, { hasText: text }).filter({ visible: true });
    await eventually(async () => assert.deepEqual(await found.allTextContents(), []));
  }

  async click(selector, text) {
    await (await this.sees(selector, text)).click();
  }

  async press(...keys) {
    for (const key of keys) {
      await this.page.keyboard.press(key);
    }
  }

  /** Types into the quick input, and takes the entry with this text once it is there. */
  async quickOpen(typed, entry) {
    await this.press("F1");
    await this.page.locator(".quick-input-box input").fill(typed);
    await this.click(".quick-input-list .monaco-list-row", entry);
  }

  async command(title) {
    await this.quickOpen(`>${title}`, title);
  }

  async open(name) {
    await this.quickOpen(name, name);
    await this.sees(".tab.active", name);
  }

  async goTo(line, column = 1) {
    await this.quickOpen(`:${line}:${column}`, `line ${line}`);
    await this.isAt(line);
  }

  async isAt(line, name) {
    await this.sees(".statusbar-item", `Ln ${line},`);
    await this.sees(".tab.active", name);
  }

  async quickFix(title) {
    // VS Code drops the request if diagnostics arrive meanwhile, and a user would press again.
    await eventually(async () => {
      await this.press("Escape", "Control+.");
      await this.page.locator(".action-widget", { hasText: title }).waitFor({ timeout: 3000 });
    });
    await eventually(async () => {
      await this.press("ArrowDown");
      assert.ok((await this.page.locator(".action-widget .monaco-list-row.focused").textContent()).includes(title));
    });
    await this.press("Enter");
  }

  /** Selects the word by double click, and types over it. */
  async replace(word, replacement) {
    // A lens that appears above the word moves it, so the click may have to be aimed again.
    await eventually(async () => {
      const line = await this.sees(".editor-instance .view-line", word);
      const { x, y } = await line.evaluate((node, word) => {
        const walker = document.createTreeWalker(node, NodeFilter.SHOW_TEXT);
        do {
          walker.nextNode();
        } while (!walker.currentNode.data.includes(word));
        const range = new Range();
        range.setStart(walker.currentNode, walker.currentNode.data.indexOf(word) + 1);
        const box = range.getBoundingClientRect();
        return { x: box.x, y: box.y + box.height / 2 };
      }, word);
      await this.page.mouse.dblclick(x, y);
      await this.page.locator(".statusbar-item", { hasText: `(${word.length} selected)` }).waitFor({ timeout: 3000 });
    });
    await this.page.keyboard.type(replacement);
  }

  /** Waits for the text under the decorations that have this theme colour. */
  async highlights(colour, expected) {
    const read = (colour) => {
      const editor = document.querySelector(".editor-instance .monaco-editor");
      const probe = editor.appendChild(document.createElement("i"));
      probe.style.color = `var(--vscode-twicetold-${colour})`;
      const wanted = getComputedStyle(probe).color;
      probe.remove();
      const textAt = (x, y) => {
        const { offsetNode, offset } = document.caretPositionFromPoint(x, y);
        return [offsetNode, offset];
      };
      return [...editor.querySelectorAll(".view-overlays .cdr")]
        .filter((mark) => getComputedStyle(mark).backgroundColor === wanted)
        .map((mark) => mark.getBoundingClientRect())
        .sort((a, b) => a.top - b.top || a.left - b.left)
        .map(({ left, right, top, height }) => {
          const range = new Range();
          range.setStart(...textAt(left + 1, top + height / 2));
          range.setEnd(...textAt(right - 1, top + height / 2));
          return range.toString();
        })
        .join(" ")
        .replace(/\s+/g, " ");
    };
    await eventually(async () => assert.match(await this.page.evaluate(read, colour), expected));
  }

  /** Replaces the user's settings for this machine. */
  changeSettings(settings) {
    fs.writeFileSync(join(this.data, "Machine/settings.json"), JSON.stringify(settings));
  }

  /** The id and the program of the language server that this VS Code started. */
  server() {
    for (const id of fs.readdirSync("/proc").filter(Number)) {
      try {
        const [, name, group] = fs.readFileSync(`/proc/${id}/stat`, "utf8").match(/\((.*)\) \S \d+ (\d+)/);
        if (name === "twicetold" && Number(group) === this.processGroup) {
          return { id: Number(id), program: fs.readlinkSync(`/proc/${id}/exe`) };
        }
      } catch {
        // That process has just ended.
      }
    }
    assert.fail("no server is running");
  }
}
