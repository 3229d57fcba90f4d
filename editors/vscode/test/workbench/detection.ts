// Tests which files are taken for formulas.

import { test } from "node:test";
import { code } from "./driver";

const CONFIGURATIONS = {
  "my.cnf": "[client]\nport = 3306\n",
  "openssl.cnf": "C = US\ncertificate = ca.pem\n[ req ]\n",
  "50-server.cnf": "# The server\n[mysqld]\n",
};

void test("configuration files are left alone, and a new formula is recognised", async () => {
  for (const [name, content] of Object.entries(CONFIGURATIONS)) await code.open(name, content);
  await code.open("new.cnf", "");
  await code.press("1", "Space", "0");
  await code.status(/\bsatisfiable/).waitFor();
  // The extension handles documents in order, so by now it has passed over the others.
  for (const name of Object.keys(CONFIGURATIONS)) {
    await code.open("new.cnf");
    await code.status("DIMACS CNF").waitFor();
    await code.open(name);
    await code.page.locator('[id="status.editor.mode"]', { hasNotText: "DIMACS" }).waitFor();
  }
});

void test("a file of WCNF is a formula, whose optimum is checked", async () => {
  await code.open("plan.wcnf", "c expect optimum 4\nh 1 2 0\n3 -1 0\n4 -2 0\n");
  await code.status(/1 of 1 claim fails/).waitFor();
});

void test("an untitled formula is checked", async () => {
  await code.run("File: New Untitled Text File");
  await code.page.locator('.monaco-editor[data-uri^="untitled:"]').waitFor();
  await code.page.locator('[id="status.editor.mode"]').click();
  await code.pick("DIMACS CNF");
  await code.press("1", "Space", "0");
  await code.status(/\bsatisfiable/).waitFor();
});

void test("a file too large to sync is explained, and linted on request", async () => {
  await code.open("large.cnf", `p cnf 1 2\n${`c ${"padding ".repeat(100)}\n`.repeat(70_000)}1 0\n-1 0\n`);
  await code.notification("too large to check").getByRole("button", { name: "Run tierce lint" }).click();
  await code.page
    .locator(".panel .view-line", { hasText: /1\serror/ })
    .first()
    .waitFor();
});
