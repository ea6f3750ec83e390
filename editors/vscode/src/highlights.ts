// Draws the server's diagnostics: a bar in the margin beside each passage, and a tint on the words
// that differ, on the copies of the selection and on the passage at the cursor.

import * as vscode from "vscode";
import { type DiagnosticData, toRange } from "./protocol";

type Style = "same" | "differing" | "match" | "word";

interface Mark {
  style: Style;
  range: vscode.Range;
}

const BARS: Style[] = ["same", "differing"];

export class Highlights implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onChange = this.changed.event;

  private readonly marks = new Map<string, Mark[]>();
  private readonly styles = new Map<Style, vscode.TextEditorDecorationType>([
    ["same", marginStyle("same", { light: "#2f6fde", dark: "#6ea8ff" })],
    ["differing", marginStyle("differing", { light: "#c27c00", dark: "#f0b849" })],
    ["match", passageStyle("match", "solid")],
    ["word", wordStyle()],
  ]);
  private readonly tints = { same: passageStyle("same", "dotted"), differing: passageStyle("differing", "dashed") };
  private readonly editorsListener = vscode.Disposable.from(
    vscode.window.onDidChangeVisibleTextEditors(() => {
      this.draw();
    }),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
      this.drawIn(textEditor, BARS);
    }),
  );

  /**
   * Draws a document's diagnostics, and shortens the merely informative ones to their first word.
   * A squiggle under whole paragraphs would make them hard to read, and the margin shows their extent.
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
    this.changed.fire();
  }

  /** Tints one passage, in place of the one before. A match of the search has its tint already. */
  tint(passage: { editor: vscode.TextEditor; range: vscode.Range; code: string } | undefined): void {
    const wanted = passage?.code === "duplicate" ? this.tints.same : this.tints.differing;
    for (const editor of vscode.window.visibleTextEditors) {
      for (const tint of Object.values(this.tints)) {
        const isHere = editor === passage?.editor && tint === wanted && passage.code !== "selection-match";
        editor.setDecorations(tint, isHere ? [passage.range] : []);
      }
    }
  }

  clear(): void {
    this.marks.clear();
    this.draw();
    this.changed.fire();
  }

  dispose(): void {
    const styles = [...this.styles.values(), ...Object.values(this.tints)];
    vscode.Disposable.from(this.editorsListener, this.changed, ...styles).dispose();
  }

  private draw(only?: vscode.Uri): void {
    for (const editor of vscode.window.visibleTextEditors) {
      if (only === undefined || only.toString() === editor.document.uri.toString()) {
        this.drawIn(editor, [...this.styles.keys()]);
      }
    }
  }

  private drawIn(editor: vscode.TextEditor, styles: Style[]): void {
    const marks = this.marks.get(editor.document.uri.toString()) ?? [];
    for (const [style, decoration] of [...this.styles].filter(([style]) => styles.includes(style))) {
      const ranges = marks.filter((mark) => mark.style === style).map((mark) => mark.range);
      editor.setDecorations(decoration, BARS.includes(style) ? besideCursor(ranges, editor) : ranges);
    }
  }
}

/** Where the margin of the cursor's line is taken, VS Code puts its light bulb on top of the text. */
function besideCursor(ranges: vscode.Range[], { document, selection }: vscode.TextEditor): vscode.Range[] {
  const line = selection.active.line;
  return ranges.flatMap((range) => {
    if (line < range.start.line || range.end.line < line) {
      return [range];
    }
    const above = line > range.start.line ? [range.with({ end: document.lineAt(line - 1).range.end })] : [];
    return line < range.end.line ? [...above, range.with({ start: new vscode.Position(line + 1, 0) })] : above;
  });
}

/** An icon cannot take a theme's colour. The bar of a passage that differs is wider, for those who see no hue. */
function marginStyle(name: Style, colours: { light: string; dark: string }): vscode.TextEditorDecorationType {
  const bar = (colour: string): vscode.ThemableDecorationRenderOptions => {
    const shape = `<rect x="8" width="${name === "same" ? 2 : 4}" height="20" fill="${colour}" opacity="0.7"/>`;
    const icon = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 20 20">${shape}</svg>`;
    const gutterIconPath = vscode.Uri.parse(`data:image/svg+xml;base64,${Buffer.from(icon).toString("base64")}`);
    return { gutterIconPath, gutterIconSize: "cover" };
  };
  return vscode.window.createTextEditorDecorationType({
    light: bar(colours.light),
    dark: bar(colours.dark),
    overviewRulerColor: new vscode.ThemeColor(`twicetold.${name}Mark`),
    overviewRulerLane: vscode.OverviewRulerLane.Center,
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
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
