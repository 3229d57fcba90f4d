// The verdict on the formula being edited.

import * as vscode from "vscode";
import { isFormula } from "./detect";
import type { Verdict } from "./protocol";
import type { Server } from "./server";
import { forStatusBar } from "./text";

const ICONS: Record<Verdict["state"], string> = {
  checking: "sync~spin",
  sat: "pass",
  unsat: "error",
  unknown: "question",
  invalid: "warning",
};

export function showVerdict(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("verdict", vscode.StatusBarAlignment.Left);
  item.name = "Tierce";
  const update = () => {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !isFormula(document)) {
      item.hide();
      return;
    }
    const verdict = server.verdict(document);
    item.text = verdict ? `$(${ICONS[verdict.state]}) ${forStatusBar(verdict.text)}` : "$(plug) Tierce is not running";
    item.tooltip = verdict ? "Show the tiers" : "Start the server";
    item.command = verdict ? "tierce.showTiers" : "tierce.restart";
    item.show();
  };
  update();
  return vscode.Disposable.from(
    item,
    server.onDidChange(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.workspace.onDidChangeTextDocument(update),
    // A change of language arrives as an opening.
    vscode.workspace.onDidOpenTextDocument(update),
  );
}
