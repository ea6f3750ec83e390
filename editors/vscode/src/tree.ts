// The "Duplicates" view: what needs action, then the repeats of this file, then all others.

import * as vscode from "vscode";
import { isDocumentation } from "./documents";
import type { Overview, Status } from "./protocol";
import type { Server } from "./server";
import { type Node, sections } from "./tree-nodes";
import { count } from "./words";

/** Listing the groups reads the whole workspace, so it waits for a pause in the typing. */
const PAUSE_MS = 1000;

export class DuplicatesTree implements vscode.TreeDataProvider<Node>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;

  private readonly view = vscode.window.createTreeView<Node>("twicetold.duplicates", {
    treeDataProvider: this,
    showCollapseAll: true,
  });
  private readonly listeners: vscode.Disposable[];
  private sections: Node[] = [];
  private filter = "";
  private uri: string | undefined;
  private status: Status | undefined;
  /** What the view shows, or is about to. */
  private askedGeneration: number | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly server: Server) {
    this.view.message = "Reading the workspace…";
    this.follow(vscode.window.activeTextEditor);
    this.listeners = [
      server.onStatus((status) => {
        this.status = status;
        if (status === undefined) {
          this.show([], "The server is not running.");
        }
        if (status === undefined || status.state === "indexing") {
          this.askedGeneration = undefined;
        }
        this.scheduleRefresh();
      }),
      this.view.onDidChangeVisibility(() => {
        this.scheduleRefresh();
      }),
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        // The rows would move under the pointer if a file that was opened from the view counted at once.
        const opened = this.view.selection[0]?.command?.arguments?.[0] as vscode.Uri | undefined;
        if (editor?.document.uri.toString() !== opened?.toString()) {
          this.follow(editor);
        }
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
        const { Keyboard, Mouse } = vscode.TextEditorSelectionChangeKind;
        if (kind === Keyboard || kind === Mouse) {
          this.follow(textEditor);
        }
      }),
    ];
  }

  getChildren(node?: Node): Node[] {
    return node?.children() ?? this.sections;
  }

  getTreeItem(node: Node): vscode.TreeItem {
    return node;
  }

  async askForFilter(): Promise<void> {
    const prompt = "Show only the passages with these words in their text or path";
    this.setFilter((await vscode.window.showInputBox({ prompt, value: this.filter })) ?? this.filter);
    await vscode.commands.executeCommand("twicetold.duplicates.focus");
  }

  setFilter(filter: string): void {
    this.filter = filter.trim();
    void vscode.commands.executeCommand("setContext", "twicetold.isFiltered", this.filter !== "");
    this.askedGeneration = undefined;
    this.scheduleRefresh();
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(this.view, this.changed, ...this.listeners).dispose();
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    const uri = editor && isDocumentation(editor.document) ? editor.document.uri.toString() : this.uri;
    if (uri !== this.uri) {
      this.uri = uri;
      this.askedGeneration = undefined;
      this.scheduleRefresh();
    }
  }

  private scheduleRefresh(): void {
    clearTimeout(this.timer);
    const status = this.status;
    if (this.view.visible && status?.state === "idle" && status.generation !== this.askedGeneration) {
      const pause = this.askedGeneration === undefined ? 0 : PAUSE_MS;
      this.timer = setTimeout(() => void this.refresh(status.generation), pause);
    }
  }

  private async refresh(generation: number): Promise<void> {
    this.askedGeneration = generation;
    try {
      const found = await this.server.execute("overview", { uri: this.uri, filter: this.filter });
      this.show(sections(found), [summary(found, this.filter), ...found.limits].join(" "));
    } catch (error) {
      this.server.log.warn(String(error));
    }
  }

  private show(sections: Node[], message: string): void {
    this.sections = sections;
    this.view.message = message;
    this.changed.fire(undefined);
  }
}

function summary({ file, rest, words, repeatedWords }: Overview, filter: string): string {
  const total = file.total + rest.total;
  if (filter !== "") {
    return `${count(total, "group")} with "${filter}".`;
  }
  const share = Math.round((100 * repeatedWords) / words) || "under 1";
  return total === 0 ? "No passage is repeated." : `${count(total, "group")}, ${share}% of the text.`;
}
