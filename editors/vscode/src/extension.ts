import * as vscode from "vscode";
import { claimFormulas } from "./detect";
import { watchLargeFiles } from "./largeFiles";
import { Picture } from "./picture";
import { save } from "./save";
import { Server } from "./server";
import { showVerdict } from "./statusBar";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("Tierce");
  const server = (running = new Server(context.extensionPath, log));
  const picture = new Picture(server, context.extensionUri);
  context.subscriptions.push(
    log,
    picture,
    ...server.startOnDemand(),
    ...claimFormulas(),
    showVerdict(server),
    ...watchLargeFiles(server, log),
    vscode.commands.registerCommand("tierce.showTiers", () => {
      picture.open();
    }),
    vscode.commands.registerCommand("tierce.saveCertificate", () => save(server, "tierce.writeCertificate")),
    vscode.commands.registerCommand("tierce.saveCore", () => save(server, "tierce.writeCore")),
    vscode.commands.registerCommand("tierce.restart", () => server.restart()),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
