// Which documents the server hears of.

import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";

// A format for which VS Code has no language, such as AsciiDoc, arrives as plain text.
const LANGUAGES = "markdown mdx plaintext restructuredtext asciidoc html xml latex tex org typst man groff troff";

const DOCUMENTATION = [
  ...LANGUAGES.split(" ").flatMap((language) => [
    { scheme: "file", language },
    { scheme: "untitled", language },
  ]),
  { scheme: "vscode-notebook-cell", language: "markdown" },
  // Other extensions claim these files under language ids of their own.
  {
    scheme: "file",
    pattern: "**/*.{md,markdown,mdx,mdc,rst,adoc,asciidoc,html,dita,dbk,topic,flsnp,tex,org,typ,ipynb}",
  },
];
const CODE = inFiles("rust python java kotlin javascript javascriptreact typescript typescriptreact go c cpp csharp");
const DATA = inFiles("yaml json");
const API_KEY = /\b(openapi|swagger|asyncapi|operationId)["']?\s*:/;

/** All that may turn out to be documentation. */
export const CANDIDATES = [...DOCUMENTATION, ...CODE, ...DATA];

/** Only the server knows, as `twicetold.toml` may say so. */
let readsComments = false;

function inFiles(languages: string): { scheme: string; language: string }[] {
  return languages.split(" ").map((language) => ({ scheme: "file", language }));
}

export function isDocumentation(document: vscode.TextDocument): boolean {
  const matches = (selector: vscode.DocumentSelector): boolean => vscode.languages.match(selector, document) > 0;
  return (
    matches(DOCUMENTATION) || (readsComments && matches(CODE)) || (matches(DATA) && API_KEY.test(document.getText()))
  );
}

/** Keeps code and data from the server, which would read them at each keystroke, until they count. */
export class Gate {
  private readonly held = new Map<vscode.TextDocument, () => Promise<void>>();

  readonly middleware: Middleware = {
    didOpen: async (document, next) => {
      this.held.set(document, () => next(document));
      await this.admit(document);
    },
    didChange: (event, next) => (this.held.has(event.document) ? Promise.resolve() : next(event)),
    didSave: (document, next) => (this.held.has(document) ? this.admit(document) : next(document)),
    didClose: (document, next) => (this.held.delete(document) ? Promise.resolve() : next(document)),
  };

  setReadsComments(value: boolean): void {
    if (value !== readsComments) {
      readsComments = value;
      [...this.held.keys()].forEach((document) => void this.admit(document));
      showMenus();
    }
  }

  private async admit(document: vscode.TextDocument): Promise<void> {
    const open = this.held.get(document);
    if (isDocumentation(document) && this.held.delete(document)) {
      await open?.();
    }
  }
}

/** Has `send` tell the order of each notebook's cells, now and whenever it changes. */
export function trackCells(send: (cells: string[]) => void): vscode.Disposable {
  const update = (notebook: vscode.NotebookDocument): void => {
    send(notebook.getCells().map((cell) => cell.document.uri.toString()));
  };
  vscode.workspace.notebookDocuments.forEach(update);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenNotebookDocument(update),
    vscode.workspace.onDidChangeNotebookDocument(({ notebook, contentChanges }) => {
      if (contentChanges.length > 0) {
        update(notebook);
      }
    }),
  );
}

export function trackActiveDocument(): vscode.Disposable {
  showMenus();
  return vscode.Disposable.from(
    vscode.window.onDidChangeActiveTextEditor(showMenus),
    // A change of language reopens the document.
    vscode.workspace.onDidOpenTextDocument(showMenus),
  );
}

/** Sets the context key that shows the menus and enables the key bindings. */
function showMenus(): void {
  const document = vscode.window.activeTextEditor?.document;
  const value = document !== undefined && isDocumentation(document);
  void vscode.commands.executeCommand("setContext", "twicetold.isDocumentation", value);
}
