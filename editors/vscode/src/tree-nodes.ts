// The rows of the "Duplicates" view: sections, their groups, and the copies of each.

import * as vscode from "vscode";
import { type Copy, type Group, type Groups, type Overview, toLocation } from "./protocol";
import { count } from "./words";

export class Node extends vscode.TreeItem {
  children: () => Node[] = () => [];
}

export class CopyNode extends Node {
  constructor(
    readonly copy: Copy,
    readonly first: Copy,
  ) {
    super(copy.shortLabel);
    this.command = opening(copy);
    this.iconPath = copy.differs && copy !== first ? icon(true) : new vscode.ThemeIcon("file");
    this.tooltip = copy.label;
    if (copy !== first) {
      this.contextValue = "laterCopy";
      this.description = copy.summary;
      this.tooltip += `\n${copy.similarity}% like ${first.label}: ${copy.summary}`;
    }
  }
}

export function sections({ warnings, file, rest }: Overview): Node[] {
  const all = [section("Needs action", warnings), section("This file", file), section("Other files", rest)];
  return all.filter((node) => node !== undefined);
}

function section(title: string, { groups, total }: Groups): Node | undefined {
  const node = new Node(title, vscode.TreeItemCollapsibleState.Expanded);
  node.id = title;
  node.description = groups.length < total ? `the first ${groups.length} of ${total}` : String(total);
  node.children = () => {
    // The view keeps a group open by its id, which must be unique. Two findings can share one.
    const seen = new Set<string>();
    return groups.map((group, index) => {
      const id = `${title} ${group.id}${seen.has(group.id) ? ` ${index}` : ""}`;
      seen.add(group.id);
      return Object.assign(groupNode(group), { id });
    });
  };
  return total > 0 ? node : undefined;
}

function groupNode({ copies, total, message, doubt }: Group): Node {
  const node = new Node("", vscode.TreeItemCollapsibleState.Collapsed);
  const [first] = copies;
  if (first === undefined) {
    return node;
  }
  node.children = () => copies.map((copy) => new CopyNode(copy, first));
  if (message === undefined) {
    const differing = copies.filter((copy) => copy.differs).length;
    node.label = `${total}× ${first.excerpt}`;
    node.iconPath = icon(differing > 0);
    node.tooltip = `${total} copies, ${differing > 0 ? count(differing, "differs", "differ") : "all the same"}\n${first.excerpt}`;
  } else {
    const kind = doubt ? "info" : "warning";
    node.label = first.shortLabel;
    node.description = message;
    node.iconPath = new vscode.ThemeIcon(
      kind,
      new vscode.ThemeColor(doubt ? "editorInfo.foreground" : "editorWarning.foreground"),
    );
    node.tooltip = `${first.label}\n${message}`;
    node.command = opening(first);
  }
  return node;
}

function opening(copy: Copy): vscode.Command {
  const { uri, range } = toLocation(copy);
  return { title: "Open", command: "vscode.open", arguments: [uri, { selection: range.with({ end: range.start }) }] };
}

function icon(differs: boolean): vscode.ThemeIcon {
  return differs
    ? new vscode.ThemeIcon("diff", new vscode.ThemeColor("twicetold.differingMark"))
    : new vscode.ThemeIcon("copy", new vscode.ThemeColor("twicetold.sameMark"));
}
