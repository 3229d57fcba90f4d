// VS Code shows a very large file but keeps it from extensions. This module tells the user so, and offers to
// run `tierce lint`.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { stat } from "node:fs/promises";
import path from "node:path";
import * as vscode from "vscode";
import { mayBeFormula } from "./detect";
import { showError, type Server } from "./server";
import { opensAsFormula, readOpening } from "./sniff";
import { forNotification } from "./text";

/** The limit is in characters, so a file of fewer bytes is within it. */
const SYNC_LIMIT = 50 << 20;

async function isWithheldFormula(uri: vscode.Uri): Promise<boolean> {
  if (uri.scheme !== "file" || !mayBeFormula(uri) || (await stat(uri.fsPath)).size <= SYNC_LIMIT)
    return false;
  if (opensAsFormula((await readOpening(uri.fsPath)).split(/[\r\n]/).slice(0, -1)) === false) return false;
  return vscode.workspace.openTextDocument(uri).then(
    () => false,
    () => true,
  );
}

/** No shell and no task is used, because both would expand parts of the file's name. */
async function lint(program: string, file: string, log: vscode.OutputChannel): Promise<void> {
  log.show(true);
  log.appendLine(`tierce lint ${file}`);
  const progress = {
    location: vscode.ProgressLocation.Notification,
    title: "tierce lint",
    cancellable: true,
  };
  await vscode.window.withProgress(progress, async (_, cancellation) => {
    const child = spawn(program, ["lint", file], { stdio: ["ignore", "pipe", "pipe"] });
    cancellation.onCancellationRequested(() => child.kill());
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => {
        log.append(text);
      });
    }
    await once(child, "close");
  });
}

export function watchLargeFiles(server: Server, log: vscode.OutputChannel): vscode.Disposable[] {
  const consider = async ({ input }: vscode.Tab) => {
    // A file that cannot be read is VS Code's to report.
    if (!(input instanceof vscode.TabInputText) || !(await isWithheldFormula(input.uri).catch(() => false)))
      return;
    const message =
      `Tierce: ${path.basename(input.uri.fsPath)} is too large to check as you type, ` +
      'because VS Code keeps files above 50 MB from extensions. Use "tierce lint" or "tierce solve" on it.';
    if (!(await vscode.window.showWarningMessage(forNotification(message), "Run tierce lint"))) return;
    try {
      await lint(server.program(), input.uri.fsPath, log);
    } catch (error) {
      showError(error);
    }
  };
  for (const { activeTab } of vscode.window.tabGroups.all) {
    if (activeTab) void consider(activeTab);
  }
  return [vscode.window.tabGroups.onDidChangeTabs(({ opened }) => Promise.all(opened.map(consider)))];
}
