// Searching for the copies of a selection: on command, and quietly as the user selects.

import * as vscode from "vscode";
import { peek } from "./copies";
import { isDocumentation } from "./documents";
import { type Location, selectionOf } from "./protocol";
import type { Server } from "./server";

const PAUSE_MS = 300;

export async function findCopies(server: Server, place: Location): Promise<void> {
  const found = await server.execute("find", { ...place, paragraph: true });
  if (found === null) {
    return;
  }
  if (found.limits.length > 0) {
    void vscode.window.showWarningMessage(found.limits.join(" "));
  }
  if (found.matches.length === 0) {
    void vscode.window.showInformationMessage("No copies found.");
  } else {
    await peek(found.selection, found.matches);
  }
}

export function searchOnSelection(server: Server): vscode.Disposable {
  let timer: NodeJS.Timeout | undefined;
  const listener = vscode.window.onDidChangeTextEditorSelection(({ textEditor: editor }) => {
    // The peek view selects each copy that it shows, in an editor that has no column.
    if (editor.viewColumn === undefined || !isDocumentation(editor.document)) {
      return;
    }
    clearTimeout(timer);
    const isWanted = vscode.workspace.getConfiguration("twicetold").get<boolean>("searchOnSelection", true);
    if (isWanted && !editor.selection.isEmpty) {
      timer = setTimeout(() => {
        server.execute("find", { ...selectionOf(editor), quiet: true }).catch((error: unknown) => {
          server.log.warn(String(error));
        });
      }, PAUSE_MS);
    }
  });
  return new vscode.Disposable(() => {
    clearTimeout(timer);
    listener.dispose();
  });
}
