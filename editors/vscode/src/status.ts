// The status bar: what the server is doing, and how many matches the search has found.

import * as vscode from "vscode";
import type { Server } from "./server";
import { count } from "./words";

export function showStatus(server: Server): vscode.Disposable {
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
        const isCalm = vscode.workspace.getConfiguration("twicetold").get<boolean>("warningsOnly", false);
        const idle = isCalm ? "$(copy) Twicetold: warnings only" : "$(copy) Twicetold";
        state.text = status.state === "indexing" ? "$(sync~spin) Twicetold indexing" : idle;
        state.tooltip = `${count(status.files, "file")}, ${count(status.words, "word")}. Show the duplicates`;
        state.command = "twicetold.duplicates.focus";
      }
      state.show();
      const matches = status?.matches ?? 0;
      search.text = `${count(matches, "match", "matches")} $(close)`;
      if (matches > 0) {
        search.show();
      } else {
        search.hide();
      }
    }),
  );
}
