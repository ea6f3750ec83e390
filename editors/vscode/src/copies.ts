// Showing the copies of a passage: in the peek view, or two of them in the diff editor.

import * as vscode from "vscode";
import { type Copy, type Location, toLocation } from "./protocol";
import type { Server } from "./server";

const SCHEME = "twicetold";
const SENTENCES = new Intl.Segmenter("en", { granularity: "sentence" });

export async function peek(passage: Location, copies: Location[]): Promise<void> {
  const { uri, range } = toLocation(passage);
  // The view opens below the passage, so that both can be read.
  await vscode.commands.executeCommand("editor.action.peekLocations", uri, range.end, copies.map(toLocation), "peek");
}

export async function peekCopies(server: Server, place: Location): Promise<void> {
  await peek(...(await copiesAt(server, place)));
}

/** Compares the passage at `place` with `chosen`, or with a copy that the user picks. */
export async function compareCopies(server: Server, place: Location, chosen?: Location): Promise<void> {
  const [passage, copies] = await copiesAt(server, place);
  const copy = chosen ?? (await pick(copies));
  if (copy !== undefined) {
    await compare(passage, copy);
  }
}

export async function compare(left: Location, right: Location): Promise<void> {
  const [before, after] = await Promise.all([excerpt(left), excerpt(right)]);
  await vscode.commands.executeCommand("vscode.diff", before, after, `${shortName(left)} ↔ ${shortName(right)}`);
}

/** Serves the two sides of a comparison. Each carries its text in its URI, so there is nothing to keep. */
export function provideExcerpts(): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent: (uri) => uri.query,
  });
}

async function copiesAt(server: Server, place: Location): Promise<[Copy, Copy[]]> {
  const [passage, ...copies] = (await server.execute("copies", place))?.copies ?? [];
  if (passage === undefined || copies.length === 0) {
    throw new Error('No copies are known here. Put the cursor in a highlighted passage, or run "Find Copies".');
  }
  return [passage, copies];
}

async function pick(copies: Copy[]): Promise<Copy | undefined> {
  if (copies.length === 1) {
    return copies[0];
  }
  const items = copies.map((copy) => ({
    label: copy.label,
    description: `${copy.similarity}%`,
    detail: copy.summary,
    copy,
  }));
  return (await vscode.window.showQuickPick(items, { placeHolder: "Compare with which copy?" }))?.copy;
}

/** A read-only document with a sentence on each line, so that wrapping does not show as a difference. */
async function excerpt(place: Location): Promise<vscode.Uri> {
  const { uri, range } = toLocation(place);
  const source = (await vscode.workspace.openTextDocument(uri)).getText(range);
  const query = source
    .split(/\n\s*\n/)
    .map((paragraph) => [...SENTENCES.segment(paragraph.replace(/\s+/g, " "))])
    .map((sentences) => sentences.map(({ segment }) => segment.trim()).join("\n"))
    .join("\n\n");
  const document = await vscode.workspace.openTextDocument(
    vscode.Uri.from({ scheme: SCHEME, path: `/${shortName(place)}`, query }),
  );
  await vscode.languages.setTextDocumentLanguage(document, "twicetold-passage");
  return document.uri;
}

function shortName(place: Location): string {
  const { uri, range } = toLocation(place);
  return `${uri.path.slice(uri.path.lastIndexOf("/") + 1)}:${range.start.line + 1}`;
}
