// Extracting a passage to a shared file: a box for its name, over a diff that follows what is typed.

import * as vscode from "vscode";
import { bare, type Extraction, type ExtractPlace } from "./protocol";
import { offerSaveOrUndo } from "./rewrites";
import type { Server } from "./server";

const PREVIEW = vscode.Uri.from({ scheme: "twicetold-extraction", path: "/Extraction.diff" });
const PAUSE_MS = 200;

const changed = new vscode.EventEmitter<vscode.Uri>();
let previewText = "";

export function provideExtractionPreview(): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(PREVIEW.scheme, {
    onDidChange: changed.event,
    provideTextDocumentContent: () => previewText,
  });
}

export async function extract(server: Server, place: ExtractPlace): Promise<void> {
  const proposal = await server.execute("previewExtraction", place);
  setPreview(proposal);
  await vscode.window.showTextDocument(PREVIEW, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
  const to = await askForName(server, place, proposal).finally(closePreview);
  if (to === undefined) {
    return;
  }
  const { uri, isNew, applied } = await server.execute("extract", { ...bare(place), to });
  if (isNew) {
    // While it is empty on disk, each page that is saved loses the passage.
    await (await vscode.workspace.openTextDocument(vscode.Uri.parse(uri))).save();
  }
  void offerSaveOrUndo(applied);
}

/** Gives the URI of the shared file. Only a name that the server has taken can be accepted. */
function askForName(server: Server, place: ExtractPlace, proposal: Extraction): Promise<string | undefined> {
  const box = vscode.window.createInputBox();
  box.title = proposal.isNew ? "Extract to a shared file" : "Include the file that has this text";
  box.value = proposal.name;
  box.valueSelection = stemOf(proposal.name);
  box.prompt = `To be included ${proposal.effect}`;
  box.ignoreFocusOut = true;

  const check = async (): Promise<string | undefined> => {
    const to = box.value;
    const result = await server.execute("previewExtraction", { ...bare(place), to }).catch((error: unknown) => {
      return error instanceof Error ? error.message : String(error);
    });
    if (to !== box.value) {
      return undefined;
    }
    box.validationMessage = typeof result === "string" ? result : undefined;
    if (typeof result === "string") {
      return undefined;
    }
    setPreview(result);
    box.prompt = `To be included ${result.effect}`;
    return result.uri;
  };
  return new Promise((resolve) => {
    let timer: NodeJS.Timeout | undefined;
    box.onDidChangeValue(() => {
      clearTimeout(timer);
      timer = setTimeout(() => void check(), PAUSE_MS);
    });
    box.onDidAccept(async () => {
      const uri = await check();
      if (uri !== undefined) {
        resolve(uri);
        box.hide();
      }
    });
    box.onDidHide(() => {
      clearTimeout(timer);
      resolve(undefined);
      box.dispose();
    });
    box.show();
  });
}

/** The part of a path that a writer most likely wants to type over. */
function stemOf(path: string): [number, number] {
  const [start = ""] = /^(?:.*\/)?_?/.exec(path) ?? [];
  const dot = path.indexOf(".", start.length + 1);
  return [start.length, dot < 0 ? path.length : dot];
}

function setPreview({ text }: Extraction): void {
  // The input box covers the first lines.
  previewText = `\n\n\n${text}`;
  changed.fire(PREVIEW);
}

async function closePreview(): Promise<void> {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  await vscode.window.tabGroups.close(
    tabs.filter(({ input }) => input instanceof vscode.TabInputText && input.uri.scheme === PREVIEW.scheme),
  );
}
