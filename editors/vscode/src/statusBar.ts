// Shows the verdict on the current formula in the status bar.

import * as vscode from "vscode";
import { appearanceOf, OPEN_FORMULA, type Appearance } from "./appearance";
import type { CurrentFormula } from "./currentFormula";
import type { Disk } from "./disk";
import { nameOf } from "./tabs";
import { withoutIcons } from "./text";
import type { Verdicts } from "./verdicts";

const NOT_RUNNING: Appearance = {
  icon: "plug",
  text: "Tierce is not running",
  tooltip: "Start the server",
  command: "tierce.restart",
};

export function showVerdict(current: CurrentFormula, verdicts: Verdicts, disk: Disk): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("verdict", vscode.StatusBarAlignment.Left);
  item.name = "Tierce";
  const describe = (document: vscode.TextDocument, isInView: boolean): Appearance => {
    const verdict = verdicts.on(document);
    if (!verdict) return NOT_RUNNING;
    const lag = disk.lagOf(document);
    if (lag && !document.isDirty) return { icon: "history", text: `out of date: ${lag}`, ...OPEN_FORMULA };
    // Unsaved edits are not reloaded. Their verdict stands, but is not that of what the generator wrote.
    if (lag && !isInView) {
      return { icon: "warning", text: "rewritten on disk, but its tab has unsaved edits", ...OPEN_FORMULA };
    }
    return appearanceOf(verdict, isInView);
  };
  const update = () => {
    const { document } = current;
    if (!document) {
      item.hide();
      return;
    }
    const isInView = document === vscode.window.activeTextEditor?.document;
    const { icon, text, tooltip, command } = describe(document, isInView);
    const name = `${nameOf(document.uri)}${document.isDirty ? " (edited)" : ""}`;
    item.text = `$(${icon}) ${withoutIcons(isInView ? text : `${name}: ${text}`)}`;
    item.tooltip = tooltip;
    item.command = command;
    item.show();
  };
  update();
  return vscode.Disposable.from(
    item,
    current.onDidChange(update),
    verdicts.onDidChange(update),
    disk.onDidChange(update),
  );
}
