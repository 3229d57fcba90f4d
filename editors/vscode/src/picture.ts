// The panel that draws the tiers around the cursor of the formula last edited.

import * as vscode from "vscode";
import { isFormula } from "./detect";
import { about, SHOW } from "./protocol";
import type { Server } from "./server";
import { nameOf } from "./tabs";

/** The SVG is shown as an image, so nothing in it can run or reach the page. */
function page(webview: vscode.Webview, media: vscode.Uri): string {
  const address = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(media, name)).toString();
  const own = webview.cspSource;
  const policy = `default-src 'none'; img-src data:; style-src ${own}; script-src ${own}`;
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <link rel="stylesheet" href="${address("picture.css")}">
  </head>
  <body>
    <p hidden>Open a formula to see its tiers. The server must be running.</p>
    <img hidden alt="The tiers around the cursor">
    <script type="module" src="${address("picture.mjs")}"></script>
  </body>
</html>`;
}

export class Picture {
  private panel: vscode.WebviewPanel | undefined;
  private editor: vscode.TextEditor | undefined;
  /** Replies can overtake one another, and only the one to the last request counts. */
  private requests = 0;

  constructor(
    private readonly server: Server,
    private readonly extension: vscode.Uri,
  ) {}

  open(): void {
    if (this.panel) {
      this.panel.reveal(undefined, true);
      return;
    }
    const media = vscode.Uri.joinPath(this.extension, "media");
    const panel = vscode.window.createWebviewPanel(
      "tierce.tiers",
      "Tiers",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: false, localResourceRoots: [media] },
    );
    this.panel = panel;
    const redraw = () => void this.redraw();
    const listeners = vscode.Disposable.from(
      // The page asks whenever it loads, which it does anew after being hidden.
      panel.webview.onDidReceiveMessage(redraw),
      this.server.onDidSendStatus(redraw),
      this.server.onDidStartOrStop(redraw),
      vscode.window.onDidChangeActiveTextEditor(redraw),
      vscode.window.onDidChangeTextEditorSelection(redraw),
      vscode.workspace.onDidCloseTextDocument(redraw),
    );
    panel.onDidDispose(() => {
      listeners.dispose();
      this.panel = this.editor = undefined;
    });
    panel.webview.html = page(panel.webview, media);
    redraw();
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private async redraw(): Promise<void> {
    const active = vscode.window.activeTextEditor;
    if (active && isFormula(active.document)) this.editor = active;
    if (!this.panel?.visible) return;
    const [editor, request] = [this.editor, ++this.requests];
    const svg = editor && (await this.draw(editor));
    if (request === this.requests) this.present(svg, editor && nameOf(editor.document.uri));
  }

  /** Returns the SVG around the cursor, or undefined if the server has stopped or lacks the document. */
  private async draw({ document, selection }: vscode.TextEditor): Promise<string | undefined> {
    const position = { line: selection.active.line, character: selection.active.character };
    const shown = await this.server
      .request(SHOW, { ...about(document.uri), position, format: "svg" })
      .catch(() => null);
    return shown?.content;
  }

  private present(svg: string | undefined, name: string | undefined): void {
    if (!this.panel) return;
    this.panel.title = svg && name ? `Tiers of ${name}` : "Tiers";
    void this.panel.webview.postMessage(svg ?? "");
  }
}
