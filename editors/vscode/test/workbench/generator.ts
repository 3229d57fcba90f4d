// Tests the way from a formula to its generator, and the status while the generator is active.

import { test } from "node:test";
import { code } from "./driver";
import { CONFLICT, GENERATOR, roster, SATISFIABLE } from "./formulas";

async function waitForGeneratorAt(name: string, line: number): Promise<void> {
  await code.editor(name).waitFor();
  await code.status(`Ln ${String(line)},`).waitFor();
}

void test("a heading's link and a conflict's related location open the generator at its line", async () => {
  code.write("rota.py", GENERATOR);
  await code.open("rota.cnf", roster("rota.py", true));
  await code.page.locator(".detected-link", { hasText: "rota.py:9" }).click({ modifiers: ["Control"] });
  await waitForGeneratorAt("rota.py", 9);
  await code.verdict(/rota\.cnf: unsatisfiable/, "error").click();
  await code.editor("rota.cnf").waitFor();
  await code.run("Show or Focus Hover");
  await code.page.locator(".monaco-hover a", { hasText: "rota.py(6," }).click();
  await waitForGeneratorAt("rota.py", 6);
  await code.run("Tierce: Walk Through the Conflict");
  await code.editor("rota.cnf").waitFor();
  await code.page.locator(".quick-input-list .monaco-list-row", { hasText: "rota.py:9" }).last().click();
  await waitForGeneratorAt("rota.py", 9);
});

void test("any other file shows the verdict and claims of the open formula written last", async () => {
  await code.open("monday.cnf", roster("roster.py", true));
  await code.open("tuesday.cnf", roster("roster.py", false));
  code.write("closed.cnf", CONFLICT);
  await code.open("roster.py", GENERATOR);
  await code.verdict(/tuesday\.cnf: satisfiable.*1 claim holds/, "pass").waitFor();
  code.write("monday.cnf", roster("roster.py", false).replace("-1 -5 0", "-1 5 0"));
  await code.verdict(/monday\.cnf: satisfiable.*1 of 1 claim fails/, "error").waitFor();
  await code.tab("monday.cnf").click();
  await code.lens("fails: there is a model").waitFor();
  await code.tab("roster.py").click();
  await code.tab("monday.cnf").click({ button: "middle" });
  await code.verdict(/tuesday\.cnf: satisfiable/, "pass").click();
  await code.verdict(/^\s*satisfiable/).waitFor();
  await code.tab("tuesday.cnf").click({ button: "middle" });
  await code.verdict(/./).waitFor({ state: "hidden" });
});

void test("closing the tabs closes their formulas, though each is the last written in turn", async () => {
  for (const name of ["first.cnf", "second.cnf"]) await code.open(name, CONFLICT);
  await code.open("closing.py", GENERATOR);
  const marked = code.page.locator('.explorer-item[class*="monaco-decoration-itemBadge"]', {
    hasText: ".cnf",
  });
  await marked.nth(1).waitFor();
  await code.run("View: Close Other Editors in Group");
  await marked.first().waitFor({ state: "detached" });
});

void test("a formula stays current while the output has the focus, and its name stays text", async () => {
  code.write("$(bug).cnf", CONFLICT);
  await code.open("newer.cnf", SATISFIABLE);
  await code.clickInExplorer("$(bug).cnf");
  await code.verdict(/^\s*unsatisfiable/).waitFor();
  // The output panel, unlike a terminal, becomes the active editor.
  await code.run("Output: Focus on Output View");
  await code.verdict(/\$.?\(bug\)\.cnf: unsatisfiable/, "error").waitFor();
  await code.run("View: Toggle Panel Visibility");
});

void test("unsaved edits neither pass for a generator's output nor get lost", async () => {
  await code.open("edited.cnf", SATISFIABLE);
  await code.press("Control+End", "c");
  await code.open("writer.py", GENERATOR);
  await code.verdict(/edited\.cnf \(edited\): satisfiable/).waitFor();
  code.write("edited.cnf", CONFLICT);
  await code.verdict(/edited\.cnf.*unsaved edits/, "warning").click();
  await code.verdict(/^\s*satisfiable/).waitFor();
  await code.run("File: Revert File");
  await code.verdict(/^\s*unsatisfiable/).waitFor();
});
