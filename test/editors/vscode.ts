/** Starts real VS Code, as code-server on this machine alone, with the packaged extension, and opens it in Chromium. */
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { chromium, type Page } from "playwright-core";
import { onTestFinished } from "vitest";
import { scratchFolder } from "../support/scratch-folder.ts";

const cache = process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache");
const codeServer = join(cache, "taipan-tests/code-server-4.100.3/node_modules/code-server/out/node/entry.js");

const quietSettings = {
  "workbench.startupEditor": "none",
  "editor.minimap.enabled": false,
  "editor.accessibilitySupport": "off",
  "files.autoSave": "afterDelay",
  "git.enabled": false,
  "extensions.ignoreRecommendations": true,
};

function findChromium(): string {
  const candidates = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  return candidates.find(existsSync) ?? "chromium";
}

async function startCodeServer(settings: object): Promise<string> {
  if (!existsSync(codeServer)) throw new Error("VS Code is not installed: run .ci/install-editors");
  const home = scratchFolder({ "data/User/settings.json": JSON.stringify({ ...quietSettings, ...settings }) });
  const env = { PATH: process.env.PATH, HOME: home, EXTENSIONS_GALLERY: "{}" };
  const profile = [codeServer, "--user-data-dir", join(home, "data")];
  const vsix = join(home, "taipan.vsix");
  execFileSync(process.execPath, ["--import", "tsx", "scripts/build-extension.ts", vsix]);
  execFileSync(process.execPath, [...profile, "--install-extension", vsix], { env });

  const disabled = ["telemetry", "update-check", "workspace-trust", "proxy"].map((name) => `--disable-${name}`);
  const args = [...profile, "--bind-addr", "127.0.0.1:0", "--auth", "none", ...disabled];
  const server = spawn(process.execPath, args, { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
  onTestFinished(async () => {
    // Its group holds the extension host and the language server too.
    process.kill(-server.pid, "SIGKILL");
    await once(server, "exit");
  });
  for await (const line of createInterface(server.stdout)) {
    const address = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(line)?.[1];
    if (!address) continue;
    server.stdout.resume();
    return address;
  }
  throw new Error("code-server ended before it listened");
}

export async function openInVSCode(folder: string, file: string, settings = {}): Promise<Page> {
  const address = await startCodeServer(settings);
  const browser = await chromium.launch({ executablePath: findChromium() });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1000, height: 600 }, deviceScaleFactor: 1.5 });
  onTestFinished(async ({ task }) => {
    if (task.result?.state === "fail") await page.screenshot({ path: ".cache/vscode-failure.png" });
  });
  page.setDefaultTimeout(60_000);
  await page.route(
    (url) => url.protocol.startsWith("http") && url.origin !== address,
    (route) => route.abort(),
  );
  const payload = JSON.stringify([["openFile", `vscode-remote://${new URL(address).host}${join(folder, file)}`]]);
  await page.goto(`${address}/?${new URLSearchParams({ folder, payload })}`);
  await page.locator(".view-line").first().waitFor();
  return page;
}

/** Types into the box that a shortcut opens, and takes the entry that has `shown` in it. */
async function quickInput(page: Page, text: string, shown: string): Promise<void> {
  await page.keyboard.press("F1");
  await page.locator(".quick-input-box input").fill(text);
  await page.locator(".quick-input-list .monaco-list-row.focused", { hasText: shown }).waitFor();
  await page.keyboard.press("Enter");
}

export function runCommand(page: Page, title: string): Promise<void> {
  return quickInput(page, `>${title}`, title);
}

export async function openFile(page: Page, name: string): Promise<void> {
  await quickInput(page, name, name);
  await page.locator(".tab.active", { hasText: name }).waitFor();
}

export function goTo(page: Page, line: number, column: number): Promise<void> {
  return quickInput(page, `:${line}:${column}`, `line ${line}`);
}
