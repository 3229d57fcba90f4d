// Tests which program the extension runs.

import assert from "node:assert/strict";
import { existsSync, readdirSync, renameSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { code } from "./driver";
import { CONFLICT } from "./formulas";

const planted = code.write(".vscode/planted", '#!/bin/sh\ntouch "$0.ran"\n', 0o755);
code.write(
  ".vscode/settings.json",
  JSON.stringify({ "tierce.path": planted, "tierce.severity": { tautology: "error" } }),
);

void test("a workspace sets severities, but not the program", async () => {
  await code.open("severity.cnf", "p cnf 1 2\n1 -1 0\n1 0\n");
  await code.status("Restricted Mode").waitFor();
  await code.page.locator(".squiggly-error").first().waitFor();
  await code.status(/\bsatisfiable/).waitFor();
  assert.equal(existsSync(`${planted}.ran`), false);
});

void test("without a bundled program it says how to install one, and finds it on PATH", async () => {
  const installed = readdirSync(code.extensions).find((name) => name.startsWith("tierce."));
  assert.ok(installed);
  await code.open("program.cnf", CONFLICT);
  renameSync(path.join(code.extensions, installed, "bin/tierce"), path.join(code.root, "tierce"));
  await code.run("Tierce: Restart the Server");
  await code.notification("cargo install").waitFor();
  renameSync(path.join(code.root, "tierce"), path.join(code.programs, "tierce"));
  await code.status("Tierce is not running").click();
  await code.status(/\bunsatisfiable/).waitFor();
});
