// The HTML report of the workspace: shown in a tab, or saved to pass around.

import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import * as vscode from "vscode";
import type { Server } from "./server";

let panel: vscode.WebviewPanel | undefined;

/** A tab also works over a remote connection, where the user's browser cannot reach the file. */
export async function openReport(server: Server): Promise<void> {
  const { path } = await server.execute("report", { format: "html" });
  const html = await readFile(path, "utf8");
  if (panel === undefined) {
    panel = vscode.window.createWebviewPanel("twicetold.report", "Twicetold Report", vscode.ViewColumn.Active, {
      enableScripts: true,
      enableFindWidget: true,
      retainContextWhenHidden: true,
      localResourceRoots: [],
    });
    panel.webview.onDidReceiveMessage(openPlace);
    panel.onDidDispose(() => {
      panel = undefined;
    });
  }
  panel.webview.html = html;
  panel.reveal();
}

/** The report gives a path from the first workspace folder, or else an absolute one. */
async function openPlace({ path, line }: { path: string; line: number }): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? "";
  const selection = new vscode.Range(line - 1, 0, line - 1, 0);
  const viewColumn = vscode.ViewColumn.Beside;
  await vscode.window.showTextDocument(vscode.Uri.file(resolve(folder, path)), { selection, viewColumn });
}

export async function saveReport(server: Server): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  const target = await vscode.window.showSaveDialog({
    defaultUri: folder && vscode.Uri.joinPath(folder, "twicetold-report.html"),
    filters: { HTML: ["html"] },
  });
  if (target !== undefined) {
    const { path } = await server.execute("report", { format: "html" });
    await vscode.workspace.fs.writeFile(target, await readFile(path));
  }
}
