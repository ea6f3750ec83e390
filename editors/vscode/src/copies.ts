// Showing the copies of a passage: in the peek view, or two of them in the diff editor.

import * as vscode from "vscode";
import { type Copy, type Location, type Passage, toLocation } from "./protocol";
import type { Server } from "./server";

const SCHEME = "twicetold";
const SENTENCES = new Intl.Segmenter("en", { granularity: "sentence" });

/** The view opens below `at`, and VS Code moves the cursor there. */
export async function peek(at: vscode.Location, copies: Location[]): Promise<void> {
  const places = copies.map(toLocation);
  await vscode.commands.executeCommand("editor.action.peekLocations", at.uri, at.range.start, places, "peek");
}

export async function peekCopies(server: Server, place: Passage): Promise<void> {
  const [, copies] = await copiesAt(server, place);
  await peek(toLocation(place), copies);
}

export async function compareCopies(server: Server, place: Passage): Promise<void> {
  const [passage, copies] = await copiesAt(server, place);
  const copy = await choose(copies, place.copy, "Compare with which copy?");
  if (copy !== undefined) {
    await compare(passage, copy);
  }
}

export async function compare(left: Copy, right: Copy): Promise<void> {
  const sides = await Promise.all([excerpt(left), excerpt(right)]);
  await vscode.commands.executeCommand("vscode.diff", ...sides, `${left.shortLabel} ↔ ${right.shortLabel}`);
}

/** Serves the two sides of a comparison. Each carries its text in its URI, so there is nothing to keep. */
export function provideExcerpts(): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent: (uri) => uri.query,
  });
}

export async function copiesAt(server: Server, place: Passage): Promise<[Copy, Copy[]]> {
  const [passage, ...copies] = (await server.execute("copies", place))?.copies ?? [];
  if (passage === undefined || copies.length === 0) {
    throw new Error('No copies are known here. Put the cursor in a marked passage, or run "Find Copies".');
  }
  return [passage, copies];
}

/** The copy that is `named`, or the only one, or the one that the user picks. */
export async function choose(
  copies: Copy[],
  named: Location | undefined,
  placeHolder: string,
): Promise<Copy | undefined> {
  const wanted = named && toLocation(named);
  const isNamed = ({ uri, range }: vscode.Location): boolean =>
    uri.toString() === wanted?.uri.toString() && range.intersection(wanted.range) !== undefined;
  const known = copies.length === 1 ? copies[0] : copies.find((copy) => isNamed(toLocation(copy)));
  const items = copies.map((copy) => ({
    label: copy.shortLabel,
    description: `${copy.similarity}% · ${copy.label}`,
    detail: copy.summary,
    copy,
  }));
  return known ?? (await vscode.window.showQuickPick(items, { placeHolder, matchOnDescription: true }))?.copy;
}

/** A read-only document with a sentence on each line, so that wrapping does not show as a difference. */
async function excerpt(copy: Copy): Promise<vscode.Uri> {
  const { uri, range } = toLocation(copy);
  const source = (await vscode.workspace.openTextDocument(uri)).getText(range);
  const query = source
    .split(/\n\s*\n/)
    .map((paragraph) => [...SENTENCES.segment(paragraph.replace(/\s+/g, " "))])
    .map((sentences) => sentences.map(({ segment }) => segment.trim()).join("\n"))
    .join("\n\n");
  const document = await vscode.workspace.openTextDocument(
    vscode.Uri.from({ scheme: SCHEME, path: `/${copy.shortLabel}`, query }),
  );
  await vscode.languages.setTextDocumentLanguage(document, "twicetold-passage");
  return document.uri;
}
