// Lists the places that show a conflict or refute a claim, and moves the editor to each in turn.

import * as vscode from "vscode";
import type { Evidence, Place } from "./protocol";
import { nameOf, reveal, toRange } from "./tabs";
import { withoutIcons } from "./text";

interface Stop extends vscode.QuickPickItem {
  location?: vscode.Location;
}

function stopAt(uri: vscode.Uri, { range, message }: Place): Stop {
  return {
    label: withoutIcons(message),
    description: withoutIcons(`${nameOf(uri)}:${String(range.start.line + 1)}`),
    location: new vscode.Location(uri, toRange(range)),
  };
}

/** The selection is empty, since the next key would replace a selected clause. */
function show({ uri, range }: vscode.Location, preserveFocus: boolean): Promise<void> {
  return reveal(uri, { selection: new vscode.Range(range.start, range.start), preserveFocus });
}

export function walkThrough(formula: vscode.TextDocument, title: string, evidence: Evidence): void {
  const { places, sources, version } = evidence;
  if (version !== formula.version || places.length + sources.length === 0) return;
  const editor = vscode.window.activeTextEditor;
  const start = editor && {
    uri: editor.document.uri,
    viewColumn: editor.viewColumn,
    selection: editor.selection,
  };
  const highlight = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.findMatchHighlightBackground"),
  });
  const list = vscode.window.createQuickPick<Stop>();
  list.title = title;
  list.placeholder = "Up and Down walk through the places. Enter stays there, and Escape goes back.";
  list.matchOnDescription = true;
  list.items = [
    ...places.map((place) => stopAt(formula.uri, place)),
    { label: "generator", kind: vscode.QuickPickItemKind.Separator },
    ...sources.map((source) => stopAt(vscode.Uri.parse(source.uri), source)),
  ];
  let chosen: vscode.Location | undefined;
  /** Files open at different speeds, so each move waits for the one before. */
  let moves = Promise.resolve();
  const move = (step: () => Promise<void>) => (moves = moves.then(step).catch(() => undefined));
  const preview = async (location: vscode.Location) => {
    if (list.activeItems[0]?.location !== location) return;
    await show(location, true);
    for (const shown of vscode.window.visibleTextEditors) {
      const isThere = shown.document.uri.toString() === location.uri.toString();
      const range =
        location.range.isEmpty && isThere
          ? shown.document.lineAt(location.range.start).range
          : location.range;
      shown.setDecorations(highlight, isThere ? [range] : []);
    }
  };
  const listeners = vscode.Disposable.from(
    list,
    list.onDidChangeActive(([stop]) => {
      const location = stop?.location;
      if (location) void move(() => preview(location));
    }),
    list.onDidAccept(() => {
      chosen = list.activeItems[0]?.location;
      list.hide();
    }),
    // The places belong to one version, and a generator may replace that version at any time.
    vscode.workspace.onDidChangeTextDocument(() => {
      if (formula.version !== version) list.hide();
    }),
    list.onDidHide(() => {
      listeners.dispose();
      void move(async () => {
        highlight.dispose();
        if (chosen) await show(chosen, false);
        else if (start && !isElsewhere(list.activeItems[0]?.location)) await reveal(start.uri, start);
      });
    }),
  );
  list.show();
}

/** Whether the user has left the list by a click on some other place, where the cursor should then stay. */
function isElsewhere(previewed: vscode.Location | undefined): boolean {
  const editor = vscode.window.visibleTextEditors.find(
    ({ document }) => document.uri.toString() === previewed?.uri.toString(),
  );
  return previewed !== undefined && !editor?.selection.active.isEqual(previewed.range.start);
}
