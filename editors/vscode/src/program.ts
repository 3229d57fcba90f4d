// Finds the program to run. The answer is an absolute path that does not depend on the working directory,
// because that may be a folder which the user does not trust.

import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";

const ENDING = process.platform === "win32" ? ".exe" : "";

function runnable(stem: string): string | undefined {
  return [stem + ENDING, stem].find((file) => {
    try {
      accessSync(file, constants.X_OK);
      return statSync(file).isFile();
    } catch {
      return false;
    }
  });
}

function onPath(name: string, searchPath: string): string | undefined {
  const folders = searchPath.split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return folders.map((folder) => runnable(path.join(folder, name))).find(Boolean);
}

/** Returns the program's path, or throws an error that says what to do if there is none. */
export function findProgram(setting: string, extensionFolder: string, searchPath: string): string {
  if (setting === "") {
    const found = runnable(path.join(extensionFolder, "bin", "tierce")) ?? onPath("tierce", searchPath);
    if (found) return found;
    throw new Error(
      'the program is not installed. Run "cargo install --locked --path ." ' +
        "in the source of Tierce, or set tierce.path.",
    );
  }
  const wanted = /^~[/\\]/.test(setting) ? path.join(homedir(), setting.slice(2)) : setting;
  if (!path.isAbsolute(wanted) && path.basename(wanted) !== wanted) {
    throw new Error(`tierce.path must be an absolute path or a name on PATH, not ${setting}`);
  }
  const found = path.isAbsolute(wanted) ? runnable(wanted) : onPath(wanted, searchPath);
  if (found) return found;
  throw new Error(`tierce.path names no program: ${setting}`);
}
