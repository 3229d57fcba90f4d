// Runs real VS Code, as code-server in headless Chromium, with the packaged extension and a folder of its
// own.

import assert from "node:assert/strict";
import { execFileSync, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { chromium, type Browser, type Locator, type Page } from "playwright-core";

/** Only a test that fails waits this long. */
const PATIENCE_MS = 180_000;
const RETRY_MS = 10_000;
/** The pointer rests on the empty part of the activity bar, which no widget covers. */
const POINTER_AT_REST = { x: 5, y: 500 };

const SETTINGS = {
  "editor.minimap.enabled": false,
  "files.autoSave": "off",
  "security.workspace.trust.banner": "never",
  "security.workspace.trust.startupPrompt": "never",
  "workbench.editor.enablePreview": false,
  "workbench.editorLargeFileConfirmation": 1024,
  // An editor or a picture that opens late takes the focus.
  "workbench.quickOpen.closeOnFocusLost": false,
  "workbench.startupEditor": "none",
};

type Content = string | Uint8Array;

async function repeatUntil(result: Locator, action: () => Promise<void>): Promise<void> {
  for (let waited = 0; ; waited += RETRY_MS) {
    await action();
    try {
      await result.waitFor({ timeout: RETRY_MS });
      return;
    } catch (error) {
      if (waited >= PATIENCE_MS) throw error;
    }
  }
}

class Workbench {
  readonly root = mkdtempSync(path.join(tmpdir(), "tierce-vscode-"));
  readonly folder = path.join(this.root, "formulas");
  readonly extensions = path.join(this.root, "extensions");
  /** This folder comes first on the extension's PATH. */
  readonly programs = path.join(this.root, "programs");
  page!: Page;
  private server: ChildProcess | undefined;
  private browser: Browser | undefined;

  path(name: string): string {
    return path.resolve(this.folder, name);
  }

  write(name: string, content: Content, mode?: number): string {
    const file = this.path(name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, content, { mode });
    return file;
  }

  async start(settings: object = {}): Promise<void> {
    this.write("../data/User/settings.json", JSON.stringify({ ...SETTINGS, ...settings }));
    mkdirSync(this.folder, { recursive: true });
    mkdirSync(this.programs);
    const address = await this.serve();
    this.browser = await chromium.launch({
      executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
      args: [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
      ],
    });
    this.page = await this.browser.newPage({ viewport: { width: 1280, height: 760 } });
    this.page.setDefaultTimeout(PATIENCE_MS);
    await this.page.goto(`${address}?folder=${encodeURIComponent(this.folder)}`);
    await this.page.locator(".command-center-quick-pick").waitFor();
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    if (this.server?.pid !== undefined && this.server.exitCode === null) {
      // The whole process group is killed, because extension hosts wait hours for their window to come back.
      process.kill(-this.server.pid, "SIGKILL");
      await once(this.server, "exit");
    }
    rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }

  async reload(): Promise<void> {
    await Promise.all([this.page.waitForEvent("load"), this.run("Developer: Reload Window")]);
  }

  /** Closes every tab and notification, and drops unsaved edits and the files. */
  async tidy(): Promise<void> {
    await this.page.keyboard.press("Escape");
    const [tabs, unsaved] = [this.page.locator(".tab"), this.page.locator(".tab.dirty")];
    while (await unsaved.count()) {
      const last = tabs.nth((await tabs.count()) - 1);
      await unsaved.first().click();
      await this.run("View: Revert and Close Editor");
      await last.waitFor({ state: "detached" });
    }
    await this.run("Notifications: Clear All Notifications");
    await this.run("View: Close All Editor Groups");
    await this.page.locator(".tab").first().waitFor({ state: "detached" });
    for (const name of readdirSync(this.folder)) {
      if (name !== ".vscode") rmSync(this.path(name), { recursive: true });
    }
  }

  /** Opens a file by its path, after writing any content that is given. */
  async open(name: string, content?: Content): Promise<void> {
    await this.openWithoutEditor(name, content);
    await this.editor(name).waitFor();
  }

  /** Opens a tab for a file that VS Code may decline to show. */
  async openWithoutEditor(name: string, content?: Content): Promise<void> {
    if (content !== undefined) this.write(name, content);
    await this.page.locator(".command-center-quick-pick").click();
    await this.pick(path.basename(name), this.path(name));
    await this.tab(name).and(this.page.locator(".active")).first().waitFor();
  }

  async clickInExplorer(name: string): Promise<void> {
    // The explorer loses a click if it is redrawn just then, for a file that has been written.
    await repeatUntil(this.editor(name), () =>
      this.page.getByRole("treeitem", { name, exact: true }).click(),
    );
  }

  /** Returns the ids of the language servers that run from this workbench's copy of the extension. */
  languageServers(): number[] {
    const processes = execFileSync("ps", ["-eww", "-o", "pid=,args="], { encoding: "utf8" }).split("\n");
    return processes
      .filter((line) => line.includes(this.extensions) && line.endsWith(" lsp"))
      .map((line) => parseInt(line));
  }

  /** Keeps the server from answering, so that whatever changes during the action is the client's doing. */
  async withServerPaused(action: () => Promise<void>): Promise<void> {
    const [server, ...others] = this.languageServers();
    assert.ok(server && others.length === 0);
    process.kill(server, "SIGSTOP");
    try {
      await action();
    } finally {
      process.kill(server, "SIGCONT");
    }
  }

  async run(command: string): Promise<void> {
    // An open palette does not learn of commands that become available.
    await repeatUntil(this.row(command), async () => {
      if (await this.page.locator(".quick-input-widget").isVisible())
        await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("F1");
      await this.page.locator(".quick-input-box input").fill(`>${command}`);
    });
    await this.pick(command, `>${command}`);
  }

  /** Chooses from the open quick-pick list, with the pointer out of the way. */
  async pick(label: string, query = label): Promise<void> {
    // A hover that opens under the pointer closes again if it then moves from there.
    await this.page.mouse.move(POINTER_AT_REST.x, POINTER_AT_REST.y);
    await this.page.locator(".quick-input-box input").fill(query);
    const row = this.row(label);
    await row.dispatchEvent("click");
    // The command may open a list of its own.
    await row.waitFor({ state: "hidden" });
  }

  /** Focuses the first editor and presses keys in it. */
  async press(...keys: string[]): Promise<void> {
    await this.run("View: Focus First Editor Group");
    await this.page.locator(".editor-instance .monaco-editor.focused").waitFor();
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async goTo(line: number): Promise<void> {
    await this.press("Control+Home", ...Array<string>(line - 1).fill("ArrowDown"));
  }

  /** Returns each verdict that the status bar shows during the action, with whether an error is marked. */
  async verdictsDuring(action: () => Promise<void>): Promise<string[]> {
    const watch = await this.page.evaluateHandle(() => {
      const seen = new Set<string>();
      const look = () => {
        const verdict = document.getElementById("tierce.tierce.verdict")?.textContent.trim() ?? "none";
        seen.add(`${verdict}, ${document.querySelector(".squiggly-error") ? "marked" : "unmarked"}`);
      };
      look();
      const observer = new MutationObserver(look);
      observer.observe(document.body, { subtree: true, childList: true, characterData: true });
      return { seen, observer };
    });
    await action();
    return watch.evaluate(({ seen, observer }) => {
      observer.disconnect();
      return [...seen];
    });
  }

  status(text: string | RegExp): Locator {
    return this.page.locator(".statusbar-item", { hasText: text });
  }

  /** Locates Tierce's item in the status bar, if it has the text and the icon. */
  verdict(text: RegExp, icon = ""): Locator {
    const has = this.page.locator(`[class*="codicon-${icon}"]`);
    return this.page.locator('[id="tierce.tierce.verdict"]', { hasText: text, has });
  }

  editor(name: string): Locator {
    const escaped = encodeURIComponent(path.basename(name)).replaceAll("(", "%28").replaceAll(")", "%29");
    return this.page.locator(`.monaco-editor[data-uri$="/${escaped}"]`);
  }

  tab(name: string): Locator {
    return this.page.locator(".tab", { has: this.page.getByText(path.basename(name), { exact: true }) });
  }

  tabWithProblems(name: string): Locator {
    return this.tab(name).locator('[class*="monaco-decoration-itemBadge"]').first();
  }

  lens(text: string | RegExp): Locator {
    return this.page.locator(".codelens-decoration > *", { hasText: text });
  }

  /** Locates the place that a walk through a conflict or a claim has reached. */
  place(text: RegExp): Locator {
    return this.page.locator(".quick-input-list .monaco-list-row.focused", { hasText: text });
  }

  notification(text: string | RegExp): Locator {
    return this.page.locator(".notification-list-item", { hasText: text });
  }

  /** Locates the tiers' image, if its SVG holds the text. */
  picture(text: string): Locator {
    const frame = this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
    return frame.locator(`img[src*="${encodeURIComponent(text)}"]`);
  }

  private row(label: string): Locator {
    return this.page.locator(".quick-input-list .monaco-list-row", { hasText: label }).first();
  }

  private async serve(): Promise<string> {
    const entry = process.env.CODE_SERVER;
    assert.ok(entry, "CODE_SERVER is not set; run these tests through .ci/vscode");
    const env = {
      HOME: this.root,
      SHELL: "/bin/sh",
      PATH: [this.programs, "/usr/bin", "/bin"].join(path.delimiter),
      EXTENSIONS_GALLERY: "{}",
    };
    // VS Code takes its environment from a login shell.
    this.write("../.profile", `export PATH='${env.PATH}'\n`);
    const code = [
      entry,
      "--user-data-dir",
      path.join(this.root, "data"),
      "--extensions-dir",
      this.extensions,
    ];
    execFileSync(process.execPath, [...code, "--install-extension", path.resolve("tierce.vsix")], { env });
    const quiet = ["telemetry", "update-check", "getting-started-override", "proxy"].map(
      (what) => `--disable-${what}`,
    );
    const server = spawn(
      process.execPath,
      [...code, "--bind-addr", "127.0.0.1:0", "--auth", "none", ...quiet],
      {
        env,
        detached: true,
        stdio: ["ignore", "pipe", "ignore"],
      },
    );
    this.server = server;
    for await (const line of createInterface(server.stdout)) {
      const address = /listening on (http:\S+)/.exec(line)?.[1];
      if (address) {
        server.stdout.resume();
        return address;
      }
    }
    throw new Error("code-server ended before it listened");
  }
}

export const code = new Workbench();
