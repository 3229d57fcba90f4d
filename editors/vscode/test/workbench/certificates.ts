// Tests the lens and the command that check a proof, a witness or a manifest.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { code } from "./driver";
import { CONFLICT, SATISFIABLE } from "./formulas";

const PROOF = "5 0 1 2 3 4 0\n";

async function waitForResult(isVerified: boolean): Promise<void> {
  // VS Code shows no toast for a notification that closely follows several others.
  await code.run("Notifications: Show Notifications");
  await code.notification(isVerified ? /Verified: / : /Not verified: /).waitFor();
  await code.run("Notifications: Clear All Notifications");
}

void test("other programs' files start no server, but a proof does, and its lens checks it", async () => {
  // The extension is active once it has answered a command.
  await code.run("Tierce: Check This Proof");
  await code.notification("open a proof").waitFor();
  await code.open("project.dpr", "program Project;\nbegin\nend.\n");
  await code.open("token/claims.json", '{"sub": "ann"}');
  code.write("pump.cnf", CONFLICT);
  await code.run("Notifications: Clear All Notifications");
  assert.deepEqual(code.languageServers(), []);
  await code.open("pump.lrat", PROOF);
  await code.lens("Check this proof").click();
  await code.notification(/Verified: pump\.lrat .* pump\.cnf/).waitFor();
  await code.status("Plain Text").waitFor();
});

void test("a check does not pass over unsaved edits in silence", async () => {
  code.write("valve.cnf", CONFLICT);
  await code.open("valve.lrat", PROOF);
  await code.press("End", "ArrowLeft", "ArrowLeft", "Backspace", "Backspace");
  const dialog = code.page.locator(".monaco-dialog-box", { hasText: "unsaved edits in valve.lrat" });
  await code.lens("Check this proof").click();
  await dialog.getByRole("button", { name: "Check Without Saving" }).click();
  await waitForResult(true);
  assert.equal(readFileSync(code.path("valve.lrat"), "utf8"), PROOF);
  await code.lens("Check this proof").click();
  await dialog.getByRole("button", { name: "Save and Check" }).click();
  await waitForResult(false);
});

void test("a witness and a manifest stay JSON, and have a lens", async () => {
  code.write("pair/pair.cnf", SATISFIABLE);
  execFileSync(process.env.TIERCE_BINARY ?? "tierce", ["certify", "."], { cwd: code.path("pair") });
  const lenses = { "pair.witness.json": "Check this witness", "claims.json": "Check these claims" };
  for (const [name, title] of Object.entries(lenses)) {
    await code.open(`pair/certs/${name}`);
    await code.lens(title).click();
    await waitForResult(true);
    await code.status("JSON").waitFor();
  }
  code.write("pair/pair.cnf", CONFLICT);
  await code.lens("Check these claims").click();
  await waitForResult(false);
});

void test("a long check shows its progress, and is cancelled there", async () => {
  code.write("slow.cnf", CONFLICT);
  await code.open("slow.lrat", PROOF);
  const [lens, progress] = [code.lens("Check this proof"), code.notification("checking slow.lrat")];
  await lens.waitFor();
  await code.run("Notifications: Show Notifications");
  await code.withServerPaused(async () => {
    await lens.click();
    await progress.getByRole("button", { name: "Cancel" }).click();
    await progress.waitFor({ state: "detached" });
  });
});

void test("the command checks a binary proof, which has no document", async () => {
  code.write("binary.cnf", CONFLICT);
  await code.openWithoutEditor("binary.drat", Uint8Array.of(0x61, 4, 0, 0x61, 0));
  await code.page.getByText("either binary or uses an unsupported text encoding").waitFor();
  await code.run("Tierce: Check This Proof");
  await waitForResult(true);
});
