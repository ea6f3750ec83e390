// The user's settings, in the server's shape.

import * as vscode from "vscode";

const KEYS = "similarity minWords code comments generated exclude records matcher unit lenses warningsOnly".split(" ");
const CODES = ["duplicate", "nearDuplicate", "selectionMatch", "leftBehind", "staleCopy"];

export function serverSettings(): object {
  return {
    ...explicit("twicetold", KEYS),
    severities: explicit("twicetold.severities", CODES),
    // A folder's `.git/config` can name commands. Trust alone decides, as a workspace can change settings.
    git: vscode.workspace.isTrusted,
  };
}

/** Where it is set for the workspace, a change of the user's setting would have no effect. */
export async function toggleWarningsOnly(): Promise<void> {
  const settings = vscode.workspace.getConfiguration("twicetold");
  const isGlobal = settings.inspect("warningsOnly")?.workspaceValue === undefined;
  await settings.update("warningsOnly", !settings.get<boolean>("warningsOnly"), isGlobal);
}

/** Only what the user has set: a default that was sent would override `twicetold.toml`. */
function explicit(section: string, keys: string[]): object {
  const configuration = vscode.workspace.getConfiguration(section);
  return Object.fromEntries(
    keys.map((key) => {
      const values = configuration.inspect(key);
      const isSet = (values?.workspaceValue ?? values?.globalValue) !== undefined;
      return [key, isSet ? configuration.get(key) : undefined];
    }),
  );
}
