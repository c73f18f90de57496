/** The JSON schema of taipan.toml and `[tool.taipan]`. */
import { rules } from "../../diagnostics/catalog.ts";
import { formatVersion, NEWEST_VERSION, OLDEST_VERSION } from "../../modules/python-version.ts";
import { type KeyDeclaration, LEVELS, overrideKeys, PLATFORMS, settingKeys, type ValueKind } from "./keys.ts";
import { FACETS } from "./levels.ts";
import type { Table } from "./values.ts";

export function settingsSchema(): Table {
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "Taipan settings",
    ...tableSchema(settingKeys),
    definitions: { severity: { enum: LEVELS } },
  };
}

function tableSchema(keys: Readonly<Record<string, KeyDeclaration<string>>>): Table {
  const properties = Object.entries(keys).map(([key, { kind, description }]) => [
    key,
    { description, ...valueSchema(kind) },
  ]);
  return closedObject(Object.fromEntries(properties));
}

function closedObject(properties: Table): Table {
  return { type: "object", additionalProperties: false, properties };
}

function valueSchema(kind: ValueKind): Table {
  switch (kind) {
    case "boolean":
    case "string":
      return { type: kind };
    case "baseline":
      return { type: "string", pattern: "\\.jsonl$" };
    case "scalars":
      return { type: "object" };
    case "strings":
    case "expressions":
      return { type: "array", items: { type: "string" } };
    case "version": {
      const length = NEWEST_VERSION - OLDEST_VERSION + 1;
      return { enum: Array.from({ length }, (_, index) => formatVersion(OLDEST_VERSION + index)) };
    }
    case "platform":
      return { type: "string", examples: PLATFORMS };
    case "rules": {
      const names = Object.keys(rules).sort();
      const severity = { $ref: "#/definitions/severity" };
      const patternProperties = { [`^[a-z-]+:(${FACETS.join("|")})$`]: severity };
      return { ...closedObject(Object.fromEntries(names.map((name) => [name, severity]))), patternProperties };
    }
    case "overrides":
      return {
        type: "array",
        items: { ...tableSchema(overrideKeys), anyOf: [{ required: ["include"] }, { required: ["modules"] }] },
      };
  }
}
