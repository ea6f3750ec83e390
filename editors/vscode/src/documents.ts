// Which documents the server hears of.

import * as vscode from "vscode";

// A format for which VS Code has no language, such as AsciiDoc, arrives as plain text.
const LANGUAGES = ["markdown", "mdx", "plaintext", "restructuredtext", "asciidoc", "html", "xml", "latex", "tex"];

export const DOCUMENTATION = [
  ...LANGUAGES.flatMap((language) => [
    { scheme: "file", language },
    { scheme: "untitled", language },
  ]),
  // Other extensions claim these files under language ids of their own.
  { scheme: "file", pattern: "**/*.{md,markdown,mdx,rst,adoc,asciidoc,html,dita,dbk,tex}" },
];

export function isDocumentation(document: vscode.TextDocument): boolean {
  return vscode.languages.match(DOCUMENTATION, document) > 0;
}

/** Keeps the context key that shows the menus and enables the key bindings. */
export function trackActiveDocument(): vscode.Disposable {
  const update = (): void => {
    const document = vscode.window.activeTextEditor?.document;
    const value = document !== undefined && isDocumentation(document);
    void vscode.commands.executeCommand("setContext", "twicetold.isDocumentation", value);
  };
  update();
  return vscode.Disposable.from(
    vscode.window.onDidChangeActiveTextEditor(update),
    // A change of language reopens the document.
    vscode.workspace.onDidOpenTextDocument(update),
  );
}
