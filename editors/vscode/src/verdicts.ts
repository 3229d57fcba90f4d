// Keeps the verdicts that the server has sent, and knows from the keystroke on that one is out of date.

import * as vscode from "vscode";
import { isFormula } from "./detect";
import type { Status, Verdict } from "./protocol";
import type { Server } from "./server";
import { isProse } from "./sniff";
import { documentOf } from "./tabs";

export class Verdicts {
  private readonly statuses = new Map<vscode.TextDocument, Status>();
  /** The version of each document after its last edit that may have changed a verdict or a claim. */
  private readonly lastRealEdits = new WeakMap<vscode.TextDocument, number>();
  /** The line under the cursor, kept because the event of an edit does not say what was deleted. */
  private cursorLine: { document: vscode.TextDocument; version: number; line: vscode.TextLine } | undefined;
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;
  private readonly listeners: vscode.Disposable;

  constructor(private readonly server: Server) {
    this.listeners = vscode.Disposable.from(
      server.onDidSendStatus((status) => {
        const document = documentOf(vscode.Uri.parse(status.uri));
        if (document) this.statuses.set(document, status);
        this.changes.fire();
      }),
      server.onDidStartOrStop(() => {
        this.statuses.clear();
        this.changes.fire();
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        this.statuses.delete(document);
        if (this.cursorLine?.document === document) this.cursorLine = undefined;
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor: { document, selection } }) => {
        if (isFormula(document)) this.keepLine(document, document.validatePosition(selection.active).line);
      }),
      vscode.workspace.onDidChangeTextDocument((edit) => {
        if (!isFormula(edit.document)) return;
        if (edit.contentChanges.length > 0 && !this.staysInProse(edit)) {
          this.lastRealEdits.set(edit.document, edit.document.version);
        }
        this.changes.fire();
      }),
    );
  }

  /** Returns the verdict on the document's present text, or undefined if no server is running. */
  on(document: vscode.TextDocument): Verdict | undefined {
    if (!this.server.isRunning()) return undefined;
    const status = this.statuses.get(document);
    if (!status) return { state: "checking", text: "checking..." };
    if (status.version >= (this.lastRealEdits.get(document) ?? 0) || status.state === "checking")
      return status;
    return {
      state: "checking",
      text: `out of date, checking... Before the edit: ${status.text}`,
      previous: status.state,
    };
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private keepLine(document: vscode.TextDocument, line: number): void {
    this.cursorLine = { document, version: document.version, line: document.lineAt(line) };
  }

  /** Whether an edit has only turned one line of prose into another, for which the verdict need not blink. */
  private staysInProse({
    document,
    contentChanges: [change, ...others],
  }: vscode.TextDocumentChangeEvent): boolean {
    const before = this.cursorLine;
    if (!change?.range.isSingleLine || others.length > 0 || /[\r\n]/.test(change.text)) return false;
    const line = change.range.start.line;
    this.keepLine(document, line);
    return (
      before?.document === document &&
      before.version === document.version - 1 &&
      before.line.lineNumber === line &&
      isProse(before.line.text) &&
      isProse(document.lineAt(line).text)
    );
  }
}
