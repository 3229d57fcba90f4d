import * as vscode from "vscode";
import { offerChecks } from "./certificates";
import { registerFormulaCommands } from "./commands";
import { CurrentFormula } from "./currentFormula";
import { claimFormulas } from "./detect";
import { Disk } from "./disk";
import { watchLargeFiles } from "./largeFiles";
import { Picture } from "./picture";
import { Server } from "./server";
import { showVerdict } from "./statusBar";
import { openCompressedFormulas, UnpackedTexts } from "./unpacked";
import { Verdicts } from "./verdicts";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("Tierce");
  const server = (running = new Server(context.extensionPath, log));
  const verdicts = new Verdicts(server);
  const picture = new Picture(server, context.extensionUri);
  const unpacked = new UnpackedTexts(server);
  const disk = new Disk(server, unpacked);
  const current = new CurrentFormula(server, disk);
  context.subscriptions.push(
    log,
    verdicts,
    picture,
    unpacked,
    disk,
    current,
    ...server.startOnDemand(),
    ...claimFormulas(),
    showVerdict(current, verdicts, disk),
    ...watchLargeFiles(server, log),
    openCompressedFormulas(unpacked),
    ...offerChecks(server),
    ...registerFormulaCommands(server, current),
    vscode.commands.registerCommand("tierce.showTiers", () => {
      picture.open();
    }),
    vscode.commands.registerCommand("tierce.restart", () => server.restart()),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
