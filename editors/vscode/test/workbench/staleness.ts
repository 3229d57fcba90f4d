// Tests that an old verdict never passes as current.

import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { test } from "node:test";
import { code } from "./driver";
import { CONFLICT, GENERATOR, RING, SATISFIABLE } from "./formulas";

/** Makes a formula that is slow to reload. It is satisfiable unless the last clause denies the first. */
function chain(last: string): string {
  const links = Array.from({ length: 400_000 }, (_, link) => `-${String(link + 1)} ${String(link + 2)} 0\n`);
  return `p cnf 400001 400002\n1 0\n${links.join("")}${last}\n`;
}

void test("a verdict is out of date on the keystroke, before the server has answered", async () => {
  await code.open("keystroke.cnf", `c A remark.\n${SATISFIABLE}`);
  await code.verdict(/^\s*satisfiable/, "pass").waitFor();
  await code.press("Control+Home", "End");
  const seen = await code.verdictsDuring(() =>
    code.withServerPaused(async () => {
      await code.page.keyboard.type(" Another.");
      // The extension handles events in order, so it has seen the edits once this panel has opened.
      await code.run("Tierce: Show the Tiers");
      await code.tab("Tiers").waitFor();
    }),
  );
  assert.deepEqual(seen, ["satisfiable (checked), unmarked"]);
  await code.withServerPaused(async () => {
    await code.press("Control+Home", "Delete");
    await code.verdict(/^\s*out of date/, "sync").waitFor();
  });
  await code.press("Control+z");
  await code.verdict(/^\s*satisfiable/, "pass").waitFor();
});

void test("the verdict and the conflict stay through an edit in a comment", async () => {
  await code.open("steady.cnf", RING.replace(/-13 0\n$/, "13 0\n"));
  await code.status(/^\s*unsatisfiable/).waitFor();
  await code.page.locator(".squiggly-error").first().waitFor();
  await code.goTo(6);
  await code.press("End");
  const seen = await code.verdictsDuring(async () => {
    for (const word of ["Always", "really"]) {
      await code.page.keyboard.type(` ${word}`);
      await code.page.locator(".view-line", { hasText: word }).waitFor();
    }
    await code.run("Tierce: Save Core");
    await code.notification("Wrote the minimal core").waitFor();
  });
  assert.deepEqual(seen, ["unsatisfiable (checked), marked"]);
});

void test("a verdict is out of date when its file is rewritten", async () => {
  await code.open("rewritten.cnf", chain("1 0"));
  await code.status(/^\s*satisfiable/).waitFor();
  const seen = await code.verdictsDuring(async () => {
    code.write("rewritten.cnf", chain("-1 0"));
    await code.status(/^\s*unsatisfiable/).waitFor();
  });
  assert.match(seen[1] ?? "", /^out of date/);
});

void test("a regenerated formula in a hidden tab is out of date before the server has answered", async () => {
  await code.open("behind.cnf", SATISFIABLE);
  await code.open("behind.py", GENERATOR);
  await code.verdict(/behind\.cnf: satisfiable/, "pass").waitFor();
  await code.withServerPaused(async () => {
    code.write("behind.cnf", CONFLICT);
    await code.verdict(/behind\.cnf: out of date.*Before the edit: satisfiable/, "sync").waitFor();
  });
  await code.verdict(/behind\.cnf: unsatisfiable/, "error").waitFor();
});

void test("hidden tabs follow their files, even those that VS Code does not watch", async () => {
  const names = ["hidden.cnf", "../outside/outside.cnf", "unwatched/unwatched.cnf"];
  for (const name of names) {
    await code.open(name, SATISFIABLE);
    await code.verdict(/^\s*satisfiable/).waitFor();
  }
  await code.open("notes.txt", "");
  for (const name of names) {
    rmSync(code.path(name));
    code.write(name, CONFLICT);
  }
  for (const name of names) await code.tabWithProblems(name).waitFor();
});
