// Has the server act on the formula being edited.

import * as vscode from "vscode";
import { isFormula } from "./detect";
import type { Server } from "./server";

function activeFormula(): vscode.TextDocument | undefined {
  const document = vscode.window.activeTextEditor?.document;
  if (document && isFormula(document)) return document;
  void vscode.window.showErrorMessage("Tierce: open a DIMACS formula first.");
  return undefined;
}

export async function run(server: Server, command: "tierce.showConflict" | "tierce.toggleModel"): Promise<void> {
  const document = activeFormula();
  if (document) await server.execute(command, [document.uri.toString()]);
}

export async function save(server: Server, command: "tierce.writeCertificate" | "tierce.writeCore"): Promise<void> {
  const document = activeFormula();
  if (!document) return;
  const parameters = [document.uri.toString()];
  // The server writes beside a file, and needs to be told a place for anything else.
  if (document.uri.scheme !== "file") {
    const target = await vscode.window.showSaveDialog();
    if (!target) return;
    parameters.push(target.fsPath);
  }
  await server.execute(command, parameters);
}
