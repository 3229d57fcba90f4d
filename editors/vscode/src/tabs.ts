// Finds a file among the tabs and documents, and brings it into view.

import * as vscode from "vscode";
import type { Range } from "vscode-languageclient";

/** Returns the file of a tab. A file that VS Code finds binary or too large to show has such a tab too. */
export function fileOf(tab: vscode.Tab | undefined): vscode.Uri | undefined {
  return tab?.input instanceof vscode.TabInputText ? tab.input.uri : undefined;
}

export function allTabs(): vscode.Tab[] {
  return vscode.window.tabGroups.all.flatMap((group) => group.tabs);
}

/** Returns the tab of a file, and prefers one that is in view. */
export function tabOf(uri: vscode.Uri): vscode.Tab | undefined {
  const tabs = allTabs().filter((tab) => fileOf(tab)?.toString() === uri.toString());
  return (
    tabs.find((tab) => tab.isActive && tab.group.isActive) ?? tabs.find((tab) => tab.isActive) ?? tabs[0]
  );
}

/** A tab that was restored with the window has no document until it is shown. */
export function documentOf(uri: vscode.Uri): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
}

export function nameOf(uri: vscode.Uri): string {
  return uri.path.slice(uri.path.lastIndexOf("/") + 1);
}

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/**
 * Shows a file in the group where it is open already. `showTextDocument` is not used, because the document
 * that it loads stays open for minutes after its tab is closed.
 */
export async function reveal(uri: vscode.Uri, options: vscode.TextDocumentShowOptions = {}): Promise<void> {
  await vscode.commands.executeCommand("vscode.open", uri, {
    viewColumn: tabOf(uri)?.group.viewColumn,
    ...options,
  });
}
