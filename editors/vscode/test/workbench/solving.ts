// Tests the progress of a long solve, and which file goes first.

import assert from "node:assert/strict";
import { test } from "node:test";
import { code } from "./driver";
import { SATISFIABLE } from "./formulas";

/** Makes a random 3-SAT formula just above the threshold, of a size that no solver decides in a day. */
function hard(seed: number): string {
  const [variables, clauses] = [2100, 9450];
  // Each place in a clause has variables of its own, so that no clause draws a warning.
  const literal = (place: number) => {
    seed = (seed * 48271) % 2147483647;
    return ((seed % (variables / 3)) * 3 + place) * (seed > 2 ** 30 ? 1 : -1);
  };
  const lines = Array.from({ length: clauses }, () => `${[1, 2, 3].map(literal).join(" ")} 0\n`);
  return `p cnf ${String(variables)} ${String(clauses)}\n${lines.join("")}`;
}

const SOLVING = /solving, \d+ s of/;

/** The seconds of a formula that waits for another stand still. */
async function waitForMoreSolving(): Promise<void> {
  for (let step = 0; step < 3; step++) {
    const before = await code.verdict(SOLVING).innerText();
    await code.verdict(SOLVING).filter({ hasNotText: before.trim() }).waitFor();
  }
}

void test("a long solve is cancelled and prolonged from the status, the palette and the lenses", async () => {
  await code.open("hard.cnf", hard(1));
  const [solving, cancelled] = [code.verdict(SOLVING, "sync"), code.verdict(/cancel/, "question")];
  await solving.click();
  await cancelled.click();
  await code.verdict(/solving, \d+ s of 36000 s/).waitFor();
  assert.equal(await code.status(SOLVING).count(), 1);
  await code.run("Tierce: Cancel Solving");
  await cancelled.waitFor();
  await code.run("Tierce: Solve Longer");
  await solving.waitFor();
  await code.lens(/^Cancel$/).click();
  await cancelled.waitFor();
  await code.lens("Solve longer").click();
  await solving.waitFor();
});

void test("the file in view is solved first, while other hard files are open or regenerated", async () => {
  for (const seed of [2, 3]) {
    await code.open(`hard${String(seed)}.cnf`, hard(seed));
    await code.verdict(SOLVING).waitFor();
  }
  await code.open("small.cnf", SATISFIABLE);
  await code.verdict(/^\s*satisfiable/).waitFor();
  await code.tab("hard2.cnf").click();
  await waitForMoreSolving();
  await code.tabWithProblems("hard3.cnf").waitFor({ state: "detached" });
  code.write("hard3.cnf", `${hard(4)}1 0\n`);
  await code.tabWithProblems("hard3.cnf").waitFor();
  await waitForMoreSolving();
});
