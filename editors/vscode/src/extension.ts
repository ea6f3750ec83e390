// Wires the parts of the extension together. What a copy is, and where, is the server's business.

import * as vscode from "vscode";
import { compare, compareCopies, peekCopies, provideExcerpts } from "./copies";
import { trackActiveDocument } from "./documents";
import { Highlights } from "./highlights";
import { type Location, selectionOf } from "./protocol";
import { openReport, saveReport } from "./report";
import { findCopies, searchOnSelection } from "./search";
import { Server } from "./server";
import { showStatus } from "./status";
import { type CopyNode, DuplicatesTree } from "./tree";

type CommandArgument = Location & { copy?: Location; open?: boolean; announce?: boolean };

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const highlights = new Highlights();
  const server: Server = new Server(context, {
    handleDiagnostics(uri, diagnostics, next) {
      highlights.adopt(uri, diagnostics);
      next(uri, diagnostics);
    },
    executeCommand(command, args, next) {
      const task = betterThanServer(server, command, args[0] as CommandArgument | undefined);
      return task === undefined ? (next(command, args) as unknown) : explainFailure(task);
    },
  });
  context.subscriptions.push(
    highlights,
    server,
    server.onStatus((status) => {
      if (status === undefined) {
        highlights.clear();
      }
    }),
    new DuplicatesTree(server),
    showStatus(server, highlights),
    searchOnSelection(server),
    trackActiveDocument(),
    provideExcerpts(),
    ...registerCommands(server),
  );
  running = server;
  server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

/** Takes over those commands of lenses and code actions for which VS Code has a view of its own. */
function betterThanServer(server: Server, command: string, argument?: CommandArgument): Promise<void> | undefined {
  if (argument === undefined) {
    return undefined;
  }
  const place = { uri: argument.uri, range: argument.range };
  switch (command) {
    case "twicetold.showCopies":
      return peekCopies(server, place);
    case "twicetold.compare":
      return compareCopies(server, place, argument.copy);
    case "twicetold.find":
      return argument.announce ? findCopies(server, place) : undefined;
    case "twicetold.report":
      return argument.open ? openReport(server) : undefined;
    default:
      return undefined;
  }
}

function registerCommands(server: Server): vscode.Disposable[] {
  const commands: Record<string, (node: CopyNode) => unknown> = {
    findCopies: () => findCopies(server, cursor()),
    peekCopies: () => peekCopies(server, cursor()),
    goToNextCopy: () => server.execute("nextCopy", cursor()),
    goToPreviousCopy: () => server.execute("previousCopy", cursor()),
    compareCopies: () => compareCopies(server, cursor()),
    compareWithFirst: ({ first, copy }) => compare(first, copy),
    clearSearch: () => server.execute("clear", {}),
    openReport: () => openReport(server),
    saveReport: () => saveReport(server),
    restartServer: () => {
      server.restart();
    },
    showLog: () => {
      server.log.show();
    },
  };
  return Object.entries(commands).map(([name, run]) =>
    vscode.commands.registerCommand(`twicetold.${name}`, (node: CopyNode) =>
      explainFailure(Promise.resolve(node).then(run)),
    ),
  );
}

function cursor(): Location {
  const editor = vscode.window.activeTextEditor;
  if (editor === undefined) {
    throw new Error("Open a document first.");
  }
  return selectionOf(editor);
}

/** Left alone, VS Code would show a failed command in a modal dialog. */
async function explainFailure(task: Promise<unknown>): Promise<void> {
  try {
    await task;
  } catch (error) {
    void vscode.window.showWarningMessage(error instanceof Error ? error.message : String(error));
  }
}
