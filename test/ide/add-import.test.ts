import { beforeAll, expect, test } from "vitest";
import { addImport, ImportGroup } from "../../server/src/ide/imports/add-import.ts";
import { initializeParser, parseFile } from "../../server/src/syntax/parse.ts";

beforeAll(() => initializeParser("dist"));

const groups = { attr: ImportGroup.Installed, app: ImportGroup.Project };

/** What is between « and » is what the edit must insert. */
test.each([
  ["re", "«import re\n\n»x = 1\n"],
  ["re", "«import re\n\n\n»# About f.\ndef f(): ...\n"],
  ["re", '"""Docs."""«\n\nimport re»\n\nx = 1\n'],
  ["re", "#!/bin/python\n# coding: utf-8«\n\nimport re»\nx = 1\n"],
  ["re", "# Licence.«\r\n\r\nimport re»\r\n\r\n# About x.\r\nx = 1\r\n"],
  ["re", "import os  # why«\nimport re»\nimport sys\n"],
  ["re", "«import re\n»from os import path\n"],
  ["re", "from __future__ import annotations«\n\nimport re»\n\nimport attr\n"],
  ["re", "«import re\n\n»x = re\nimport os\n"],
  ["attr", "import os«\n\nimport attr»\n\nimport app\n"],
  ["attr", "import os\n\n«import attr\n»from attr import s\n"],
  ["app.Thing", "import os«\n\nfrom app import Thing»"],
  ["typing.Any", "from typing import TYPE_CHECKING, «Any, »cast\n"],
  ["typing.cast", "from typing import Any«, cast»  # why\n"],
  ["typing.cast", "from typing import (\n    Any,  # why«\n    cast,»\n)\n"],
  ["typing.Any", "from typing import (\n    «Any,\n    »cast,\n)\n"],
  ["typing.Any", "from typing import \\\n    «Any, »cast\n"],
  ["typing.Any", "from typing import *«\nfrom typing import Any»\n"],
])("%s into %j", (wanted, marked) => {
  const [module, name] = wanted.split(".");
  const before = marked.replace(/«.*»/s, "");
  const edit = addImport(
    parseFile(before, "checked"),
    { module, name },
    (other) => groups[other] ?? ImportGroup.Standard,
  );
  expect(`${before.slice(0, edit.start)}«${edit.text}»${before.slice(edit.end)}`).toBe(marked);
});
