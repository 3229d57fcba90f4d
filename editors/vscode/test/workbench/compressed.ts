// Tests the read-only view of a compressed formula.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { code } from "./driver";
import { CONFLICT, GENERATOR, roster, SATISFIABLE } from "./formulas";

void test("a compressed formula opens read-only, has lenses and links, and follows its file", async () => {
  code.write("archive.py", GENERATOR);
  code.write("archive.cnf.gz", gzipSync(roster("archive.py", false)));
  await code.clickInExplorer("archive.cnf.gz");
  await code.verdict(/^\s*satisfiable/, "pass").waitFor();
  await code.lens("holds (checked)").waitFor();
  await code.page.locator(".tab").nth(1).waitFor({ state: "detached" });
  await code.press("x");
  await code.page.locator(".monaco-editor-overlaymessage", { hasText: "read-only" }).waitFor();
  const regenerated = gzipSync(roster("archive.py", true));
  code.write("archive.cnf.gz", regenerated.subarray(0, -20));
  await code.verdict(/out of date: (?!the file has changed)/).waitFor();
  code.write("archive.cnf.gz", regenerated);
  await code.verdict(/^\s*unsatisfiable/).waitFor();
  await code.page.locator(".squiggly-error").first().waitFor();
  await code.page.locator(".detected-link", { hasText: "archive.py:9" }).click({ modifiers: ["Control"] });
  await code.verdict(/archive\.cnf\.gz: unsatisfiable/).waitFor();
});

void test("xz, bzip2 and zstd are unpacked too", async () => {
  for (const [ending, packer] of Object.entries({ xz: "xz", bz2: "bzip2", zst: "zstd" })) {
    const name = `packed.cnf.${ending}`;
    await code.open(name, execFileSync(packer, ["-c"], { input: CONFLICT }));
    await code.editor(name).locator(".squiggly-error").first().waitFor();
    await code.verdict(/^\s*unsatisfiable/).waitFor();
  }
});

void test("MySQL's compressed configuration is left alone, and a damaged formula is explained", async () => {
  await code.openWithoutEditor("my.cnf.gz", gzipSync("[client]\nport = 3306\n"));
  await code.openWithoutEditor("damaged.dimacs.gz", gzipSync(SATISFIABLE).subarray(0, -12));
  await code.notification("damaged.dimacs.gz").waitFor();
  assert.equal(await code.notification(/./).count(), 1);
  await code.tab("my.cnf.gz").click();
  await code.page.getByText("either binary or uses an unsupported text encoding").waitFor();
});

void test("a restored compressed formula is checked, and so is a hidden one written last", async () => {
  code.write("restored.dimacs.gz", gzipSync(SATISFIABLE));
  await code.open("restored.py", GENERATOR);
  await code.open("restored.cnf", roster("restored.py", true));
  await code.open("restored.dimacs.gz");
  await code.verdict(/^\s*satisfiable/).waitFor();
  await code.reload();
  await code.verdict(/^\s*satisfiable/).waitFor();
  await code.tab("restored.py").click();
  await code.verdict(/restored\.cnf: unsatisfiable/).waitFor();
});
