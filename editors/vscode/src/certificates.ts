// Checks a proof, another certificate or a manifest, from a lens or a command. The server reads these files
// from disk, so their documents are never sent to it and keep their own languages.

import { setTimeout } from "node:timers/promises";
import * as vscode from "vscode";
import { isFormula } from "./detect";
import { showError, type Server } from "./server";
import { opensAsCertificate, readOpening } from "./sniff";
import { fileOf, nameOf, toRange } from "./tabs";
import { forNotification, withoutIcons } from "./text";

const CHECK = "tierce.check";

/** A quick check shows no progress, since VS Code holds back a notification that follows several others. */
const QUICK_MS = 500;

const CERTIFICATES = [
  "**/*.{lrat,drat,rup,drup,lpr,dpr,pr,lsr,dsr,sr,frat,census,optimum,equivalence}",
  "**/*.witness.json",
  "**/claims.json",
].map((pattern) => ({ scheme: "file", pattern }));

/** The content is read first, so that Delphi's `.dpr` or some other `claims.json` starts no server. */
async function provideCodeLenses(server: Server, { uri }: vscode.TextDocument): Promise<vscode.CodeLens[]> {
  if (!opensAsCertificate(await readOpening(uri.fsPath).catch(() => ""))) return [];
  return (await server.lenses(uri)).map(
    ({ range, command }) =>
      new vscode.CodeLens(toRange(range), {
        title: withoutIcons(command?.title ?? ""),
        command: "tierce.checkCertificate",
        arguments: [uri],
      }),
  );
}

/** Returns the unsaved documents that the check may read. Only a manifest names files of other stems. */
function unsavedInputs(checked: vscode.Uri): vscode.TextDocument[] {
  const stemOf = (uri: vscode.Uri) => nameOf(uri).split(".", 1)[0];
  const mayBeRead = (document: vscode.TextDocument) =>
    (isFormula(document) || vscode.languages.match(CERTIFICATES, document) > 0) &&
    (nameOf(checked) === "claims.json" || stemOf(document.uri) === stemOf(checked));
  return vscode.workspace.textDocuments.filter(
    (document) => document.isDirty && !document.isUntitled && mayBeRead(document),
  );
}

/** Asks what to do about unsaved edits, and returns whether to go on with the check. */
async function settleUnsaved(unsaved: vscode.TextDocument[]): Promise<boolean> {
  if (unsaved.length === 0) return true;
  const [save, ignore] = ["Save and Check", "Check Without Saving"];
  const names = unsaved.map(({ uri }) => nameOf(uri)).join(", ");
  const message = forNotification(
    `Tierce checks the files on disk, and there are unsaved edits in ${names}.`,
  );
  const choice = await vscode.window.showWarningMessage(message, { modal: true }, save, ignore);
  if (choice !== save) return choice === ignore;
  return (await Promise.all(unsaved.map((document) => document.save()))).every(Boolean);
}

async function checkWithProgress(server: Server, uri: vscode.Uri): Promise<void> {
  const cancelling = new vscode.CancellationTokenSource();
  const isOver = server.execute(CHECK, [uri.toString()], cancelling.token).then(() => true);
  if (await Promise.race([isOver, setTimeout(QUICK_MS, false)])) return;
  const title = forNotification(`Tierce: checking ${nameOf(uri)}`);
  const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
  await vscode.window.withProgress(options, (_, cancellation) => {
    cancellation.onCancellationRequested(() => {
      cancelling.cancel();
    });
    return isOver;
  });
}

/** The active tab is used and not its document, because a binary or very large proof has none. */
async function check(
  server: Server,
  uri = fileOf(vscode.window.tabGroups.activeTabGroup.activeTab),
): Promise<void> {
  if (uri?.scheme !== "file") {
    showError("open a proof, another certificate or a claims.json first.");
  } else if (await settleUnsaved(unsavedInputs(uri))) {
    await checkWithProgress(server, uri);
  }
}

export function offerChecks(server: Server): vscode.Disposable[] {
  const changes = new vscode.EventEmitter<void>();
  const refresh = () => {
    changes.fire();
  };
  return [
    vscode.languages.registerCodeLensProvider(CERTIFICATES, {
      onDidChangeCodeLenses: changes.event,
      provideCodeLenses: (document) => provideCodeLenses(server, document),
    }),
    server.onDidStartOrStop(refresh),
    vscode.workspace.onDidSaveTextDocument(refresh),
    vscode.commands.registerCommand("tierce.checkCertificate", (uri?: vscode.Uri) => check(server, uri)),
  ];
}
