// Searching for the copies of a selection: on command, and by itself for as long as the user selects.

import * as vscode from "vscode";
import { peek } from "./copies";
import { isDocumentation } from "./documents";
import { type Location, selectionOf, toLocation } from "./protocol";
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
    await peek(toLocation(place), found.matches);
  }
}

export function searchOnSelection(server: Server): vscode.Disposable {
  let timer: NodeJS.Timeout | undefined;
  let hasAsked = false;
  const search = (editor: vscode.TextEditor): void => {
    hasAsked = !editor.selection.isEmpty;
    server.execute("find", { ...selectionOf(editor), automatic: true }).catch((error: unknown) => {
      server.log.warn(String(error));
    });
  };
  const follow = (editor: vscode.TextEditor | undefined): void => {
    // The peek view selects each copy that it shows, in an editor that has no column.
    if (editor?.viewColumn === undefined || !isDocumentation(editor.document)) {
      return;
    }
    clearTimeout(timer);
    const settings = vscode.workspace.getConfiguration("twicetold");
    const isWanted = settings.get<boolean>("searchOnSelection", true) && !settings.get<boolean>("warningsOnly", false);
    if (editor.selection.isEmpty && hasAsked) {
      // With nothing selected, this ends the search.
      search(editor);
    } else if (!editor.selection.isEmpty && isWanted) {
      timer = setTimeout(search, PAUSE_MS, editor);
    }
  };
  const listener = vscode.Disposable.from(
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
      follow(textEditor);
    }),
    vscode.window.onDidChangeActiveTextEditor(follow),
  );
  return new vscode.Disposable(() => {
    clearTimeout(timer);
    listener.dispose();
  });
}
