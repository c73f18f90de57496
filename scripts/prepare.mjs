// Builds the package for npm. It is plain JavaScript because the tools that run TypeScript may not be there yet.
import { execSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";

const { npm_config_global, npm_config_global_prefix = "", npm_package_name = "", _PACOTE_NO_PREPARE_ } = process.env;
const isGlobalFromGit = npm_config_global === "true" && basename(process.cwd()).startsWith("git-clone");

/**
 * For `npm install --global git+URL`, npm passes `--global` on to the install that should bring the clone's own
 * dependencies. That one brings none, and links the package's place to the clone, which is about to be deleted.
 * @returns {void}
 */
function mendGlobalInstall() {
  if (!existsSync("node_modules/tsx"))
    execSync("npm ci --global=false --prefix . --include=dev --ignore-scripts", { stdio: "inherit" });
  // This script runs twice, and the first time the install that made the link still needs it.
  if (_PACOTE_NO_PREPARE_) return;
  const place = join(
    npm_config_global_prefix,
    process.platform === "win32" ? "" : "lib",
    "node_modules",
    npm_package_name,
  );
  const isLinkToClone =
    lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink() && realpathSync(place) === realpathSync(".");
  if (!isLinkToClone) return;
  unlinkSync(place);
  mkdirSync(place);
}

if (isGlobalFromGit) mendGlobalInstall();
execSync("npm run build", { stdio: "inherit" });
