// Changing copies: a checklist with a preview before, and Save All and Undo after.

import * as vscode from "vscode";
import { choose, copiesAt } from "./copies";
import { bare, type Location, type Passage, type Preview, type Rewrite } from "./protocol";
import type { Server } from "./server";
import { count } from "./words";

interface Row extends vscode.QuickPickItem {
  copy: Preview;
}

/** Asks which copies are meant, unless `place` names one. */
export async function rewrite(server: Server, command: Rewrite, place: Passage): Promise<void> {
  const chosen = place.copy === undefined ? await ask(server, command, place) : [place.copy];
  if (chosen.length > 0) {
    const { applied } = await server.execute(command, { ...place, copies: chosen.map(bare) });
    void offerSaveOrUndo(applied);
  }
}

async function ask(server: Server, command: Rewrite, place: Passage): Promise<Location[]> {
  if (command === "takeWording") {
    const [, copies] = await copiesAt(server, place);
    const differing = copies.filter((copy) => copy.differs);
    const copy = await choose(differing.length > 0 ? differing : copies, undefined, "Take the wording of which copy?");
    return copy === undefined ? [] : [copy];
  }
  const { copies } = await server.execute("preview", { ...place, command });
  const title = command === "carryOver" ? "Apply this edit to these copies" : "Make these copies match this one";
  return copies.length === 1 ? copies : checklist(title, copies);
}

function checklist(title: string, copies: Preview[]): Promise<Preview[]> {
  const list = vscode.window.createQuickPick<Row>();
  list.title = title;
  list.placeholder = "Untick the copies that should stay as they are, then press Enter";
  list.canSelectMany = list.ignoreFocusOut = list.matchOnDescription = true;
  list.items = copies.map((copy) => ({
    label: copy.shortLabel,
    description: copy.doubt === undefined ? copy.label : `may be meant, as ${copy.doubt}`,
    detail: copy.reason === undefined ? (copy.change ?? "") : `Cannot be changed: ${copy.reason}`,
    copy,
  }));
  const possible = list.items.filter(({ copy }) => copy.reason === undefined);
  const sure = possible.filter(({ copy }) => copy.doubt === undefined);
  list.selectedItems = sure.length > 0 ? sure : possible;
  return new Promise((resolve) => {
    list.onDidAccept(() => {
      resolve(list.selectedItems.map(({ copy }) => copy));
      list.hide();
    });
    list.onDidHide(() => {
      resolve([]);
      list.dispose();
    });
    list.show();
  });
}

export async function offerSaveOrUndo(applied: Location[]): Promise<void> {
  const uris = [...new Set(applied.map(({ uri }) => uri))];
  const documents = await Promise.all(uris.map((uri) => vscode.workspace.openTextDocument(vscode.Uri.parse(uri))));
  const [first] = documents;
  if (first === undefined) {
    return;
  }
  const versions = documents.map(({ version }) => version);
  switch (await vscode.window.showInformationMessage(`Changed ${count(uris.length, "file")}.`, "Save All", "Undo")) {
    case "Save All":
      // A file that was closed gets its tab a moment later, and `saveAll` knows only those with one.
      await Promise.all(documents.map((document) => document.save()));
      await vscode.workspace.saveAll();
      break;
    case "Undo":
      if (documents.every(({ isClosed, version }, index) => !isClosed && version === versions[index])) {
        await undoIn(first);
      } else {
        void vscode.window.showWarningMessage("Nothing was undone, as one of those files has changed since.");
      }
      break;
    case undefined:
  }
}

/** VS Code undoes an edit of several files from any of them, but only from the one that has the focus. */
async function undoIn(document: vscode.TextDocument): Promise<void> {
  const before = vscode.window.activeTextEditor;
  await vscode.window.showTextDocument(document);
  await vscode.commands.executeCommand("undo");
  if (before !== undefined) {
    await vscode.window.showTextDocument(before.document, before.viewColumn);
  }
}
