// What the server says and understands, as docs/language-server.md describes it.

import * as vscode from "vscode";
import type { Location, Range } from "vscode-languageclient/node";

export type { Location };

export interface Copy extends Location {
  label: string;
  excerpt: string;
  similarity: number;
  differs: boolean;
  summary: string;
}

export interface Group {
  id: string;
  copies: Copy[];
  total: number;
}

export interface Groups {
  words: number;
  repeatedWords: number;
  groups: Group[];
  total: number;
  limits: string[];
}

export interface Status {
  state: "indexing" | "working" | "idle";
  files: number;
  words: number;
  revision: number;
}

export interface DiagnosticData {
  differs: boolean;
  differingWords: Range[];
}

/** The argument and the result of each server command that the extension sends. */
export interface Commands {
  find: [
    Location & { paragraph?: boolean; quiet?: boolean },
    { matches: Copy[]; selection: Location; limits: string[] } | null,
  ];
  clear: [object, null];
  copies: [Location, { copies: Copy[] } | null];
  nextCopy: [Location, Location];
  previousCopy: [Location, Location];
  groups: [object, Groups];
  report: [{ format: "html"; output?: string }, { path: string }];
}

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

export function toLocation({ uri, range }: Location): vscode.Location {
  return new vscode.Location(vscode.Uri.parse(uri), toRange(range));
}

export function selectionOf({ document, selection: { start, end } }: vscode.TextEditor): Location {
  return {
    uri: document.uri.toString(),
    range: {
      start: { line: start.line, character: start.character },
      end: { line: end.line, character: end.character },
    },
  };
}
