// The "Duplicates" view: the workspace's groups, and the copies of each.

import * as vscode from "vscode";
import { type Copy, type Group, type Groups, type Status, toLocation } from "./protocol";
import type { Server } from "./server";
import { count } from "./words";

export interface CopyNode {
  copy: Copy;
  first: Copy;
}

type Node = Group | CopyNode;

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
  private groups: Group[] = [];
  private status: Status | undefined;
  private askedRevision: number | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly server: Server) {
    this.view.message = "Reading the workspace…";
    this.listeners = [
      server.onStatus((status) => {
        this.status = status;
        if (status === undefined) {
          this.show([], "The server is not running.");
        }
        if (status === undefined || status.state === "indexing") {
          this.askedRevision = undefined;
        }
        this.scheduleRefresh();
      }),
      this.view.onDidChangeVisibility(() => {
        this.scheduleRefresh();
      }),
    ];
  }

  getChildren(node?: Node): Node[] {
    if (node === undefined) {
      return this.groups;
    }
    return "copies" in node ? node.copies.map((copy) => ({ copy, first: node.copies[0] ?? copy })) : [];
  }

  getTreeItem(node: Node): vscode.TreeItem {
    return "copies" in node ? groupItem(node) : copyItem(node);
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(this.view, this.changed, ...this.listeners).dispose();
  }

  private scheduleRefresh(): void {
    clearTimeout(this.timer);
    const status = this.status;
    if (this.view.visible && status?.state === "idle" && status.revision !== this.askedRevision) {
      const pause = this.askedRevision === undefined ? 0 : PAUSE_MS;
      this.timer = setTimeout(() => void this.refresh(status.revision), pause);
    }
  }

  private async refresh(revision: number): Promise<void> {
    this.askedRevision = revision;
    try {
      const found = await this.server.execute("groups", {});
      this.show(found.groups, summary(found));
    } catch (error) {
      this.server.log.warn(String(error));
    }
  }

  private show(groups: Group[], message: string): void {
    // The view keeps a group open by its id, which must be unique. Isolated folders can share one.
    const seen = new Set<string>();
    this.groups = groups.map((group, index) => {
      const id = seen.has(group.id) ? `${group.id}-${index}` : group.id;
      seen.add(id);
      return { ...group, id };
    });
    this.view.message = message;
    this.changed.fire(undefined);
  }
}

function summary({ groups, total, words, repeatedWords, limits }: Groups): string {
  const share = Math.round((100 * repeatedWords) / words) || "under 1";
  return [
    total === 0 ? "No passage is repeated." : `${count(total, "group")}, ${share}% of the text.`,
    ...(groups.length < total ? [`These are the first ${groups.length}; the report has all.`] : []),
    ...limits,
  ].join(" ");
}

function groupItem({ id, copies, total }: Group): vscode.TreeItem {
  const excerpt = copies[0]?.excerpt ?? "";
  const differing = copies.filter((copy) => copy.differs).length;
  const item = new vscode.TreeItem(`${total}× ${excerpt}`, vscode.TreeItemCollapsibleState.Collapsed);
  item.id = id;
  item.iconPath = icon(differing > 0);
  item.tooltip = `${total} copies, ${differing > 0 ? count(differing, "differs", "differ") : "all the same"}\n${excerpt}`;
  return item;
}

function copyItem({ copy, first }: CopyNode): vscode.TreeItem {
  const { uri, range } = toLocation(copy);
  const item = new vscode.TreeItem(copy.label);
  item.command = {
    title: "Open",
    command: "vscode.open",
    arguments: [uri, { selection: range.with({ end: range.start }) }],
  };
  item.iconPath = copy.differs && copy !== first ? icon(true) : new vscode.ThemeIcon("file");
  if (copy !== first) {
    item.contextValue = "laterCopy";
    item.description = copy.summary;
    item.tooltip = `${copy.label}\n${copy.similarity}% like ${first.label}: ${copy.summary}`;
  }
  return item;
}

function icon(differs: boolean): vscode.ThemeIcon {
  return differs
    ? new vscode.ThemeIcon("diff", new vscode.ThemeColor("twicetold.differingMark"))
    : new vscode.ThemeIcon("copy", new vscode.ThemeColor("twicetold.sameMark"));
}
