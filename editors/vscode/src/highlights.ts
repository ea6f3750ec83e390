// Draws the server's diagnostics as tinted passages with their differing words marked.

import * as vscode from "vscode";
import { type DiagnosticData, toRange } from "./protocol";

type Style = "same" | "differing" | "match" | "word";

interface Mark {
  style: Style;
  range: vscode.Range;
}

export class Highlights implements vscode.Disposable {
  private readonly matchesChanged = new vscode.EventEmitter<number>();
  /** Fires with the number of copies of the selection. */
  readonly onMatches = this.matchesChanged.event;

  private readonly marks = new Map<string, Mark[]>();
  private readonly styles = new Map<Style, vscode.TextEditorDecorationType>([
    ["same", passageStyle("same", "dotted")],
    ["differing", passageStyle("differing", "dashed")],
    ["match", passageStyle("match", "solid")],
    ["word", wordStyle()],
  ]);
  private readonly editorsListener = vscode.window.onDidChangeVisibleTextEditors(() => {
    this.draw();
  });

  /**
   * Draws a document's diagnostics, and shortens the merely informative ones to their first word.
   * A squiggle under whole paragraphs would make them hard to read, and the tint shows their extent.
   */
  adopt(uri: vscode.Uri, diagnostics: (vscode.Diagnostic & { data?: DiagnosticData })[]): void {
    const marks: Mark[] = [];
    for (const diagnostic of diagnostics) {
      const { code, data, range, severity } = diagnostic;
      if (data === undefined) {
        continue;
      }
      const style = code === "selection-match" ? "match" : data.differs ? "differing" : "same";
      marks.push({ style, range });
      for (const word of data.differingWords) {
        marks.push({ style: "word", range: toRange(word) });
      }
      if (severity === vscode.DiagnosticSeverity.Information) {
        diagnostic.range = range.with({ end: range.start });
      }
    }
    if (marks.length > 0) {
      this.marks.set(uri.toString(), marks);
    } else {
      this.marks.delete(uri.toString());
    }
    this.draw(uri);
    this.countMatches();
  }

  clear(): void {
    this.marks.clear();
    this.draw();
    this.countMatches();
  }

  dispose(): void {
    vscode.Disposable.from(this.editorsListener, this.matchesChanged, ...this.styles.values()).dispose();
  }

  private draw(only?: vscode.Uri): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const uri = editor.document.uri.toString();
      if (only === undefined || only.toString() === uri) {
        const marks = this.marks.get(uri) ?? [];
        for (const [style, decoration] of this.styles) {
          editor.setDecorations(
            decoration,
            marks.filter((mark) => mark.style === style).map((mark) => mark.range),
          );
        }
      }
    }
  }

  private countMatches(): void {
    this.matchesChanged.fire([...this.marks.values()].flat().filter((mark) => mark.style === "match").length);
  }
}

/** High-contrast themes have no tints, so there the kind of line tells the passages apart. */
function passageStyle(name: Style, line: string): vscode.TextEditorDecorationType {
  return vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor(`twicetold.${name}Background`),
    borderColor: new vscode.ThemeColor(`twicetold.${name}Border`),
    borderStyle: line,
    borderWidth: "0 0 1px 0",
    overviewRulerColor: new vscode.ThemeColor(`twicetold.${name}Mark`),
    overviewRulerLane: vscode.OverviewRulerLane.Center,
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
}

function wordStyle(): vscode.TextEditorDecorationType {
  return vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("twicetold.wordBackground"),
    borderColor: new vscode.ThemeColor("twicetold.wordBorder"),
    borderStyle: "solid",
    borderWidth: "1px",
    borderRadius: "3px",
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
}
