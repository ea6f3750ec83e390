// What the server says and understands, as docs/language-server.md describes it.

import * as vscode from "vscode";
import type { Location, Range } from "vscode-languageclient/node";

export type { Location };

/** A place in a passage, and perhaps some of the passage's copies. */
export interface Passage extends Location {
  paragraph?: boolean;
  copy?: Location;
  copies?: Location[];
}

export interface Copy extends Location {
  label: string;
  shortLabel: string;
  excerpt: string;
  similarity: number;
  differs: boolean;
  summary: string;
}

export interface Group {
  id: string;
  copies: Copy[];
  total: number;
  /** Only a warning has these. */
  message?: string;
  doubt?: string | null;
}

export interface Groups {
  groups: Group[];
  total: number;
}

export interface Overview {
  warnings: Groups;
  file: Groups;
  rest: Groups;
  words: number;
  repeatedWords: number;
  limits: string[];
}

export type Rewrite = "carryOver" | "matchCopies" | "takeWording";

/** What a rewrite would do to one copy, or the reason why it cannot. */
export interface Preview extends Location {
  label: string;
  shortLabel: string;
  change?: string;
  reason?: string;
  doubt?: string;
}

/** A passage, and perhaps its shared file: a URI, or a path from the workspace folder. */
export interface ExtractPlace extends Location {
  to?: string;
}

export interface Extracted {
  uri: string;
  isNew: boolean;
  effect: string;
  applied: Location[];
}

/** What an extraction would do. `text` says so, and has the diff. */
export interface Extraction extends Extracted {
  name: string;
  text: string;
}

export interface Status {
  state: "indexing" | "working" | "idle";
  files: number;
  words: number;
  generation: number;
  comments: boolean;
  matches?: number;
}

export interface DiagnosticData {
  differs: boolean;
  differingWords: Range[];
}

/** The argument and the result of each server command that the extension sends. */
export interface Commands extends Record<Rewrite, [Passage, { applied: Location[] }]> {
  find: [
    Location & { paragraph?: boolean; automatic?: boolean },
    { matches: Copy[]; selection: Location; limits: string[] } | null,
  ];
  clear: [object, null];
  passage: [Location, { range: Range; code: string; tally: string } | null];
  copies: [Passage, { copies: Copy[] } | null];
  nextCopy: [Passage, Location];
  previousCopy: [Passage, Location];
  preview: [Passage & { command: Rewrite }, { copies: Preview[] }];
  extract: [ExtractPlace, Extracted];
  previewExtraction: [ExtractPlace, Extraction];
  overview: [{ uri?: string; filter: string }, Overview];
  report: [{ format: "html"; output?: string }, { path: string }];
}

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

export function toLocation({ uri, range }: Location): vscode.Location {
  return new vscode.Location(vscode.Uri.parse(uri), toRange(range));
}

/** `place` without what else the server sent along with it. */
export function bare({ uri, range }: Location): Location {
  return { uri, range };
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
