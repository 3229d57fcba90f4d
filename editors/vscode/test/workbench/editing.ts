// Tests the marks, fixes and lenses on a formula that is being edited.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { code } from "./driver";
import { CONFLICT, RING } from "./formulas";

const MARKUP = "<b>[x](y)</b>";
const LINK_NAME = "[a](command:b).cnf";

void test("a conflict is marked, and goes with an edit", async () => {
  await code.open("conflict.cnf", CONFLICT);
  await code.page.locator(".squiggly-error").first().waitFor();
  await code.status(/\bunsatisfiable/).waitFor();
  await code.press("Control+End", "Home", "Delete");
  await code.status(/\bsatisfiable/).waitFor();
  await code.page.locator(".squiggly-error").first().waitFor({ state: "detached" });
  await code.run("Tierce: Save Core");
  await code.notification("has no core").waitFor();
});

void test("a conflict is put on the edited clause, reached by a click, and commented out", async () => {
  await code.open("anchor.cnf", RING);
  await code.status(/\bsatisfiable/).waitFor();
  // Line 10 comes to say that north excludes south, which the other clauses make true.
  await code.goTo(10);
  await code.press("Home", "Delete", "Delete", "-", "1");
  await code.status(/^\s*unsatisfiable/).waitFor();
  await code.press("Control+Home");
  await code.status("Ln 1,").waitFor();
  await code.status(/^\s*unsatisfiable/).click();
  await code.status("Ln 10,").waitFor();
  await code.run("Show or Focus Hover");
  const steps = /\(14, 1\): step 1: north is true.*step 2.*\(10, 1\): step 3: south is false.*step 4/s;
  await code.page.locator(".monaco-hover", { hasText: steps }).waitFor();
  await code.page.keyboard.press("Escape");
  await code.page.locator(".squiggly-hint").first().waitFor();
  await code.press("Control+.");
  await code.page.locator(".action-widget .focused", { hasText: "Comment out line 10" }).waitFor();
  await code.page.keyboard.press("Enter");
  await code.page.locator(".view-line", { hasText: /^c\s-1\s-9\s0$/ }).waitFor();
  await code.status(/^\s*satisfiable/).waitFor();
});

void test("a variable is renamed, and a lens shows its value", async () => {
  await code.open("names.cnf", RING);
  await code.status(/\bsatisfiable/).waitFor();
  await code.goTo(9);
  await code.press("Home", "F2");
  await code.page.locator(".rename-box input").fill("east_wing");
  await code.page.keyboard.press("Enter");
  await code.page.locator(".view-line", { hasText: /^c\s5\seast_wing$/ }).waitFor();
  await code.page.locator(".codelens-decoration a", { hasText: "Show the model" }).click();
  await code.page
    .locator(".view-line", { hasText: /east_wing\s=\sfalse/ })
    .first()
    .waitFor();
});

void test("a quick fix corrects the header", async () => {
  await code.open("header.cnf", "p cnf 2 1\n1 2 0\n-1 2 0\n");
  await code.page.locator(".squiggly-warning").first().waitFor();
  // The verdict's diagnostics would cancel a request for fixes.
  await code.page.locator(".codelens-decoration a", { hasText: "Save certificate" }).waitFor();
  await code.press("Control+Home", "Control+a", "Control+.");
  await code.page.locator(".action-widget .focused", { hasText: "Correct the header" }).waitFor();
  await code.page.keyboard.press("Enter");
  await code.page.locator(".view-line", { hasText: /p\scnf\s2\s2/ }).waitFor();
  await code.page.locator(".squiggly-warning").first().waitFor({ state: "detached" });
});

void test("the grammar tells the signs and the terminator apart", async () => {
  await code.open("grammar.cnf", "p cnf 2 1\n-1 2 0\n");
  const line = code.page.locator(".view-line", { hasText: /^-1\s2\s0$/ });
  // Neighbours of one colour would share a span.
  for (const word of [/^\s?-1\s?$/, /^\s?2\s?$/, /^\s?0\s?$/])
    await line.locator("span", { hasText: word }).waitFor();
});

void test("the command and the lens save files, whose names stay text", async () => {
  await code.open(LINK_NAME, CONFLICT);
  await code.status(/\bunsatisfiable/).waitFor();
  await code.run("Tierce: Save Certificate");
  await code.notification("Wrote the LRAT proof").waitFor();
  assert.equal(await code.notification("Wrote").locator(".notification-list-item-message a").count(), 0);
  assert.match(readFileSync(path.join(code.folder, LINK_NAME.replace(".cnf", ".lrat")), "utf8"), / 0\n$/);
  await code.page.locator(".codelens-decoration a", { hasText: "Save core" }).click();
  await code.notification("Wrote the minimal core").waitFor();
  assert.match(
    readFileSync(path.join(code.folder, LINK_NAME.replace(".cnf", ".core.cnf")), "utf8"),
    /p cnf 3 4/,
  );
});

void test("the picture follows edits, the cursor and the theme, and names stay text", async () => {
  await code.open("tiers.cnf", `c 1 pump\nc 20 ${MARKUP}\np cnf 20 2\n1 2 3 0\n18 19 20 0`);
  await code.status(/\bsatisfiable/).waitFor();
  await code.run("Tierce: Show the Tiers");
  await code.picture("1 pump").waitFor();
  await code.tab("Tiers of tiers.cnf").click();
  await code.verdict(/tiers\.cnf: satisfiable/).waitFor();
  await code.press("Control+Home", "End", "s");
  await code.picture("1 pumps").waitFor();
  await code.press("Control+End", "ArrowLeft", "ArrowLeft", "ArrowLeft");
  const image = code.picture("&lt;b&gt;[x]");
  const scheme = () =>
    image.evaluate(async (element: HTMLImageElement) => {
      await element.decode();
      return getComputedStyle(element).colorScheme;
    });
  assert.equal(await scheme(), "light");
  await code.run("Show or Focus Hover");
  await code.page.locator(".monaco-hover code", { hasText: MARKUP }).first().waitFor();
  await code.run("Preferences: Toggle between Light/Dark Themes");
  await code.page
    .frameLocator("iframe.webview")
    .frameLocator("#active-frame")
    .locator(".vscode-dark")
    .waitFor();
  assert.equal(await scheme(), "dark");
});
