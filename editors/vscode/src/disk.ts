// Follows the files of the open formulas. VS Code takes seconds to reload a large file, and does not reload
// some hidden tabs at all. This module notices at once that a document is behind its file, and has it
// reloaded.

import { isUtf8 } from "node:buffer";
import { statSync, unwatchFile, watchFile, type Stats } from "node:fs";
import { readFile } from "node:fs/promises";
import path from "node:path";
import * as vscode from "vscode";
import { isFormula, mayBeFormula, UNPACKED } from "./detect";
import type { Server } from "./server";
import { readsTheSame } from "./sniff";
import { allTabs, documentOf, fileOf } from "./tabs";
import { reason } from "./text";
import type { UnpackedTexts } from "./unpacked";

/** Polling also follows a file that is replaced by renaming, or lies on another machine. */
const POLL_MS = 100;

const REWRITTEN = "the file has changed on disk";

export interface FollowedFile {
  readonly uri: vscode.Uri;
  /** The time of the last write, which is 0 if the file has gone. */
  modifiedAt: number;
  /** The reason why the document does not have the file's text, if it does not. */
  lag?: string;
}

interface Watch extends FollowedFile {
  readonly watchers: vscode.Disposable;
  /** The modification time that the editor's own last save gave the file. */
  savedAt?: number;
  /** Reads can overtake one another, and only the last one counts. */
  reads: number;
}

function modificationTime(uri: vscode.Uri): number {
  try {
    return statSync(uri.fsPath).mtimeMs;
  } catch {
    return 0;
  }
}

export class Disk {
  private readonly watches = new Map<string, Watch>();
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;
  private readonly listeners: vscode.Disposable;

  constructor(
    server: Server,
    private readonly unpacked: UnpackedTexts,
  ) {
    const followOpenFiles = this.followOpenFiles.bind(this);
    this.listeners = vscode.Disposable.from(
      vscode.workspace.onDidOpenTextDocument(followOpenFiles),
      vscode.workspace.onDidCloseTextDocument(followOpenFiles),
      vscode.window.tabGroups.onDidChangeTabs(followOpenFiles),
      vscode.workspace.onDidSaveTextDocument(({ uri }) => {
        const watch = this.watches.get(uri.toString());
        if (!watch) return;
        watch.savedAt = watch.modifiedAt = modificationTime(uri);
        watch.reads++;
        this.setLag(watch, undefined);
      }),
      // A reload may bring the text of a file that was only half written.
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        const watch = this.watches.get(document.uri.toString());
        if (watch?.lag && !document.isDirty) void this.compare(watch, true);
      }),
      server.onDidStartOrStop(() => {
        for (const watch of this.watches.values()) if (watch.lag) void this.compare(watch, false);
      }),
    );
    followOpenFiles();
  }

  files(): FollowedFile[] {
    return [...this.watches.values()];
  }

  lagOf(document: vscode.TextDocument): string | undefined {
    return this.watches.get(document.uri.toString())?.lag;
  }

  dispose(): void {
    this.listeners.dispose();
    for (const { watchers } of this.watches.values()) watchers.dispose();
  }

  private followOpenFiles(): void {
    const loaded = vscode.workspace.textDocuments.filter(isFormula).map(({ uri }) => uri);
    const restored = allTabs()
      .flatMap((tab) => fileOf(tab) ?? [])
      .filter((uri) => mayBeFormula(uri) && !documentOf(uri));
    const open = new Map([...loaded, ...restored].map((uri) => [uri.toString(), uri]));
    for (const [key, { watchers }] of this.watches) {
      // A `.cnf` file is no formula yet in the moment after it has been loaded.
      if (open.has(key) || vscode.workspace.textDocuments.some(({ uri }) => uri.toString() === key)) continue;
      watchers.dispose();
      this.watches.delete(key);
    }
    for (const [key, uri] of open) {
      if (uri.scheme !== "untitled" && !this.watches.has(key)) this.watches.set(key, this.watch(uri));
    }
    this.changes.fire();
  }

  private watch(uri: vscode.Uri): Watch {
    const listener = (now: Stats, before: Stats) => {
      if (now.mtimeMs === before.mtimeMs && now.size === before.size && now.ino === before.ino) return;
      watch.modifiedAt = now.mtimeMs;
      if (now.mtimeMs === watch.savedAt) return;
      // The verdict is out of date until the file has been read, which takes long if the file is large.
      this.setLag(watch, REWRITTEN);
      void this.compare(watch, false);
    };
    watchFile(uri.fsPath, { interval: POLL_MS, persistent: false }, listener);
    // VS Code reloads a hidden tab only if a watcher reports its file, and by itself it watches no hidden
    // file outside the workspace or under `files.watcherExclude`. Only a watcher on the file gets past that
    // setting, and only one on the folder sees at once that a deleted file is back.
    const reporters = [uri.fsPath, path.dirname(uri.fsPath)].map((base) =>
      vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(vscode.Uri.file(base), "*")),
    );
    const watchers = vscode.Disposable.from(...reporters, {
      dispose: () => {
        unwatchFile(uri.fsPath, listener);
      },
    });
    const watch: Watch = { uri, modifiedAt: modificationTime(uri), watchers, reads: 0 };
    return watch;
  }

  private async compare(watch: Watch, isReloaded: boolean): Promise<void> {
    const read = ++watch.reads;
    const lag = await this.findLag(watch, isReloaded);
    if (read === watch.reads) this.setLag(watch, lag);
  }

  /** A file that has gone is not reloaded, so the verdict on its document stands. */
  private async findLag({ uri, modifiedAt }: Watch, isReloaded: boolean): Promise<string | undefined> {
    const document = documentOf(uri);
    if (!document || modifiedAt === 0) return undefined;
    try {
      if (uri.scheme === UNPACKED) {
        return readsTheSame(await this.unpacked.reload(uri), document.getText()) ? undefined : REWRITTEN;
      }
      const stored = await readFile(uri.fsPath);
      // In some other encodings a file never reads as its document, so the reload has to be trusted.
      if (isReloaded && !isUtf8(stored)) return undefined;
      return readsTheSame(stored.toString("latin1"), document.getText()) ? undefined : REWRITTEN;
    } catch (error) {
      return reason(error);
    }
  }

  private setLag(watch: Watch, lag: string | undefined): void {
    watch.lag = lag;
    this.changes.fire();
  }
}
