// The status bar: what the server is doing, and how many copies the search has found.

import * as vscode from "vscode";
import type { Highlights } from "./highlights";
import type { Server } from "./server";
import { count } from "./words";

export function showStatus(server: Server, highlights: Highlights): vscode.Disposable {
  const state = vscode.window.createStatusBarItem("state", vscode.StatusBarAlignment.Right);
  state.name = "Twicetold";

  const search = vscode.window.createStatusBarItem("search", vscode.StatusBarAlignment.Right);
  search.name = "Twicetold Search";
  search.tooltip = "Clear the search";
  search.command = "twicetold.clearSearch";

  return vscode.Disposable.from(
    state,
    search,
    server.onStatus((status) => {
      if (status === undefined) {
        state.text = "$(warning) Twicetold stopped";
        state.tooltip = "Restart the server";
        state.command = "twicetold.restartServer";
      } else {
        // "Working" comes with every key press, so showing it would flicker.
        state.text = status.state === "indexing" ? "$(sync~spin) Twicetold indexing" : "$(copy) Twicetold";
        state.tooltip = `${count(status.files, "file")}, ${count(status.words, "word")}. Show the duplicates`;
        state.command = "twicetold.duplicates.focus";
      }
      state.show();
    }),
    highlights.onMatches((matches) => {
      search.text = `${count(matches, "copy", "copies")} found $(close)`;
      if (matches > 0) {
        search.show();
      } else {
        search.hide();
      }
    }),
  );
}
