// Builds client-vscode/dist from the extension's source and dist/. With a path, also packs it into that .vsix.
import { copyFileSync, cpSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { bundle, licenseNotices, root } from "./build/bundle.ts";

const extension = join(root, "client-vscode");
const output = join(extension, "dist");
const [vsixPath] = process.argv.slice(2);

rmSync(output, { recursive: true, force: true });
// VS Code's own V8 makes its own code caches.
cpSync(join(root, "dist"), join(output, "server"), {
  recursive: true,
  filter: (path) => !/(?:\.cache|\.stamps|[\\/]wheel)$/.test(path),
});
copyFileSync(join(root, "LICENSE"), join(extension, "LICENSE"));

const { code, packages } = await bundle("client-vscode/src/extension.ts", { external: ["vscode"] });
writeFileSync(join(output, "extension.cjs"), code);
writeFileSync(join(output, "THIRD-PARTY-LICENSES.txt"), licenseNotices(packages));

if (vsixPath) {
  const { createVSIX } = await import("@vscode/vsce");
  await createVSIX({
    cwd: extension,
    packagePath: resolve(vsixPath),
    dependencies: false,
    allowMissingRepository: true,
  });
}
