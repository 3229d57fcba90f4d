// Has the server write a file about the formula being edited.

import * as vscode from "vscode";
import { isFormula } from "./detect";
import type { Server } from "./server";

export async function save(server: Server, command: "tierce.writeCertificate" | "tierce.writeCore"): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  if (!document || !isFormula(document)) {
    void vscode.window.showErrorMessage("Tierce: open a DIMACS formula first.");
    return;
  }
  const parameters = [document.uri.toString()];
  // The server writes beside a file, and needs to be told a place for anything else.
  if (document.uri.scheme !== "file") {
    const target = await vscode.window.showSaveDialog();
    if (!target) return;
    parameters.push(target.fsPath);
  }
  await server.execute(command, parameters);
}
