// The commands that act on the current formula.

import * as vscode from "vscode";
import type { CurrentFormula } from "./currentFormula";
import { UNPACKED } from "./detect";
import { walkThrough } from "./evidence";
import { about, CONFLICT, type Evidence } from "./protocol";
import { showError, type Server } from "./server";
import { documentOf, nameOf, reveal } from "./tabs";

type Action = (server: Server, formula: vscode.TextDocument) => Promise<unknown>;

const SHOW_CLAIM = "tierce.showClaim";
const SOLVE_LONGER = "tierce.solveLonger";

function forward(command: string): Action {
  return (server, { uri }) => server.execute(command, [uri.toString()]);
}

function save(command: string): Action {
  return async (server, { uri }) => {
    const parameters = [uri.toString()];
    // The server writes beside a file, and needs to be told a place for anything else.
    if (uri.scheme !== "file") {
      const defaultUri =
        uri.scheme === UNPACKED ? vscode.Uri.joinPath(uri.with({ scheme: "file" }), "..") : undefined;
      const target = await vscode.window.showSaveDialog({ defaultUri });
      if (!target) return;
      parameters.push(target.fsPath);
    }
    await server.execute(command, parameters);
  };
}

const listConflict: Action = async (server, formula) => {
  const conflict = await server.request(CONFLICT, about(formula.uri));
  if (!conflict?.places.length) throw new Error("no conflict is marked in this formula");
  walkThrough(formula, `The conflict in ${nameOf(formula.uri)}`, conflict);
};

async function showClaim(server: Server, uri: vscode.Uri, position: unknown): Promise<void> {
  const claim = (await server.execute(SHOW_CLAIM, [uri.toString(), position])) as
    (Evidence & { message: string }) | undefined;
  const formula = documentOf(uri);
  if (claim && formula) walkThrough(formula, claim.message, claim);
}

/** Goes to the first of the gravest diagnostics, or to the first of those whose code is given. */
async function goToProblem(uri: vscode.Uri, codes?: RegExp): Promise<boolean> {
  const [problem] = vscode.languages
    .getDiagnostics(uri)
    .filter(
      ({ source, code }) => source === "tierce" && (!codes || (typeof code === "string" && codes.test(code))),
    )
    .sort(
      (first, second) => first.severity - second.severity || first.range.start.compareTo(second.range.start),
    );
  if (!problem) return false;
  await reveal(uri, { selection: new vscode.Range(problem.range.start, problem.range.start) });
  await vscode.commands.executeCommand("editor.action.showHover");
  return true;
}

/** A claim that is not understood has no counterexample or core, but only a diagnostic. */
const showFailedClaim: Action = async (server, { uri }) => {
  const lens = (await server.lenses(uri)).find(({ command }) => command?.command === SHOW_CLAIM);
  if (lens) {
    const claim = new vscode.Position(lens.range.start.line, 0);
    await reveal(uri, { selection: new vscode.Range(claim, claim) });
    await showClaim(server, uri, lens.command?.arguments?.[1]);
  } else if (!(await goToProblem(uri, /-expectation$/))) {
    throw new Error("no claim fails in this formula");
  }
};

/** More time does not settle the claims of a file that is cut short, and the server then offers none. */
const settleUndecided: Action = async (server, { uri }) => {
  const lacksTime = (await server.lenses(uri)).some(({ command }) => command?.command === SOLVE_LONGER);
  await (lacksTime ? server.execute(SOLVE_LONGER, [uri.toString()]) : goToProblem(uri));
};

/** The language client registers the server's commands under their own names, so these have other names. */
const ACTIONS: Record<string, Action> = {
  "tierce.goToConflict": forward("tierce.showConflict"),
  "tierce.listConflict": listConflict,
  "tierce.showFailedClaim": showFailedClaim,
  "tierce.showModel": forward("tierce.toggleModel"),
  "tierce.cancelSolving": forward("tierce.cancel"),
  "tierce.keepSolving": forward(SOLVE_LONGER),
  "tierce.saveCertificate": save("tierce.writeCertificate"),
  "tierce.saveCore": save("tierce.writeCore"),
  // Only a click on the status bar runs the rest.
  "tierce.settleUndecided": settleUndecided,
  "tierce.goToProblem": (_, { uri }) => goToProblem(uri),
  "tierce.openFormula": (_, { uri }) => reveal(uri),
};

export function registerFormulaCommands(server: Server, current: CurrentFormula): vscode.Disposable[] {
  server.lensHandlers.set(SHOW_CLAIM, (uri, position) => showClaim(server, uri, position));
  return Object.entries(ACTIONS).map(([name, action]) =>
    vscode.commands.registerCommand(name, async () => {
      if (current.document) await action(server, current.document).catch(showError);
      else showError("open a DIMACS formula first.");
    }),
  );
}
