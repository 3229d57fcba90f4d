import * as vscode from "vscode";
import { run, save } from "./commands";
import { claimFormulas } from "./detect";
import { Disk } from "./disk";
import { watchLargeFiles } from "./largeFiles";
import { Picture } from "./picture";
import { Server } from "./server";
import { showVerdict } from "./statusBar";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("Tierce");
  const server = (running = new Server(context.extensionPath, log));
  const picture = new Picture(server, context.extensionUri);
  const disk = new Disk();
  context.subscriptions.push(
    log,
    disk,
    picture,
    ...server.startOnDemand(),
    ...claimFormulas(),
    showVerdict(server, disk),
    ...watchLargeFiles(server, log),
    vscode.commands.registerCommand("tierce.showTiers", () => {
      picture.open();
    }),
    vscode.commands.registerCommand("tierce.goToConflict", () => run(server, "tierce.showConflict")),
    vscode.commands.registerCommand("tierce.showModel", () => run(server, "tierce.toggleModel")),
    vscode.commands.registerCommand("tierce.saveCertificate", () => save(server, "tierce.writeCertificate")),
    vscode.commands.registerCommand("tierce.saveCore", () => save(server, "tierce.writeCore")),
    vscode.commands.registerCommand("tierce.restart", () => server.restart()),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
