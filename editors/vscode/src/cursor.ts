// Follows the cursor: tints its passage, and counts that passage's copies in the status bar.

import * as vscode from "vscode";
import { isDocumentation } from "./documents";
import type { Highlights } from "./highlights";
import { selectionOf, toRange } from "./protocol";
import type { Server } from "./server";

const PAUSE_MS = 100;

export function followCursor(server: Server, highlights: Highlights): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("passage", vscode.StatusBarAlignment.Right);
  item.name = "Twicetold Passage";
  item.tooltip = "Show the copies of the passage at the cursor";
  item.command = "twicetold.peekCopies";

  let timer: NodeJS.Timeout | undefined;
  const update = async (asked: NodeJS.Timeout | undefined): Promise<void> => {
    const editor = vscode.window.activeTextEditor;
    const isWanted = editor !== undefined && isDocumentation(editor.document);
    const passage = isWanted ? await server.execute("passage", selectionOf(editor)).catch(() => null) : null;
    if (asked !== timer) {
      return;
    }
    if (editor === undefined || passage === null) {
      highlights.tint(undefined);
      item.hide();
    } else {
      highlights.tint({ editor, range: toRange(passage.range), code: passage.code });
      item.text = `Here: ${passage.tally}`;
      item.show();
    }
  };
  const schedule = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => void update(timer), PAUSE_MS);
  };
  return vscode.Disposable.from(
    item,
    vscode.window.onDidChangeTextEditorSelection(schedule),
    vscode.window.onDidChangeActiveTextEditor(schedule),
    highlights.onChange(schedule),
    new vscode.Disposable(() => {
      clearTimeout(timer);
    }),
  );
}
