// Decides which formula the status bar and the commands are about: the active one, or else the open one that
// was written last, since the active file may be its generator. The server solves that formula first.

import { setTimeout } from "node:timers/promises";
import * as vscode from "vscode";
import { isFormula } from "./detect";
import type { Disk, FollowedFile } from "./disk";
import type { Server } from "./server";
import { documentOf, tabOf } from "./tabs";

/** The events of a tab and of its document come in either order, but within this time. */
const SETTLE_MS = 500;

/** Whether a file has only a hidden tab, which VS Code does not load by itself. */
function isDormant(uri: vscode.Uri): boolean {
  return tabOf(uri)?.isActive === false && !documentOf(uri);
}

/** Whether the focus is in something that serves the last active file, as a terminal or the picture does. */
function isInTool(): boolean {
  const document = vscode.window.activeTextEditor?.document;
  if (document) return document.uri.scheme === "output";
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  return input instanceof vscode.TabInputTerminal || input instanceof vscode.TabInputWebview;
}

export class CurrentFormula {
  document: vscode.TextDocument | undefined;
  private activeFile: vscode.TextDocument | undefined;
  private isLoading = false;
  /** The time of the write after which each file could not be loaded, mostly for its size. */
  private readonly unloadable = new WeakMap<FollowedFile, number>();
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly disk: Disk,
  ) {
    const choose = this.choose.bind(this);
    // The server turns to any formula that is loaded or regenerated, though the user may not see it.
    const regainTurn = (document: vscode.TextDocument) => {
      if (isFormula(document) && document !== this.document) this.putFirst();
    };
    this.listeners = vscode.Disposable.from(
      vscode.window.onDidChangeActiveTextEditor(choose),
      // This event also follows each change of the tabs and of the loaded documents.
      disk.onDidChange(choose),
      server.onDidStartOrStop(this.putFirst.bind(this)),
      vscode.workspace.onDidOpenTextDocument(regainTurn),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        regainTurn(document);
      }),
    );
    choose();
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private choose(): void {
    if (!isInTool()) this.activeFile = vscode.window.activeTextEditor?.document;
    const active = this.activeFile;
    const document = active && !active.isClosed && isFormula(active) ? active : this.lastWritten();
    if (document !== this.document) {
      this.document = document;
      this.putFirst();
      void vscode.commands.executeCommand("setContext", "tierce.hasFormula", document !== undefined);
    }
    this.changes.fire();
  }

  private lastWritten(): vscode.TextDocument | undefined {
    const files = this.disk.files().filter(({ uri, modifiedAt }) => modifiedAt > 0 && tabOf(uri));
    for (const file of files.sort((first, second) => second.modifiedAt - first.modifiedAt)) {
      const document = documentOf(file.uri);
      if (document && isFormula(document)) return document;
      if (isDormant(file.uri) && this.unloadable.get(file) !== file.modifiedAt) {
        void this.load(file);
        break;
      }
    }
    return undefined;
  }

  /** Loads a tab that was restored with the window. The older ones cost nothing until they are shown. */
  private async load(file: FollowedFile): Promise<void> {
    if (this.isLoading) return;
    this.isLoading = true;
    const { uri, modifiedAt } = file;
    // A document that is loaded here outlives its tab by minutes, so a closing tab must be left alone.
    await setTimeout(SETTLE_MS);
    if (isDormant(uri)) await vscode.workspace.openTextDocument(uri).then(undefined, () => undefined);
    if (isDormant(uri)) this.unloadable.set(file, modifiedAt);
    this.isLoading = false;
    this.choose();
  }

  /** The message waits for the next turn of the event loop, so that it follows the client's own. */
  private putFirst(): void {
    setImmediate(() => {
      if (this.document) this.server.focus(this.document.uri);
    });
  }
}
