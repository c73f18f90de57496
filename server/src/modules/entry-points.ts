import type { Disk } from "./disk.ts";

/** The modules that the packages installed in a folder name under `[group]` of their `entry_points.txt`. */
export function entryPointsIn(disk: Disk, root: string, group: string): string[] {
  const records = [...disk.list(root).keys()].filter((name) => /\.(?:dist|egg)-info$/.test(name)).sort();
  return records.flatMap((record) => {
    const sections = (disk.text(disk.paths.join(root, record, "entry_points.txt")) ?? "").split(/^\[/m);
    const section = sections.find((text) => text.startsWith(`${group}]`)) ?? "";
    return [...section.matchAll(/^[^#;=\n]+=[ \t]*([\w.]+)/gm)].flatMap(([, module]) => module ?? []);
  });
}
