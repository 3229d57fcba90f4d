// Decides which documents are formulas. The manifest can only go by name or first line, so the rest is done
// here.

import * as vscode from "vscode";
import { opensAsFormula } from "./sniff";

const LANGUAGE = "dimacs";

/** The scheme of the read-only text of a compressed formula. The path is that of the compressed file. */
export const UNPACKED = "tierce-unpacked";

/** Other schemes, such as the old side of a diff, would repeat a file's problems. */
export const FORMULAS = ["file", "untitled", UNPACKED].map((scheme) => ({ language: LANGUAGE, scheme }));

export function isFormula(document: vscode.TextDocument): boolean {
  return vscode.languages.match(FORMULAS, document) > 0;
}

/** Whether a file that has not been loaded has the name of a formula. */
export function mayBeFormula({ scheme, path }: vscode.Uri): boolean {
  return scheme === UNPACKED || (scheme === "file" && /\.(w?cnf|dimacs)$/i.test(path));
}

/** The languages that VS Code takes a `.cnf` file for when only its name is known. */
const GUESSES = ["plaintext", "ini", "properties"];

function* lines(document: vscode.TextDocument): Iterable<string> {
  for (let line = 0; line < document.lineCount; line++) {
    yield document.lineAt(line).text;
  }
}

function looksLikeFormula(document: vscode.TextDocument): boolean {
  const hasName = GUESSES.includes(document.languageId) && /\.cnf$/i.test(document.uri.path);
  return hasName && opensAsFormula(lines(document)) === true;
}

export function claimFormulas(): vscode.Disposable[] {
  // A document is claimed only once, so that the user can choose another language for it.
  const claimed = new WeakSet<vscode.TextDocument>();
  const consider = (document: vscode.TextDocument) => {
    if (document.languageId === LANGUAGE) {
      claimed.add(document);
    } else if (!claimed.has(document) && (document.uri.scheme === UNPACKED || looksLikeFormula(document))) {
      claimed.add(document);
      void vscode.languages.setTextDocumentLanguage(document, LANGUAGE);
    }
  };
  vscode.workspace.textDocuments.forEach(consider);
  return [
    vscode.workspace.onDidOpenTextDocument(consider),
    vscode.workspace.onDidChangeTextDocument((change) => {
      consider(change.document);
    }),
  ];
}
