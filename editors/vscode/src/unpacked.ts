// Shows a compressed formula as a read-only document, whose text the server unpacks.

import * as vscode from "vscode";
import { UNPACKED } from "./detect";
import { UNPACK } from "./protocol";
import { showError, type Server } from "./server";
import { fileOf, reveal, tabOf } from "./tabs";
import { reason } from "./text";

const COMPRESSED = /\.(w?cnf|dimacs)\.(gz|xz|lzma|bz2|zst)$/i;

function refuse(uri: vscode.Uri): never {
  throw vscode.FileSystemError.NoPermissions(uri);
}

function packedFile(uri: vscode.Uri): vscode.Uri {
  return uri.with({ scheme: "file" });
}

/** This is a file system and no content provider, because VS Code restores only the tabs of files. */
export class UnpackedTexts implements vscode.FileSystemProvider {
  /** The last text is kept, because it is asked for again at once, to be shown or compared. */
  private last: { stamp: string; text: Promise<string> } | undefined;
  private readonly changes = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  readonly onDidChangeFile = this.changes.event;
  readonly createDirectory = refuse;
  readonly writeFile = refuse;
  readonly delete = refuse;
  readonly rename = refuse;
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.registerFileSystemProvider(UNPACKED, this, {
      isReadonly: new vscode.MarkdownString("A compressed formula is read-only."),
      isCaseSensitive: true,
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => {
      if (uri.scheme === UNPACKED) this.last = undefined;
    }),
  );

  constructor(private readonly server: Server) {}

  async text(uri: vscode.Uri): Promise<string> {
    const { ctime, mtime, size } = await this.stat(uri);
    const stamp = JSON.stringify([uri.toString(), ctime, mtime, size]);
    if (this.last?.stamp !== stamp) {
      const reply = this.server.request(UNPACK, { uri: packedFile(uri).toString() });
      this.last = { stamp, text: reply.then(({ text }) => text) };
      reply.catch(() => (this.last = undefined));
    }
    return this.last.text;
  }

  /** Returns the file's present text, and has VS Code show that text. */
  async reload(uri: vscode.Uri): Promise<string> {
    const text = await this.text(uri);
    this.changes.fire([{ type: vscode.FileChangeType.Changed, uri }]);
    return text;
  }

  stat(uri: vscode.Uri): Thenable<vscode.FileStat> {
    return vscode.workspace.fs.stat(packedFile(uri));
  }

  async readFile(uri: vscode.Uri): Promise<Uint8Array> {
    return Buffer.from(await this.text(uri));
  }

  /** Only the breadcrumbs list a folder, and its other files have no place under this scheme. */
  readDirectory(): [] {
    return [];
  }

  /** `Disk` watches the files of all open formulas, and calls `reload`. */
  watch(): vscode.Disposable {
    return vscode.Disposable.from();
  }

  dispose(): void {
    this.listeners.dispose();
  }
}

/**
 * Replaces the tab of a compressed formula, in which VS Code only says that the file is binary. A custom
 * editor would go by the name alone, and so take over MySQL's `my.cnf.gz`.
 */
export function openCompressedFormulas(texts: UnpackedTexts): vscode.Disposable {
  // VS Code replaces the objects of tabs at times, so a tab is known by its file.
  const tried = new Set<string>();
  const replace = async (file: vscode.Uri) => {
    tried.add(file.toString());
    const uri = file.with({ scheme: UNPACKED });
    try {
      await texts.text(uri);
    } catch (error) {
      if (!reason(error).endsWith("is no formula")) showError(error);
      return;
    }
    // The user may have turned to another tab in the meantime.
    const tab = tabOf(file);
    if (tab?.isActive && !tab.isDirty) {
      const { viewColumn, isActive } = tab.group;
      await reveal(uri, { viewColumn, preview: tab.isPreview, preserveFocus: !isActive });
      const replaced = tabOf(file);
      if (replaced) await vscode.window.tabGroups.close(replaced, true);
    }
    tried.delete(file.toString());
  };
  const considerTabs = () => {
    for (const file of tried) if (!tabOf(vscode.Uri.parse(file))) tried.delete(file);
    for (const { activeTab } of vscode.window.tabGroups.all) {
      const file = fileOf(activeTab);
      if (file?.scheme === "file" && COMPRESSED.test(file.path) && !tried.has(file.toString()))
        void replace(file);
    }
  };
  considerTabs();
  return vscode.window.tabGroups.onDidChangeTabs(considerTabs);
}
