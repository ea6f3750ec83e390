// Wires the parts of the extension together. What a copy is, and where, is the server's business.

import * as vscode from "vscode";
import { compare, compareCopies, peekCopies, provideExcerpts } from "./copies";
import { followCursor } from "./cursor";
import { trackActiveDocument } from "./documents";
import { extract, provideExtractionPreview } from "./extract";
import { Highlights } from "./highlights";
import { bare, type ExtractPlace, type Passage, selectionOf } from "./protocol";
import { openReport, saveReport } from "./report";
import { rewrite } from "./rewrites";
import { findCopies, searchOnSelection } from "./search";
import { Server } from "./server";
import { toggleWarningsOnly } from "./settings";
import { showStatus } from "./status";
import { DuplicatesTree } from "./tree";
import type { CopyNode } from "./tree-nodes";

type CommandArgument = Passage & ExtractPlace & { open?: boolean; announce?: boolean };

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
  const tree = new DuplicatesTree(server);
  context.subscriptions.push(
    highlights,
    server,
    server.onStatus((status) => {
      if (status === undefined) {
        highlights.clear();
      }
    }),
    tree,
    showStatus(server),
    followCursor(server, highlights),
    searchOnSelection(server),
    trackActiveDocument(),
    provideExcerpts(),
    provideExtractionPreview(),
    ...registerCommands(server, tree),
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
  switch (command) {
    case "twicetold.showCopies":
      return peekCopies(server, argument);
    case "twicetold.compare":
      return compareCopies(server, argument);
    case "twicetold.carryOver":
      return rewrite(server, "carryOver", argument);
    case "twicetold.matchCopies":
      return rewrite(server, "matchCopies", argument);
    case "twicetold.takeWording":
      return rewrite(server, "takeWording", argument);
    case "twicetold.extract":
      return extract(server, argument);
    case "twicetold.find":
      return argument.announce ? findCopies(server, bare(argument)) : undefined;
    case "twicetold.report":
      return argument.open ? openReport(server) : undefined;
    default:
      return undefined;
  }
}

function registerCommands(server: Server, tree: DuplicatesTree): vscode.Disposable[] {
  const commands: Record<string, (node: CopyNode) => unknown> = {
    findCopies: () => findCopies(server, cursor()),
    peekCopies: () => peekCopies(server, cursor()),
    goToNextCopy: () => server.execute("nextCopy", cursor()),
    goToPreviousCopy: () => server.execute("previousCopy", cursor()),
    compareCopies: () => compareCopies(server, cursor()),
    compareWithFirst: ({ first, copy }) => compare(first, copy),
    makeCopiesMatch: () => rewrite(server, "matchCopies", cursor()),
    takeOtherWording: () => rewrite(server, "takeWording", cursor()),
    extractPassage: () => extract(server, cursor()),
    toggleWarningsOnly,
    filterDuplicates: () => tree.askForFilter(),
    clearFilter: () => {
      tree.setFilter("");
    },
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

function cursor(): Passage {
  const editor = vscode.window.activeTextEditor;
  if (editor === undefined) {
    throw new Error("Open a document first.");
  }
  return { ...selectionOf(editor), paragraph: true };
}

/** Left alone, VS Code would show a failed command in a modal dialog. */
async function explainFailure(task: Promise<unknown>): Promise<void> {
  try {
    await task;
  } catch (error) {
    void vscode.window.showWarningMessage(error instanceof Error ? error.message : String(error));
  }
}
