// Tests the parts of the extension that need no workbench.

import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { test } from "node:test";
import { appearanceOf } from "../src/appearance";
import { findProgram } from "../src/program";
import type { Verdict } from "../src/protocol";
import { isProse, opensAsCertificate, opensAsFormula, readsTheSame } from "../src/sniff";
import { withoutIcons } from "../src/text";

void test("content decides which files are formulas", () => {
  const cases: [string, boolean | undefined][] = [
    ["c names\n\np cnf 1 1", true],
    ["\ufeff  P CNF 1 1", true],
    ["-1 2 0 c no header", true],
    ["[client]\nport = 3306", false],
    ["C = US\ncertificate = ca.pem\nHOME = .", false],
    ["0.organizationName = Example", false],
    ["p wcnf 1 1 1", true],
    ["h -1 2 0", true],
    ["p gcnf 1 1 1", false],
    ["c only a comment", undefined],
  ];
  for (const [text, expected] of cases) assert.equal(opensAsFormula(text.split("\n")), expected, text);
});

void test("content decides which files are certificates", () => {
  const proofs = ["5 0 1 2 0\n", "c by hand\nd 1 -2 0\n", "o 1 1 0\n", "a\x04\0"];
  const others = ['{"format": "tierce-claims"}', "tierce-optimum 1\n", "tierce-equivalence 1\n"];
  for (const text of [...proofs, ...others]) assert.ok(opensAsCertificate(text), text);
  for (const text of ["program Project;\n", '{"sub": "ann"}', ""]) assert.ok(!opensAsCertificate(text), text);
});

void test("no comment that bears on a verdict or a claim passes for prose", () => {
  assert.ok(isProse("c Neighbours differ."));
  for (const line of [
    "c 1 pump",
    "c expect sat",
    "c expect unique model",
    "c p show",
    "c t pmc",
    "1 0",
    "",
  ]) {
    assert.ok(!isProse(line), line);
  }
});

void test("the tick needs every claim to hold, and the click deals with what does not", () => {
  const claims = (failed: number, open: number) => ({ total: 3, failed, open });
  const cases: [Omit<Verdict, "text">, string, string][] = [
    [{ state: "sat", claims: claims(0, 0) }, "pass", "showTiers"],
    [{ state: "sat", claims: claims(2, 1) }, "error", "showFailedClaim"],
    [{ state: "sat", claims: claims(0, 1), pending: true }, "sync~spin", "showTiers"],
    [{ state: "sat", claims: claims(0, 1), progress: "counting" }, "sync~spin", "cancelSolving"],
    [{ state: "sat", claims: claims(0, 1) }, "question", "settleUndecided"],
    [{ state: "unsat" }, "error", "goToConflict"],
    [{ state: "unsat", claims: claims(0, 0) }, "pass", "goToConflict"],
    [{ state: "unknown" }, "question", "settleUndecided"],
    [{ state: "invalid" }, "warning", "goToProblem"],
    [{ state: "checking", previous: "unsat" }, "sync~spin", "goToConflict"],
    [{ state: "checking", previous: "sat", claims: claims(1, 0) }, "sync~spin", "showTiers"],
  ];
  for (const [verdict, icon, command] of cases) {
    const shown = appearanceOf({ ...verdict, text: "" }, true);
    assert.deepEqual([shown.icon, shown.command], [icon, `tierce.${command}`], JSON.stringify(verdict));
  }
});

void test("the program is the setting's, the bundled one or on PATH, and never relative", (context) => {
  const root = mkdtempSync(path.join(tmpdir(), "tierce-program-"));
  context.after(() => {
    rmSync(root, { recursive: true });
  });
  const [bundled, installed] = [path.join(root, "bin/tierce"), path.join(root, "path/tierce")];
  for (const file of [bundled, installed]) {
    mkdirSync(path.dirname(file));
    writeFileSync(file, "", { mode: 0o755 });
  }
  const [searchPath, bare] = [path.dirname(installed), path.join(root, "bare")];
  assert.equal(findProgram("", root, searchPath), bundled);
  assert.equal(findProgram("", bare, searchPath), installed);
  assert.equal(findProgram("tierce", root, searchPath), installed);
  assert.equal(findProgram(installed, root, ""), installed);
  assert.throws(() => findProgram(bare, root, searchPath), /names no program/);
  assert.throws(() => findProgram(path.relative(".", installed), root, ""), /absolute/);
  assert.throws(() => findProgram("", bare, path.relative(".", searchPath)), /cargo install/);
});

void test("the status bar makes no icon of text", () => {
  assert.doesNotMatch(withoutIcons("$(bug) $(zap)"), /\$\(/);
});

void test("the lock file names no registry", () => {
  assert.doesNotMatch(readFileSync("package-lock.json", "utf8"), /"resolved"/);
});

void test("the extension has the program's version", () => {
  const { version } = JSON.parse(readFileSync("package.json", "utf8")) as { version: string };
  assert.equal(version, /^version = "(.*)"/m.exec(readFileSync("../../Cargo.toml", "utf8"))?.[1]);
});

void test("a file reads as its document in any encoding and with any line ends", () => {
  const document = "c caf\u00e9\n1 -2 0\n";
  for (const encoding of ["utf8", "utf16le", "latin1"] as const) {
    const stored = Buffer.from(`\ufeff${document.replaceAll("\n", "\r\n")}`, encoding).toString("latin1");
    assert.ok(readsTheSame(stored, document), encoding);
  }
  assert.equal(readsTheSame("c caf\u00e9\n1 2 0\n", document), false);
  assert.equal(readsTheSame("c caf\u00e9 1 -2 0\n", document), false);
});
