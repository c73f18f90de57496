/** The sections of an INI file as Python's configparser reads them. */

export type IniSections = ReadonlyMap<string, Readonly<Record<string, string>>>;

/** An indented line continues a value, and every section has the values of `[DEFAULT]`. */
export function parseIni(text: string): IniSections {
  const sections = new Map<string, Map<string, string>>();
  let section = new Map<string, string>();
  let last: { key: string; indent: number } | undefined;
  for (const line of text.split("\n")) {
    const content = line.trim();
    if (content === "" || content.startsWith("#") || content.startsWith(";")) continue;
    const indent = line.search(/\S/);
    const header = /^\[(.+)\]/.exec(content)?.[1];
    const separator = content.search(/[=:]/);
    if (last && indent > last.indent) {
      section.set(last.key, `${section.get(last.key)}\n${content}`.trimStart());
    } else if (header !== undefined) {
      section = sections.get(header) ?? new Map();
      sections.set(header, section);
      last = undefined;
    } else if (separator > 0) {
      last = { key: content.slice(0, separator).trim().toLowerCase(), indent };
      section.set(last.key, content.slice(separator + 1).trim());
    }
  }
  const defaults = sections.get("DEFAULT") ?? [];
  return new Map([...sections].map(([name, values]) => [name, Object.fromEntries([...defaults, ...values])]));
}
