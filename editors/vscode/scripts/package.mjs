// Packages tierce.vsix, or tierce-TARGET.vsix, with the program inside.
//
// TIERCE_BINARY  The program; by default the checkout's release build.
// VSCE_TARGET    The platform it was built for, such as linux-x64 or win32-arm64.

import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const target = process.env.VSCE_TARGET || undefined;
const name = (target ?? process.platform).startsWith("win32") ? "tierce.exe" : "tierce";
// npm runs scripts in the package's folder, but a relative path is meant from where it was called.
const binary = process.env.TIERCE_BINARY
  ? path.resolve(process.env.INIT_CWD ?? ".", process.env.TIERCE_BINARY)
  : path.resolve("../../target/release", name);

if (!existsSync(binary)) {
  console.error(`error: ${binary} does not exist; run \`cargo build --release\`, or set TIERCE_BINARY`);
  process.exit(1);
}
rmSync("bin", { recursive: true, force: true });
mkdirSync("bin");
copyFileSync(binary, path.join("bin", name));
chmodSync(path.join("bin", name), 0o755);

const { metafile } = await build({
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
  metafile: true,
});

// The licences of the bundled packages, and of the code in the program, ask that their notices travel
// with them.
const folders = Object.keys(metafile.inputs).flatMap(
  (file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [],
);
const notices = [...new Set(folders)].flatMap((folder) =>
  readdirSync(folder)
    .filter((file) => /^licen[cs]e/i.test(file))
    .map(
      (file) =>
        `Bundled package ${path.basename(folder)}:\n\n${readFileSync(path.join(folder, file), "utf8")}`,
    ),
);
const own = readdirSync("../..")
  .filter((file) => file.startsWith("LICENSE-"))
  .map((file) => `${file}:\n\n${readFileSync(`../../${file}`, "utf8")}`);
writeFileSync("LICENSE.txt", [...own, ...notices].join("\n\n"));

await createVSIX({
  packagePath: target ? `tierce-${target}.vsix` : "tierce.vsix",
  target,
  dependencies: false,
  allowMissingRepository: true,
});
