// Tests the lenses on claims, and what the status bar makes of claims.

import { test } from "node:test";
import { code } from "./driver";
import { CONFLICT } from "./formulas";

/** Storage needs the block layer, but nothing makes it need the bus. */
const KERNEL = "c 1 storage\nc 5 block\nc 9 $(bug)\np cnf 9 2\n-1 5 0\n-5 -9 0\n";
const TRUE_CLAIM = "c expect unsat assuming storage, -block\n";

void test("a false claim takes the tick away, and a click on the status shows a counterexample", async () => {
  await code.open("claims.cnf", TRUE_CLAIM + KERNEL);
  await code.lens("holds (checked)").waitFor();
  await code.verdict(/^\s*satisfiable/, "pass").waitFor();
  await code.press("Control+End");
  await code.page.keyboard.insertText("c expect unsat assuming storage");
  await code.lens("fails").waitFor();
  await code.verdict(/1 of 2 claims fail/, "error").click();
  await code.place(/storage/).waitFor();
  await code.page.keyboard.press("Escape");
  await code.status("Ln 8,").waitFor();
  await code.page
    .locator(".view-line", { hasText: /block\s=\strue/ })
    .first()
    .waitFor();
});

void test("the lens of a false claim puts a counterexample in the hints, until it is hidden", async () => {
  await code.open("model.cnf", `c expect unsat assuming storage\n${KERNEL}`);
  await code.lens("fails").click();
  await code.place(/storage is true/).waitFor();
  await code.page.keyboard.press("Escape");
  const value = code.page.locator(".view-line", { hasText: /block\s=\strue/ }).first();
  await value.waitFor();
  await code.lens("Hide the counterexample").click();
  await value.waitFor({ state: "detached" });
});

void test("the lens of a false claim walks through its core, whose names stay text", async () => {
  await code.open("core.cnf", `c expect sat assuming storage, 9\n${KERNEL}`);
  await code.lens("fails").click();
  await code.place(/not storage or block/).waitFor();
  await code.status("Ln 6,").waitFor();
  await code.page.keyboard.press("ArrowDown");
  await code.place(/not block or not \$.?\(bug\)/).waitFor();
  await code.status("Ln 7,").waitFor();
  await code.page.keyboard.press("Enter");
  await code.page.locator(".editor-instance .monaco-editor.focused").waitFor();
  await code.status("Ln 7,").waitFor();
});

void test("the places close when the file is regenerated, and the lens follows", async () => {
  await code.open("regenerated.cnf", `c expect sat assuming storage, 9\n${KERNEL}`);
  await code.lens("fails").click();
  await code.place(/not storage or block/).waitFor();
  code.write("regenerated.cnf", TRUE_CLAIM + KERNEL);
  await code.page.locator(".quick-input-widget").waitFor({ state: "hidden" });
  await code.lens("holds (checked)").waitFor();
  await code.verdict(/^\s*satisfiable/, "pass").waitFor();
});

void test("a claim that is not understood, or in a file cut short, gets no tick", async () => {
  await code.open("unclear.cnf", `${KERNEL}c expect sat assuming nobody\n`);
  await code.verdict(/claim/, "error").click();
  await code.status("Ln 7,").waitFor();
  await code.open("short.cnf", TRUE_CLAIM + KERNEL.replace("cnf 9 2", "cnf 9 3"));
  await code.verdict(/fewer clauses/, "question").click();
  await code.page.locator(".monaco-hover", { hasText: /declares/ }).waitFor();
});

void test("a formula that is claimed to have no model gets a tick", async () => {
  await code.open("expected.cnf", `c expect unsat\n${CONFLICT}`);
  await code.verdict(/^\s*unsatisfiable/, "pass").waitFor();
});

void test("a name is suggested while it is typed in a claim", async () => {
  await code.open("typed.cnf", KERNEL);
  await code.verdict(/^\s*satisfiable/).waitFor();
  await code.press("Control+End");
  await code.page.keyboard.insertText("c expect sat assuming ");
  await code.page.keyboard.type("sto");
  await code.page.locator(".suggest-widget .monaco-list-row", { hasText: "storage" }).waitFor();
  await code.page.keyboard.press("Tab");
  await code.lens("holds (checked)").waitFor();
});
