// Starts and stops the language server, and carries messages to and from it.

import path from "node:path";
import * as vscode from "vscode";
import {
  CodeLensRequest,
  DidChangeConfigurationNotification,
  ExecuteCommandRequest,
  LanguageClient,
  MessageType,
  ShowMessageNotification,
  State,
  type CodeLens,
  type RequestType,
} from "vscode-languageclient/node";
import { FORMULAS, isFormula } from "./detect";
import { findProgram } from "./program";
import { about, FOCUS, STATUS, type Status } from "./protocol";
import { reveal, toRange } from "./tabs";
import { forNotification, reason } from "./text";

/** Runs one of the server's commands in its own way, when a lens asks for that command. */
type LensHandler = (uri: vscode.Uri, ...parameters: unknown[]) => Promise<void>;

export class Server {
  private client: LanguageClient | undefined;
  /** Restarts queue behind this, so that two servers never run at once. */
  private starting: Promise<void> | undefined;
  private readonly statuses = new vscode.EventEmitter<Status>();
  readonly onDidSendStatus = this.statuses.event;
  private readonly states = new vscode.EventEmitter<void>();
  readonly onDidStartOrStop = this.states.event;
  readonly lensHandlers = new Map<string, LensHandler>();

  constructor(
    private readonly extensionFolder: string,
    private readonly log: vscode.OutputChannel,
  ) {}

  startOnDemand(): vscode.Disposable[] {
    const consider = (document: vscode.TextDocument) => {
      if (isFormula(document)) void this.startOnce();
    };
    vscode.workspace.textDocuments.forEach(consider);
    return [
      vscode.workspace.onDidOpenTextDocument(consider),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration("tierce.path") && this.starting) void this.restart();
        else if (change.affectsConfiguration("tierce")) this.sendSettings();
      }),
    ];
  }

  program(): string {
    const setting = vscode.workspace.getConfiguration("tierce").get("path", "");
    return findProgram(setting, this.extensionFolder, process.env.PATH ?? "");
  }

  isRunning(): boolean {
    return this.client?.isRunning() ?? false;
  }

  restart(): Promise<void> {
    this.starting = (this.starting ?? Promise.resolve())
      .then(() => this.stop())
      .then(() => this.start())
      .catch((error: unknown) => void explainFailure(error));
    return this.starting;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // A server that has crashed or hangs cannot be stopped politely; the client then ends it.
    await client?.dispose().catch((error: unknown) => {
      this.log.appendLine(reason(error));
    });
  }

  /** Sends a request, and starts the server first if nothing has needed it yet. */
  async request<Parameters, Result>(
    type: RequestType<Parameters, Result, void>,
    parameters: Parameters,
    cancellation?: vscode.CancellationToken,
  ): Promise<Result> {
    await this.startOnce();
    if (!this.client?.isRunning())
      throw new Error('the server is not running. Run "Tierce: Restart the Server".');
    return cancellation
      ? this.client.sendRequest(type, parameters, cancellation)
      : this.client.sendRequest(type, parameters);
  }

  /** Runs one of the server's commands, and shows the reason if it refuses. */
  async execute(
    command: string,
    parameters: unknown[],
    cancellation?: vscode.CancellationToken,
  ): Promise<unknown> {
    try {
      return await this.request(ExecuteCommandRequest.type, { command, arguments: parameters }, cancellation);
    } catch (error) {
      if (!cancellation?.isCancellationRequested) showError(error);
      return undefined;
    }
  }

  /** Returns a file's lenses from top to bottom, or none if the server cannot answer. */
  async lenses(uri: vscode.Uri): Promise<CodeLens[]> {
    const lenses = await this.request(CodeLensRequest.type, about(uri)).catch(() => null);
    return (lenses ?? []).sort((first, second) => first.range.start.line - second.range.start.line);
  }

  /** Has the server solve this formula before the others. */
  focus(uri: vscode.Uri): void {
    if (this.client?.isRunning()) void this.client.sendNotification(FOCUS, about(uri));
  }

  private startOnce(): Promise<void> {
    return this.starting ?? this.restart();
  }

  private sendSettings(): void {
    if (!this.client?.isRunning()) return;
    const settings = { tierce: vscode.workspace.getConfiguration().get<unknown>("tierce") };
    void this.client.sendNotification(DidChangeConfigurationNotification.type, { settings });
  }

  private runLens(command: string, parameters: unknown[]): Promise<unknown> {
    const handler = this.lensHandlers.get(command);
    const [uri, ...others] = parameters;
    if (handler && typeof uri === "string") return handler(vscode.Uri.parse(uri), ...others);
    return this.execute(command, parameters);
  }

  private async start(): Promise<void> {
    const client = new LanguageClient(
      "tierce",
      "Tierce",
      { command: this.program(), args: ["lsp"], options: { cwd: this.extensionFolder } },
      {
        documentSelector: FORMULAS,
        outputChannel: this.log,
        middleware: {
          executeCommand: (command, parameters) => this.runLens(command, parameters),
          // The verdict in the status bar has the progress already. The end is passed on to free the token.
          handleWorkDoneProgress: (token, progress, next) => {
            if (progress.kind === "end") next(token, progress);
          },
          window: {
            showDocument: async ({ uri, selection }) => {
              await reveal(vscode.Uri.parse(uri), { selection: selection && toRange(selection) });
              return { success: true };
            },
          },
        },
      },
    );
    client.onNotification(STATUS, (status) => {
      this.statuses.fire(status);
    });
    client.onNotification(ShowMessageNotification.type, ({ type, message }) => {
      const text = forNotification(withShortPaths(message));
      if (type === MessageType.Error) void vscode.window.showErrorMessage(text);
      else if (type === MessageType.Warning) void vscode.window.showWarningMessage(text);
      else void vscode.window.showInformationMessage(text);
    });
    client.onDidChangeState(({ newState }) => {
      // The settings are sent only now. Sent with `initialize`, they would draw complaints before the handler
      // above is in place.
      this.sendSettings();
      if (newState !== State.Starting) this.states.fire();
    });
    this.client = client;
    await client.start();
  }
}

/** A notification shows only its first line, which the server's absolute paths would fill. */
function withShortPaths(message: string): string {
  const [folder, ...others] = vscode.workspace.workspaceFolders ?? [];
  return folder && others.length === 0
    ? message.replaceAll(` ${folder.uri.fsPath}${path.sep}`, " ")
    : message;
}

export function showError(error: unknown): void {
  void vscode.window.showErrorMessage(forNotification(`Tierce: ${reason(error)}`));
}

async function explainFailure(error: unknown): Promise<void> {
  if (await vscode.window.showErrorMessage(forNotification(`Tierce: ${reason(error)}`), "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "tierce.path");
  }
}
